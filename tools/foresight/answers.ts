/** What a build of ctx says in a workspace, through its command alone, so that any release can be judged. */

import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fields, folderOf, git, joinPath, readText } from '@ctxgraph/workspace';
// ctx-ignore cross-package-import: only the shape of the printed JSON is needed.
import type { FileJson, GraphJson } from '../../packages/cli/src/json-shapes';

const TARGETS_PER_RUN = 200;
const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte)$/;

interface TargetJson {
  target: string;
  /** The first releases had no such list, and so are judged by their nearest files. */
  related?: { path: string }[];
  files?: { path: string }[];
  tests?: string[];
  suites?: { tests: string[] }[];
}

export class Answers {
  constructor(
    private readonly program: string,
    private readonly root: string,
  ) {}

  scripts(): Map<string, FileJson> {
    const { files } = this.#json('graph') as GraphJson;
    return new Map(files.filter(({ path }) => SCRIPT.test(path)).map((file) => [file.path, file]));
  }

  related(paths: string[]): Map<string, string[]> {
    return this.#perTarget('impact', paths, ({ related, files = [] }) =>
      (related ?? files).slice(0, 10).map(({ path }) => path),
    );
  }

  tests(paths: string[]): Map<string, string[]> {
    return this.#perTarget('tests', paths, ({ tests = [], suites = [] }) =>
      tests.concat(suites.flatMap((suite) => suite.tests)),
    );
  }

  /** For each file whose line names a test: that path, read from the index's folder and from the root. */
  testsInIndexes(): Map<string, string[]> {
    spawnSync(process.execPath, [this.program, 'index'], { cwd: this.root });
    const named = new Map<string, string[]>();
    const indexes = git(
      this.root,
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '*INDEX.md',
      '*AGENTS.index.md',
    );
    for (const index of fields(indexes)) {
      const lines = readText(join(this.root, index)).matchAll(/^- `(.+?)`: .*? Test: `(.+?)`/gm);
      for (const [, path = '', test = ''] of lines)
        named.set(joinPath(folderOf(index), path), [joinPath(folderOf(index), test), test]);
    }
    return named;
  }

  #perTarget(
    command: string,
    paths: string[],
    listOf: (answer: TargetJson) => string[],
  ): Map<string, string[]> {
    const [left, lists] = [[...new Set(paths)], new Map<string, string[]>()];
    while (left.length > 0) {
      const answer = this.#json(command, '--', ...left.splice(0, TARGETS_PER_RUN));
      for (const each of (answer as { targets: TargetJson[] }).targets)
        lists.set(each.target, listOf(each));
    }
    return lists;
  }

  #json(command: string, ...args: string[]): unknown {
    const options = { cwd: this.root, maxBuffer: Infinity, stdio: 'pipe' } as const;
    return JSON.parse(
      execFileSync(
        process.execPath,
        [this.program, command, '--json', ...args],
        options,
      ).toString(),
    );
  }
}
