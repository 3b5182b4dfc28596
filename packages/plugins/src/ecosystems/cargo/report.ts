/** What `cargo test` ran, by the lines of its test binaries; also `cargo nextest`. */

import {
  verdictOfAll,
  type EndedRun,
  type Results,
  type TestedProject,
  type TestReport,
  type Verdict,
} from '@ctxgraph/model';
import { folderOf, joinPath, nameOf, pathWithin, stemOf, type Files } from '@ctxgraph/workspace';
import { captures, sumOf, verdictOfCases, verdictOfCounts, type Case } from '../shared/reports';

const TEST_FUNCTION = /^[ \t]*#\[(?:\w+::)*(?:rs)?test(?:_case)?\b[^]*?\bfn\s+(?:r#)?(\$?\w+)/gm;
const TARGET = /(^|\/)tests\/([^/]+|[^/]+\/main)\.rs$/;

/** The output of one test binary, or of a crate's doc tests. */
interface Block {
  cases: Case[];
  verdict: Verdict;
  isDocs: boolean;
}

export default {
  holdsTests(path, files) {
    const text = files.read(path);
    // Macros may write a target's tests, and one with `main` is its own harness.
    if (TARGET.test(path) && /^(fn main\b|(?!macro_rules)[\w:]+!)/m.test(text)) return true;
    return testsIn(text).length > 0 && !isSample(path, files);
  },
  foundNothing: (code, output) => code === 4 && output.includes('no tests to run'),
  read: (run, project) => nextestResults(run, project) ?? results(run, project),
} satisfies TestReport;

function results({ output, files }: EndedRun, project: TestedProject): Results {
  const blocks = blocksIn(output);
  // Cargo names each binary on the other stream, so only their order pairs the two.
  const targets = captures(output, /^ *Running (?:unittests )?(\S+\.rs) \(/gm).map((path) =>
    joinPath(project.root, path.replaceAll('\\', '/')),
  );
  const hasOwnHarness = (path: string): boolean =>
    TARGET.test(path) &&
    files.has(path) &&
    /^fn main\b/m.test(files.read(path)) &&
    testsIn(files.read(path)).length === 0;
  const usual = targets.filter((path) => !hasOwnHarness(path));
  const binaries = blocks.filter(({ isDocs }) => !isDocs);
  const cases = binaries.flatMap((block) => block.cases);
  const isListed = cases.length > 0 || binaries.every(({ verdict }) => verdict === 'absent');

  const counted = blocks.flatMap(({ isDocs, verdict }) =>
    // Doc tests do not stand in for the tests of files, and `ignore` marks an example that is no test.
    isDocs && verdict !== 'failed' && (project.tests.length > 0 || verdict === 'skipped')
      ? []
      : verdict,
  );
  const harnessed = targets.filter(hasOwnHarness).map((): Verdict => 'passed');
  return {
    all:
      blocks.length + targets.length === 0 ? 'unknown' : verdictOfAll([...counted, ...harnessed]),
    of(path) {
      if (targets.includes(path) && hasOwnHarness(path)) return 'passed';
      if (!isListed) return undefined;
      const block = binaries.length >= usual.length ? binaries[usual.indexOf(path)] : undefined;
      const isTarget = targets.length === 0 ? undefined : targets.includes(path);
      if (block && TARGET.test(path) && testsIn(files.read(path)).length === 0)
        return block.verdict;
      return verdictOfFile(block?.cases ?? cases, path, isTarget, files, project);
    },
  };
}

function blocksIn(output: string): Block[] {
  return output
    .split(/^running \d+ tests?$/m)
    .flatMap((text) => text.match(/[^]*?^test result: .*/m) ?? [])
    .map((text) => {
      const summary = text.slice(text.lastIndexOf('test result: '));
      const cases = [...text.matchAll(/^test (.+?) \.\.\. (ignored|FAILED)?/gm)].map(
        ([, name = '', word]): Case => ({
          name: name.replace(/ - should panic$/, ''),
          status: word === undefined ? 'passed' : word === 'ignored' ? 'skipped' : 'failed',
        }),
      );
      return {
        cases,
        isDocs: cases.some(({ name }) => /\(line \d+\)/.test(name)),
        verdict: verdictOfCounts([
          {
            passed: sumOf(summary, /(\d+) passed/g),
            failed: sumOf(summary, /(\d+) failed/g),
            skipped: sumOf(summary, /(\d+) ignored/g),
          },
        ]),
      };
    });
}

function nextestResults({ output, files }: EndedRun, project: TestedProject): Results | undefined {
  const summary = /^ *Summary \[.*\] \d+ tests? run: .*/m.exec(output)?.[0];
  if (summary === undefined) return undefined;
  const cases = captures(output, /^ *(?:PASS|LEAK) \[.*\].* (\S+)$/gm).map((name): Case => ({
    name,
    status: 'passed',
  }));
  return {
    all: verdictOfCounts([
      {
        passed: sumOf(summary, /(\d+) passed/g),
        failed: sumOf(summary, /(\d+) failed/g),
        skipped: sumOf(summary, /(\d+) skipped/g),
      },
    ]),
    of: (path) =>
      cases.length === 0 ? undefined : verdictOfFile(cases, path, undefined, files, project),
  };
}

/** @param isTarget whether the file is the top of a binary that ran, if Cargo named those. */
function verdictOfFile(
  cases: Case[],
  path: string,
  isTarget: boolean | undefined,
  files: Files,
  { root, sources }: TestedProject,
): Verdict | undefined {
  const text = files.read(path);
  const names = testsIn(text);
  const isComputed = names.length === 0 || names.some((name) => name.startsWith('$'));
  const inline = captures(text, /\bmod\s+(\w+)\s*\{/g);
  const module = nameOf(path) === 'mod.rs' ? nameOf(folderOf(path)) : stemOf(path);
  const isTop =
    isTarget ?? (TARGET.test(path) || /^src\/(lib|main|bin\/.*)\.rs$/.test(pathWithin(root, path)));
  // `#[path]` and `include!` put a file's tests into a module of any name.
  const isMoved = sources.some((other) => files.read(other).includes(`${nameOf(path)}"`));
  const own = cases.filter(({ name }) => {
    const words = name.replaceAll('r#', '').split('::');
    const [first = ''] = words;
    const isInside = isTop
      ? isComputed || names.includes(first) || inline.includes(first)
      : words.slice(0, -1).includes(module);
    return (
      (isInside || (isMoved && !isComputed) || (isTarget === undefined && first === module)) &&
      (isComputed || words.some((word) => names.includes(word)))
    );
  });
  return own.length === 0 && isMoved && isComputed ? undefined : verdictOfCases(own);
}

function testsIn(text: string): string[] {
  return captures(text.replace(/\/\*[^]*?\*\/|\br(#+)"[^]*?"\1/g, ''), TEST_FUNCTION);
}

/** A folder in `tests` that is neither a target nor a module holds what a test compiles. */
function isSample(path: string, files: Files): boolean {
  const folder = /^(?!(?:.*\/)?src\/)(?:.*\/)?tests\/[^/]+(?=\/)/.exec(path)?.[0];
  if (folder === undefined || !files.has(joinPath(folderOf(folderOf(folder)), 'Cargo.toml')))
    return false;
  return ![`${folder}.rs`, `${folder}/main.rs`, `${folder}/mod.rs`].some((top) => files.has(top));
}
