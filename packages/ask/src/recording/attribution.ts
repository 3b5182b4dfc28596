/** Says of each test file of a run what ran on its behalf, in its own spans and in those that it shares. */

import type { Graph, Slice } from '@ctxgraph/graph';
import { firstOf, got, groupBy, memo, once, toWorkspacePath } from '@ctxgraph/workspace';
import { loadFinder } from './load-finder';
import type { RunLog, Span } from './run-logs';
import { nothingRan, type Ran, type ScriptReader } from './script-reader';

/** `isShared` is set where it may have been for another test. */
export type Read = Slice['reads'][number] & { isByChild: boolean; isShared?: boolean };

/** A slice, in the workspace's terms. */
export interface Observed extends Ran {
  reads: Read[];
  copies: string[];
  /** The files whose top level ran. */
  loaded: Set<string>;
}

/** Of a slice that another test's span has, only some files count. */
export interface Share {
  observed: Observed;
  counts?: (path: string) => boolean;
}

export class Attribution {
  readonly #realms: Map<string, Span[]>;
  readonly #byTest: Map<string | undefined, Span[]>;
  readonly #loadedBy: (starts: string[]) => Set<string>;
  /** The files with an import that may mean any file of a folder. */
  readonly #vague: string[];
  readonly #observed = new Map<Span, Observed[]>();
  readonly #loadedScripts = new Map<string, Set<string>>();
  readonly #imported = new Map<string, Set<string>>();

  constructor(
    private readonly graph: Graph,
    { spans }: RunLog,
    private readonly reader: ScriptReader,
  ) {
    this.#realms = groupBy(spans, ({ realm }) => realm);
    this.#byTest = groupBy(spans, (span) => this.#testOf(span));
    this.#loadedBy = loadFinder(graph);
    this.#vague = graph.unresolved
      .filter(({ reason, candidates }) => reason === 'computed' && !Array.isArray(candidates))
      .map(({ file }) => file);
  }

  /** `fault` says why these may not be all. */
  sharesOf(test: string): { shares: Share[]; fault: string | undefined } {
    const own = this.#byTest.get(test) ?? [];
    if (own.length === 0) return { shares: [], fault: 'the recorder did not see it run' };
    const spans = [...new Set(own.map(({ realm }) => realm))].flatMap((realm) =>
      got(this.#realms, realm),
    );
    const isMine = (span: Span): boolean => own.includes(span) || span.owner === 'everyone';
    // A server that one test leaves running may answer the others.
    const children = spans
      .filter((span) => isMine(span) || span.hasSurvivors || span.owner === 'importers')
      .flatMap((span) => span.children);
    const fault = firstOf([...spans, ...children], (span) => span.fault);
    const mine = spans.filter(isMine).flatMap((span) => this.#observedIn(span, false));
    const loadable = once(() => this.#loadedBy([test, ...mine.flatMap(filesIn)]));
    const shares = [
      ...[...mine, ...children.flatMap((span) => this.#observedIn(span, true))].map((observed) => ({
        observed,
      })),
      ...spans.filter((span) => !isMine(span)).flatMap((span) => this.#inherited(span, loadable)),
    ];
    return { shares, fault };
  }

  /**
   * A module is loaded once in a realm, for whoever asks first, and what that ran holds for the others.
   * @param loadable what the test that inherits may load.
   */
  #inherited(span: Span, loadable: () => Set<string>): Share[] {
    // While the test files load, nothing shows which one asked for a module that none of them imports.
    const isUnclaimed = (path: string): boolean =>
      span.owner === 'importers' && !this.#importedIn(span.realm).has(path);
    return this.#observedIn(span, false).flatMap((observed): Share[] => {
      if (observed.loaded.size === 0) return [];
      const mayLoadAnything = this.#vague.some((path) => loadable().has(path));
      const needed = [...observed.loaded].filter(
        (path) =>
          loadable().has(path) || isUnclaimed(path) || (mayLoadAnything && !this.#byTest.has(path)),
      );
      const reached = this.#loadedBy(needed);
      return needed.length === 0 ? [] : [{ observed, counts: (path) => reached.has(path) }];
    });
  }

  #importedIn(realm: string): Set<string> {
    return memo(this.#imported, realm, () =>
      this.#loadedBy(got(this.#realms, realm).flatMap((span) => this.#testOf(span) ?? [])),
    );
  }

  #observedIn(span: Span, isByChild: boolean): Observed[] {
    return memo(this.#observed, span, () => {
      const whole = memo(this.#loadedScripts, span.realm, () =>
        scriptsLoadedIn(this.#realms.get(span.realm) ?? [span]),
      );
      const { root } = this.graph.workspace;
      return span.slices.map((slice) => observe(slice, whole, this.reader, root, isByChild));
    });
  }

  #testOf({ owner }: Span): string | undefined {
    return typeof owner === 'object' && 'test' in owner
      ? toWorkspacePath(this.graph.workspace.root, owner.test)
      : undefined;
  }
}

function filesIn({ bodies, whole, unmapped }: Ran): string[] {
  return [...[...bodies.keys()].map(({ path }) => path), ...whole.keys(), ...unmapped];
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
  const loaded = new Set(filesIn(ran));
  add(false);
  const reads = slice.reads.map((read) => ({
    ...read,
    path: toWorkspacePath(root, read.path),
    isByChild,
  }));
  return { ...ran, loaded, reads, copies: slice.copies };
}
