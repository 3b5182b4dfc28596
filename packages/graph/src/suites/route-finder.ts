/** The files whose routes a test's requests mean. */

import type { File } from '@ctxgraph/model';
import { append, memo } from '@ctxgraph/workspace';

/** `:id`, `[id]`, `$id`, `{id}` or `*`: any value fits. */
const PARAMETER = /^[:[$*{]/;
/** Servers and clients each add these where the other does not show them. */
const PREFIX = /^(api|v\d+)$/;

interface Route {
  id: number;
  /** `undefined` for a parameter. */
  segments: (string | undefined)[];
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
          segments: route
            .split('/')
            .filter(Boolean)
            .map((segment) => (PARAMETER.test(segment) ? undefined : segment)),
          fixed,
        });
    }
  });
  const fitting = (request: string): Route[] => {
    const whole = request.split('/').filter(Boolean);
    return (byLength.get(withoutPrefix(request).length) ?? [])
      .filter(({ segments }) => endsAlike(segments, whole))
      .map((route) => ({
        ...route,
        // `/api/links` and `/links` may both exist, and the one that is spelled out is meant.
        fixed: 2 * route.fixed + Number(whole.length === route.segments.length),
      }))
      .sort((a, b) => b.fixed - a.fixed);
  };
  const known = new Map<string, Route[]>();
  return (request) => memo(known, request, () => fitting(request));
}

/** Whether the shorter of a route and a request is the end of the other. */
function endsAlike(route: Route['segments'], request: string[]): boolean {
  const length = Math.min(route.length, request.length);
  for (let back = 1; back <= length; back++) {
    const segment = route[route.length - back];
    if (segment !== undefined && segment !== request[request.length - back]) return false;
  }
  return length > 0 || route.length === request.length;
}

function withoutPrefix(path: string): string[] {
  const segments = path.split('/').filter(Boolean);
  const start = segments.findIndex((segment) => !PREFIX.test(segment));
  return start < 0 ? segments : segments.slice(start);
}
