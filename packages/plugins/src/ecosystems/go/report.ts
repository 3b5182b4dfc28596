/** What `go test` ran. Only `-v` shows skips and single tests; a result from the cache repeats them. */

import {
  verdictOfAll,
  type EndedRun,
  type LineFilter,
  type Results,
  type TestedProject,
  type TestReport,
  type Verdict,
} from '@ctxgraph/model';
import { folderOf, pathWithin, type Files } from '@ctxgraph/workspace';
import { captures, sumOf, verdictOfCases, verdictOfCounts, type Case } from '../shared/reports';

const CONSTRAINED_NAME =
  /_(aix|android|darwin|dragonfly|freebsd|illumos|ios|js|linux|netbsd|openbsd|plan9|solaris|wasip1|windows|386|amd64|arm|arm64|loong64|mips\w*|ppc64\w*|riscv64|s390x|wasm)_test\.go$/;

interface Package {
  path: string;
  cases: Case[];
  verdict: Verdict;
}

export default {
  holdsTests: (path, files) => testsIn(path, files).length > 0,
  ask: ({ args }) => (args.length === 0 ? {} : { args: ['-v'], newFilter: quietFilter }),
  foundNothing: (code, output) => code === 1 && /^no packages to test$/m.test(output),
  read,
} satisfies TestReport;

/** As without `-v`, the logs of a package's tests are shown when it ends, and only if it failed. */
function quietFilter(): LineFilter {
  let held: string | undefined;
  return (line) => {
    if (line !== undefined && /^(=== (RUN|PAUSE|CONT|NAME) |\s*--- PASS: )/.test(line)) held ??= '';
    else if (line !== undefined && held !== undefined && !/^(ok|FAIL)\s+\S/.test(line))
      held += line;
    else {
      const shown = (line?.startsWith('ok') ? '' : (held ?? '')) + (line ?? '');
      held = undefined;
      return shown;
    }
    return '';
  };
}

function read({ output, files }: EndedRun, { root, tests }: TestedProject): Results {
  const packages = packagesIn(output);
  return {
    all: packages.length > 0 ? verdictOfAll(packages.map(({ verdict }) => verdict)) : sum(output),
    of(path) {
      const folder = folderOf(path);
      const isConstrained =
        CONSTRAINED_NAME.test(path) || /^\/\/(go:build| \+build) /m.test(files.read(path));
      if (packages.length === 0) return isConstrained ? 'unknown' : undefined;
      // Of `m/a` and `m/b/a`, the folder `a` is the shorter.
      const [found] = packages
        .filter((each) => folder === root || each.path.endsWith(`/${pathWithin(root, folder)}`))
        .sort((a, b) => a.path.length - b.path.length);
      if (!found) return 'absent';
      if (found.cases.length === 0)
        return isConstrained && found.verdict === 'passed' ? 'unknown' : found.verdict;

      // Files for different platforms may declare the same tests.
      const names = testsIn(path, files);
      const taken = tests
        .filter((other) => isConstrained && other !== path && folderOf(other) === folder)
        .flatMap((other) => testsIn(other, files));
      const telling = names.filter((name) => !taken.includes(name));
      const verdictOf = (some: string[]): Verdict =>
        verdictOfCases(found.cases.filter(({ name }) => some.includes(name)));
      if (telling.length > 0) return verdictOf(telling);
      return verdictOf(names) === 'passed' ? undefined : verdictOf(names);
    },
  };
}

function packagesIn(output: string): Package[] {
  const packages: Package[] = [];
  let cases: Case[] = [];
  for (const line of output.split('\n')) {
    // A test's own output may lack a line end.
    const [, word, name] = /--- (PASS|SKIP|FAIL): (\S+) \(/.exec(line) ?? [];
    if (name !== undefined)
      cases.push({
        name,
        status: word === 'PASS' ? 'passed' : word === 'SKIP' ? 'skipped' : 'failed',
      });
    const [, result, path] =
      /^(ok|FAIL|\?)\s+(\S+)\s+(?:[\d.]+s|\(cached\)|\[[a-z ]+\])/.exec(line) ?? [];
    if (path === undefined) continue;
    if (result === '?') {
      packages.push({ path, cases: [], verdict: 'absent' });
      continue;
    }
    cases = withoutHollowPasses(cases);
    const ran = cases.length > 0 ? verdictOfCases(cases) : 'passed';
    const verdict =
      result === 'FAIL' ? 'failed' : line.includes('[no tests to run]') ? 'absent' : ran;
    packages.push({ path, cases, verdict });
    cases = [];
  }
  return packages;
}

/** The outermost tests. Go passes one whose subtests were all skipped. */
function withoutHollowPasses(cases: Case[]): Case[] {
  const statuses = new Map<string, Set<string>>();
  for (const { name, status } of cases.filter((each) => each.name.includes('/'))) {
    const top = name.slice(0, name.indexOf('/'));
    statuses.set(top, (statuses.get(top) ?? new Set<string>()).add(status));
  }
  return cases
    .filter(({ name }) => !name.includes('/'))
    .map(({ name, status }) => ({
      name,
      status:
        status === 'passed' && statuses.get(name)?.has('passed') === false ? 'skipped' : status,
    }));
}

/** By the last line of gotestsum. */
function sum(output: string): Verdict {
  if (/^no packages to test$/m.test(output)) return 'absent';
  return verdictOfCounts(
    captures(output, /^DONE (.*\d+ tests?.*)/gm).map((line) => {
      const skipped = sumOf(line, /(\d+) skipped/g);
      const failed = sumOf(line, /(\d+) failure/g);
      return { passed: sumOf(line, /(\d+) test/g) - skipped - failed, failed, skipped };
    }),
  );
}

/** An example is run only if it states its output. */
function testsIn(path: string, files: Files): string[] {
  const text = files.read(path);
  return [
    ...captures(text, /^func ((?:Test|Fuzz)(?!Main\(|\p{Ll})[\p{L}\w]*)\(/gmu),
    ...(/\/\/\s*(unordered )?output:/i.test(text)
      ? captures(text, /^func (Example[\p{L}\w]*)\(/gmu)
      : []),
  ];
}
