/** One address from its parts, with a leading slash and no trailing one. */
export function routeFrom(...parts: string[]): string {
  return `/${parts.join('/').split('/').filter(Boolean).join('/')}`;
}
