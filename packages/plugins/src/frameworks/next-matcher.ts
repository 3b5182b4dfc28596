/** The routes that a Next.js middleware runs around, by its `config.matcher`. */

const MATCHER = /\bmatcher:\s*(\[[^\]]*\]|'[^']*'|"[^"]*")/;
/** A path of plain segments and parameters. A regular expression or a condition may take anything. */
const PLAIN_PATH = /^\s*(['"])(\/[\w./:*+?-]*)\1\s*$/;

/** @returns whether the middleware may run for a route such as `/shop/[id]`. */
export function middlewareMatcher(source: string): (route: string) => boolean {
  const items = MATCHER.exec(source)?.[1]
    ?.replace(/^\[|,?\s*\]$/g, '')
    .split(',') ?? [''];
  const paths = items.flatMap((item) => PLAIN_PATH.exec(item)?.[2] ?? []);
  if (paths.length < items.length) return () => true;
  return (route) => paths.some((path) => mayAgree(segmentsOf(path), segmentsOf(route)));
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

function mayAgree([wanted, ...pattern]: string[], [given, ...route]: string[]): boolean {
  if (wanted !== undefined && /[*?]$/.test(wanted)) return true;
  if (given?.startsWith('[[')) return true;
  if (wanted === undefined || given === undefined) return wanted === given;
  if (wanted.endsWith('+') || given.startsWith('[...')) return true;
  const fits = wanted === given || wanted.startsWith(':') || given.startsWith('[');
  return fits && mayAgree(pattern, route);
}
