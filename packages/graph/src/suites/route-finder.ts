/** The files whose routes a test's requests mean. */

import type { File } from '@ctxgraph/model';
import { append, memo } from '@ctxgraph/workspace';

/** `:id`, `[id]`, `$id`, `{id}` or `*`: any value fits. */
const PARAMETER = /^[:[$*{]/;
/** Servers and clients each add these where the other does not show them. */
const PREFIX = /^(api|v\d+)$/;

interface Route {
  id: number;
  segments: string[];
  /** The higher, the more exactly it names an address. */
  fixed: number;
}

/** @returns for a request's path, the files whose routes fit, the most exact first. */
export function routeFinder(files: File[]): (request: string) => Route[] {
  const byLength = new Map<number, Route[]>();
  const layouts = new Set(files.flatMap(({ wrappers }) => wrappers));
  files.forEach(({ path, entry }, id) => {
    if (layouts.has(path)) return;
    for (const route of entry?.routes ?? (entry?.name?.startsWith('/') ? [entry.name] : [])) {
      const segments = withoutPrefix(route);
      const fixed = segments.filter((segment) => !PARAMETER.test(segment)).length;
      // A route of parameters alone would take every request that no other does.
      if (fixed > 0 || route === '/')
        append(byLength, segments.length, {
          id,
          segments: route.split('/').filter(Boolean),
          fixed,
        });
    }
  });
  const fitting = (request: string): Route[] => {
    const whole = request.split('/').filter(Boolean);
    return (byLength.get(withoutPrefix(request).length) ?? [])
      .flatMap((route) => {
        const length = Math.min(whole.length, route.segments.length);
        const asked = whole.slice(whole.length - length);
        const fits = route.segments
          .slice(route.segments.length - length)
          .every((segment, index) => PARAMETER.test(segment) || segment === asked[index]);
        // `/api/links` and `/links` may both exist, and the one that is spelled out is meant.
        const isWhole = whole.length === route.segments.length;
        return fits && (isWhole || length > 0)
          ? { ...route, fixed: 2 * route.fixed + Number(isWhole) }
          : [];
      })
      .sort((a, b) => b.fixed - a.fixed);
  };
  const known = new Map<string, Route[]>();
  return (request) => memo(known, request, () => fitting(request));
}

function withoutPrefix(path: string): string[] {
  const segments = path.split('/').filter(Boolean);
  const start = segments.findIndex((segment) => !PREFIX.test(segment));
  return start < 0 ? segments : segments.slice(start);
}
