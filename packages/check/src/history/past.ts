/** What git can prove about things that are gone. Nothing is read before it is asked for. */

import type { Graph } from '@ctxgraph/graph';
import { folderOf, joinPath, memo, nameOf, once } from '@ctxgraph/workspace';
import { before, type Commit } from './ask-git';
import { formerNames, type FormerName } from './former-names';
import { FormerPaths } from './former-paths';
import { Log } from './log';

export class Past {
  readonly #log: () => Log;
  readonly #names = new Map<string, FormerName[]>();
  readonly #texts = new Map<string, string>();
  readonly formerPaths: () => FormerPaths;

  constructor(private readonly graph: Graph) {
    const { root } = graph.workspace;
    this.#log = once(() => new Log(root, graph.warnings));
    this.formerPaths = once(() => new FormerPaths(root, this.#log()));
  }

  /** Whether git's silence about a path proves that it never existed. */
  isWhole(): boolean {
    return this.#log().isWhole;
  }

  /** A script, target or task that a file had. */
  formerName(path: string, name: string): FormerName | undefined {
    const all = memo(this.#names, path, () =>
      this.graph.workspace.files.has(path)
        ? formerNames(this.graph.workspace, this.#log(), path)
        : [],
    );
    return all.find((former) => former.name === name);
  }

  /**
   * Whether an instruction file had some text before a change, and so spoke of what that removed.
   * An `AGENTS.md` may have been its neighbour `CLAUDE.md` then.
   */
  saidBefore(commit: Commit, file: string, text: string): boolean {
    const revision = before(commit);
    const paths =
      nameOf(file) === 'AGENTS.md' ? [file, joinPath(folderOf(file), 'CLAUDE.md')] : [file];
    return paths.some((path) =>
      memo(
        this.#texts,
        `${revision}:./${path}`,
        () => this.#log().askAbout(commit, ['cat-file', 'blob', `${revision}:./${path}`]) ?? '',
      ).includes(text),
    );
  }
}

/** The end of a finding about something that a change took away. */
export function adviceOn(commit: Commit, newName: string | undefined, canRewrite: boolean): string {
  if (newName !== undefined)
    return `It is now ${newName}${canRewrite ? '; ctx check --fix rewrites this' : ''}.`;
  return `It was removed ${commit === undefined ? 'after the last commit' : `in ${commit.slice(0, 8)}`}. Correct or remove this.`;
}
