import { folderWith } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { graphAt } from '../__tests__/asking';
import { expectedOf, judge, partFindings, withoutCommand } from './judge-parts';

const GO_TEST = 'package m\nfunc TestA(t *testing.T) {}\n';
const RUST_TEST = '#[test]\nfn sums() {}\n';
const MAIN = 'int main() {}\n';
const TREE = {
  'package.json': { name: 'root', workspaces: ['web'] },
  'web/package.json': { name: 'web' },
  'web/a.test.ts': '',
  'web/tool/Cargo.toml': '',
  'web/tool/test_tool.py': 'def test_a(): pass\n',
  'api/go.mod': 'module api\n',
  'api/a.go': 'package m\n',
  'api/a_test.go': GO_TEST,
  'api/b_test.go': GO_TEST,
  'api/helpers_test.go': 'package m\n',
  'api/test_tool.py': 'def test_a(): pass\n',
  'api/inner/go.mod': 'module inner\n',
  'api/inner/a_test.go': GO_TEST,
  'core/Cargo.toml': '[package]\nname = "core"\n',
  'core/src/lib.rs': RUST_TEST,
  'core/src/plain.rs': '',
  'core/tests/sums.rs': RUST_TEST,
  'core/tests/fixtures/a.rs': RUST_TEST,
  'core/vendor/a.rs': RUST_TEST,
  'core/tests/sample/Cargo.toml': '',
  'core/tests/sample/README.md': '',
  'core/tests/sample/src/lib.rs': RUST_TEST,
  'native/CMakeLists.txt':
    'project(native)\nadd_library(native a.c)\nenable_testing()\nadd_subdirectory(tests)\n',
  'native/a.c': '',
  'native/tests/CMakeLists.txt': '',
  'native/tests/testsum.c': MAIN,
  'native/tests/util.c': '',
};

describe('what is expected of a project', () => {
  async function expectedAt(root, changed = []) {
    const graph = await graphAt(folderWith(TREE));
    const project = [...graph.projects.values()].find((each) => each.root === root);
    const parts = [project.parts[0].tool, 'no such tool'].map((tool) => ({ project, tool }));
    const all = await expectedOf(graph, parts, new Set(changed));
    return all.map(({ sources, tests, changed }) => ({ sources, tests, changed }));
  }

  test("its own files in its tool's language, and of those the ones that hold tests", async () => {
    expect(await expectedAt('api', ['api/a.go', 'api/b_test.go'])).toEqual([
      {
        sources: ['api/a.go', 'api/a_test.go', 'api/b_test.go', 'api/helpers_test.go'],
        tests: ['api/a_test.go', 'api/b_test.go'],
        changed: ['api/b_test.go'],
      },
    ]);
  });

  test('tests within source, and none of a fixture, a copied library or a sample', async () => {
    expect((await expectedAt('core'))[0].tests).toEqual(['core/src/lib.rs', 'core/tests/sums.rs']);
  });

  test('a program that only its tool takes for a test, also beside a CMakeLists.txt', async () => {
    expect((await expectedAt('native'))[0].tests).toEqual(['native/tests/testsum.c']);
  });
});

describe('changed tests without a command', () => {
  const [JEST, SCRIPT] = [
    { tests: ['web/a.test.ts'], parts: [] },
    { tests: [], parts: [] },
  ];
  const GO = { tests: [], parts: [{ tool: 'Go' }] };
  const OTHERS = ['core/src/lib.rs', 'web/tool/test_tool.py'];
  const NO_TESTS = ['core/src/plain.rs', 'native/tests/util.c', 'api/gone_test.go'];

  test.each([
    ['are all in other languages, if only JavaScript is run', [JEST], ['api/a_test.go', ...OTHERS]],
    ['are not those in the language of a tool that is run', [JEST, GO], OTHERS],
    ['are none beside a script that may run anything', [JEST, SCRIPT], []],
  ])('%s', async (_, runs, unrun) => {
    const changed = ['web/a.test.ts', 'api/a_test.go', ...OTHERS, ...NO_TESTS];
    expect(withoutCommand(await graphAt(folderWith(TREE)), runs, changed)).toEqual(unrun);
  });
});

/** A project whose report has this sum, and these verdicts of its test files. */
function reported(name, all, byFile = {}, more = {}) {
  return {
    project: { name, root: name, parts: [] },
    tool: 'Go',
    report: { read: () => ({ all, of: (path) => byFile[path] }) },
    sources: [],
    tests: Object.keys(byFile),
    changed: Object.keys(byFile),
    ...more,
  };
}

