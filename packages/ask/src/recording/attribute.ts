/** Says of each test file of a run what ran on its behalf, in its own spans and in those that it shares. */

import type { Graph, Slice } from '@ctxgraph/graph';
import { closure, got, groupBy, memo, once, toWorkspacePath } from '@ctxgraph/workspace';
import { testOf, type RunLog, type Span } from './run-logs';
import { nothingRan, type Ran, type ScriptReader } from './script-reader';

/** A slice, in the workspace's terms. */
export interface Observed extends Ran {
  reads: (Slice['reads'][number] & { isByChild: boolean })[];
  copies: string[];
  /** The files whose top level ran. */
  loaded: Set<string>;
}

/** Of a slice that another test's span has, only some files count. */
export interface Share {
  observed: Observed;
  counts?: (path: string) => boolean;
}

/** @returns for a test file, its shares, or why they are not known. */
export function attribute(
  graph: Graph,
  log: RunLog,
  reader: ScriptReader,
): (test: string) => Share[] | string {
  const { root } = graph.workspace;
  const realms = groupBy(log.spans, ({ realm }) => realm);
  const ownerOf = (span: Span): string | undefined => {
    const test = testOf(span);
    return test === undefined ? undefined : toWorkspacePath(root, test);
  };
  const byTest = groupBy(log.spans, ownerOf);
  const loadedBy = loadFinder(graph);
  const known = new Map<Span, Observed[]>();
  const loadedScripts = new Map<string, Set<string>>();
  const observedIn = (span: Span, isByChild = false): Observed[] =>
    memo(known, span, () => {
      const whole = memo(loadedScripts, span.realm, () =>
        scriptsLoadedIn(realms.get(span.realm) ?? [span]),
      );
      return span.slices.map((slice) => observe(slice, whole, reader, root, isByChild));
    });
  const ofChildren = (span: Span): Share[] =>
    span.children.flatMap((child) => observedIn(child, true)).map((observed) => ({ observed }));
  const imported = new Map<Span[], Set<string>>();

  return (test) => {
    const own = byTest.get(test) ?? [];
    if (own.length === 0) return 'the recorder did not see it run';
    const mine = once(() => loadedBy([test]));
    const shares: Share[] = [];
    for (const realm of new Set(own.map((span) => got(realms, span.realm)))) {
      const anyones = (): Set<string> =>
        memo(imported, realm, () => loadedBy(realm.flatMap((span) => ownerOf(span) ?? [])));
      for (const span of realm) {
        const isMine = own.includes(span) || span.owner === 'everyone';
        const hasMyChildren = isMine || span.hasSurvivors || span.owner === 'importers';
        const fault = [span, ...(hasMyChildren ? span.children : [])].find(
          (each) => each.fault,
        )?.fault;
        if (fault !== undefined) return fault;
        if (hasMyChildren) shares.push(...ofChildren(span));
        for (const observed of observedIn(span)) {
          if (isMine) {
            shares.push({ observed });
            continue;
          }
          // A module is loaded once, for the first test that asks, and what that ran holds for the others.
          const needed = [...observed.loaded].filter(
            (path) => mine().has(path) || !anyones().has(path),
          );
          const reached = needed.length > 0 ? loadedBy(needed) : undefined;
          if (reached)
            shares.push({ observed, counts: (path) => reached.has(path) || !anyones().has(path) });
        }
      }
    }
    return shares;
  };
}

/** Finds all that loading some files may load, through imports that could not be followed too. */
export function loadFinder({ files, unresolved }: Graph): (starts: string[]) => Set<string> {
  const doubts = groupBy(unresolved, ({ file }) => file);
  const known = new Map<string, string[]>();
  const next = (path: string): string[] => [
    ...(files.get(path)?.imports ?? []).flatMap(({ file, timing }) =>
      timing === 'types' ? [] : file,
    ),
    ...(files.get(path)?.loads ?? []),
    ...(doubts.get(path) ?? []).flatMap(({ candidates }) =>
      Array.isArray(candidates) ? candidates : [],
    ),
  ];
  return (starts) => closure(starts, (path) => memo(known, path, () => next(path)));
}

function scriptsLoadedIn(spans: Span[]): Set<string> {
  const scripts = spans.flatMap(({ slices }) => slices).flatMap((slice) => slice.scripts);
  return new Set(scripts.filter(({ isLoaded }) => isLoaded).map(({ digest }) => digest));
}

/** @param whole the digests of the scripts that the recorder saw from their start. */
function observe(
  slice: Slice,
  whole: Set<string>,
  reader: ScriptReader,
  root: string,
  isByChild: boolean,
): Observed {
  const ran = nothingRan();
  const add = (isLoaded: boolean): void => {
    for (const script of slice.scripts)
      if (script.isLoaded === isLoaded) reader.add(script, !whole.has(script.digest), ran);
  };
  add(true);
  const loaded = new Set([
    ...[...ran.bodies.keys()].map(({ path }) => path),
    ...ran.whole.keys(),
    ...ran.unmapped,
  ]);
  add(false);
  const reads = slice.reads.map((read) => ({
    ...read,
    path: toWorkspacePath(root, read.path),
    isByChild,
  }));
  return { ...ran, loaded, reads, copies: slice.copies };
}
