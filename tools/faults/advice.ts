/** What the documents and `ctx tests` tell an agent to run after editing a file. */

import { join } from 'node:path';
import type { Tests } from '@ctxgraph/ask';
import { planIndex } from '@ctxgraph/documents';
import type { AssessedFile, Graph } from '@ctxgraph/graph';
import {
  firstOf,
  folderOf,
  foldersUp,
  INDEX_NAMES,
  joinPath,
  pathWithin,
  shellLine,
} from '@ctxgraph/workspace';
import { ctx, CTX } from '../product';

export const SOURCES = ['AGENTS.md', 'INDEX.md', 'ctx tests'] as const;
export type Source = (typeof SOURCES)[number];

export interface Advice {
  /** The root's test commands, as one line for a shell. */
  whole: string | undefined;
  /** A line for a shell from each source that gives a command. */
  about: (file: AssessedFile) => Record<Source, string | undefined>;
}

/** Reads the documents that `ctx index` would write, and writes none. */
export async function readAdvice(graph: Graph): Promise<Advice> {
  const { root } = graph.workspace;
  const { outcome } = await planIndex(graph);
  const linesOf = (folder: string, name: string): string[] =>
    outcome.get(joinPath(folder, name))?.toString().split('\n') ?? [];
  const testsIn = (folder: string): string | undefined =>
    inTurn(
      linesOf(folder, 'AGENTS.md').flatMap(
        (line) => /^- (?:Test(?! one file)|Other tests).*?: (`+) ?(.+?) ?\1$/.exec(line)?.[2] ?? [],
      ),
    );
  const namedTest = (path: string): string | undefined =>
    firstOf(foldersUp(folderOf(path)), (folder) => {
      const line = INDEX_NAMES.flatMap((name) => linesOf(folder, name)).find((each) =>
        each.startsWith(`- \`${pathWithin(folder, path)}\`: `),
      );
      const test = line && / Test: `([^`]+)`/.exec(line)?.[1];
      return test
        ? [joinPath(folder, test), test].find((each) => graph.files.has(each))
        : undefined;
    });
  const commandsFor = (test: string): string[] =>
    (JSON.parse(ctx(root, 'tests', '--json', join(root, test))) as Tests).commands;

  return {
    whole: testsIn('.'),
    about({ path, project }) {
      const test = namedTest(path);
      return {
        'AGENTS.md': testsIn(graph.projects.get(project ?? '')?.root ?? '.'),
        'INDEX.md': test === undefined ? undefined : inTurn(commandsFor(test)),
        'ctx tests': shellLine([process.execPath, CTX, 'tests', `./${path}`, '--run']),
      };
    },
  };
}

function inTurn(commands: string[]): string | undefined {
  return commands.length === 0 ? undefined : commands.join(' && ');
}