describe('what one command showed', () => {
  const verdicts = (...all) => judge(all, {}, 'go test').map(({ verdict }) => verdict);

  test('a report is asked by the name that its tool has for the project', () => {
    const asked = [];
    const report = { read: (_, project) => (asked.push(project), { all: 'failed' }) };
    const parts = [
      { tool: 'Cargo', name: 'crate' },
      { tool: 'Go', name: 'example.com/a' },
    ];
    const project = { name: 'a', root: 'libs/a', parts };
    verdicts(...['Go', 'Maven'].map((tool) => reported('a', '', {}, { project, report, tool })));
    expect(asked.map(({ name, root }) => `${name} ${root}`)).toEqual([
      'example.com/a libs/a',
      'a libs/a',
    ]);
  });

  test("one project's pass does not pass another under the same command", () => {
    const skipped = reported('b', 'passed', { y: 'skipped' });
    expect(verdicts(reported('a', 'passed', { x: 'passed' }), skipped)).toEqual([
      'passed',
      'skipped',
    ]);
    expect(verdicts(skipped)).toEqual(['passed']);
  });

  test.each([
    ['failed', { x: 'passed' }],
    ['passed', { x: 'skipped', y: undefined }],
    ['passed', {}],
  ])('the sum %s stands beside files that are %j', (all, byFile) => {
    expect(verdicts(reported('a', all, byFile), reported('b', 'passed'))[0]).toBe(all);
  });

  test('a changed test has its own verdict only in a project that passed', () => {
    const ofChanged = (all) => judge([reported('a', all, { x: 'skipped' })], {}, '')[0].ofChanged;
    expect([ofChanged('passed'), ofChanged('absent')]).toEqual([['skipped'], ['absent']]);
  });

  test("a tool without a report is dropped only if another's report covers some of its tests", () => {
    const silent = reported('a', 'unknown', { x: undefined }, { tool: 'Maven' });
    expect(verdicts(silent, reported('a', 'failed', { x: 'failed', y: 'failed' }))).toEqual([
      'failed',
    ]);
    expect(verdicts(silent, reported('a', 'failed', { y: 'failed' }))).toEqual([
      'unknown',
      'failed',
    ]);
    expect(verdicts(silent, silent)).toEqual(['unknown', 'unknown']);
  });
});

describe('what all commands showed', () => {
  const A = reported('a', '', { x: undefined });
  const NO_TESTS = reported('a', '');
  /** Each run as its verdict, that of the changed file, and its project. The commands are 0, 1, … */
  const findings = (...runs) =>
    partFindings(
      runs.map(([verdict, ofFile, expected = A], place) => ({
        expected,
        command: `${place}`,
        verdict,
        ofChanged: [ofFile],
      })),
    ).map(({ kind, name, verdict, command }) => [kind, name, verdict, command].join(' ').trim());

  test.each([
    [
      'a project needs to pass under one command',
      [
        ['absent', 'absent'],
        ['passed', 'passed'],
      ],
      ['project a passed 1'],
    ],
    [
      'a project fails under any',
      [
        ['passed', 'skipped'],
        ['failed', 'failed'],
      ],
      ['project a failed 1'],
    ],
    [
      'a file needs to pass under one',
      [
        ['passed', undefined],
        ['passed', 'passed'],
      ],
      ['project a passed 0'],
    ],
    [
      'a file is named with the command that came closest',
      [
        ['passed', 'absent'],
        ['passed', 'skipped'],
      ],
      ['project a passed 0', 'file x skipped 1'],
    ],
    [
      'a file may have run where a report names none',
      [
        ['passed', 'absent'],
        ['passed', undefined],
      ],
      ['project a passed 0', 'file x unreported 0'],
    ],
    ['a command that failed speaks for its project', [['passed', 'passed'], ['stopped']], []],
    ['tests that did not run are named', [['absent', 'absent']], ['project a absent 0']],
    ['so are tests without a report', [['unknown', 'unknown']], ['project a unknown 0']],
    ['a project without tests needs to run none', [['absent', undefined, NO_TESTS]], []],
    ['nor does it need a report', [['unknown', undefined, NO_TESTS]], ['command 0 unreported']],
    [
      'tests that we did not know of count',
      [['passed', undefined, NO_TESTS]],
      ['project a passed 0'],
    ],
    [
      'each project and each tool is judged apart',
      [
        ['passed', 'passed'],
        ['absent', 'absent', { ...A, tool: 'Cargo' }],
        ['absent', 'absent', reported('b', '', { y: undefined })],
      ],
      ['project a passed 0', 'project a absent 1', 'project b absent 2'],
    ],
  ])('%s', (_, runs, expected) => {
    expect(findings(...runs)).toEqual(expected);
  });
});
