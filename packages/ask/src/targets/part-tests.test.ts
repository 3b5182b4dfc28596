import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildGraph } from '@ctxgraph/graph';
import { monorepo, repositoryWith, type Tree } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { selectTests } from '../tests/select-tests';

/** Gives the commands for a change to a file. */
async function commandsIn(root: string): Promise<(path: string) => string[]> {
  const graph = await buildGraph(await readWorkspace(root), { writeCache: false });
  return (path) => selectTests(graph, [{ name: path, paths: [path] }]).answer.commands;
}

/** Checks which projects each file selects. The last word of a crate's command, or else the folder, names one. */
async function expectSelected(tree: Tree, expected: Record<string, string>): Promise<void> {
  const empty = Object.fromEntries(Object.keys(expected).map((path) => [path, '']));
  const commands = await commandsIn(repositoryWith({ ...empty, ...tree }));
  const selected = Object.keys(expected).map((path) => [
    path,
    commands(path)
      .map((command) => /(?:cd|-p|-w) (\S+)/.exec(command)?.[1])
      .sort()
      .join(' '),
  ]);
  expect(Object.fromEntries(selected)).toEqual(expected);
}

const crate = (name, rest = '') => `[package]\nname = "${name}"\n${rest}`;
const CRATES = {
  'Cargo.toml': '[workspace]\nmembers = ["app", "cli", "data"]\nexclude = ["forks"]\n',
  'app/Cargo.toml': crate('app'),
  'cli/Cargo.toml': crate('cli', '[dependencies]\napp = { path = "../app" }'),
  'data/Cargo.toml': crate('data'),
};

test('what Rust includes or reads selects the crate, and its dependents unless only tests do', () =>
  expectSelected(
    {
      ...CRATES,
      'app/src/lib.rs': `#![doc = include_str!("../README.md")]
#[path = "../../data/src/table.rs"] mod table;
const A: &[u8] = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../data/a.bin"));
// include_str!("../../data/unused.txt")`,
      'app/build.rs': 'fn main() { println!("cargo:rerun-if-changed=../data/proto"); }',
      'app/tests/a.rs':
        'let p = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join("data").join("golden");',
      'data/src/table.rs': 'mod rows;\ninclude!("../more.in");',
    },
    {
      'app/README.md': 'app cli',
      'data/README.md': '',
      'data/src/table.rs': 'app cli data',
      'data/src/rows.rs': 'app cli data',
      'data/src/lib.rs': 'data',
      'data/more.in': 'app cli data',
      'data/a.bin': 'app cli data',
      'data/proto/a.proto': 'app cli data',
      'data/golden/a.txt': 'app data',
      'data/unused.txt': 'data',
    },
  ));

test('crates outside the workspace select those that build them', () =>
  expectSelected(
    {
      ...CRATES,
      'Cargo.toml': `${CRATES['Cargo.toml']}[replace]\n"tls:1.0.0" = { path = "forks/tls" }`,
      'Cargo.lock':
        '[[package]]\nname = "cli"\ndependencies = [\n "http",\n]\n\n[[package]]\nname = "http"\nsource = "registry"\ndependencies = [\n "tls",\n]\n',
      'app/Cargo.toml': crate('app', '[dev-dependencies]\nkit = { path = "../forks/kit" }'),
      'cli/Cargo.toml': `${CRATES['cli/Cargo.toml']}\n[[bin]]\npath = "../data/src/tool.rs"`,
      'forks/kit/Cargo.toml': crate(
        'kit',
        '[dependencies]\ndeep = { path = "../deep" }\ndata = { path = "../../data" }',
      ),
    },
    {
      'forks/kit/src/lib.rs': 'app',
      'forks/deep/src/lib.rs': 'app',
      'forks/tls/src/lib.rs': 'cli',
      'forks/idle/src/lib.rs': '',
      'data/src/lib.rs': 'app data',
      'data/src/tool.rs': 'app cli data',
    },
  ));

test('one known reader of a file in no project rules out no other', () =>
  expectSelected(
    { ...CRATES, 'app/src/lib.rs': 'include_str!("../../schemas/a.json");' },
    { 'schemas/a.json': 'app cli data' },
  ));

test('a script that a crate includes selects the tests on both sides', () =>
  expectSelected(
    monorepo(
      { web: { scripts: { test: 'vitest run' } } },
      {
        ...CRATES,
        'packages/web/a.js': 'export const a = 1;',
        'packages/web/a.test.js': 'import { a } from "./a.js";\ntest("a", () => a);',
        'data/src/lib.rs': 'include_str!("../../packages/web/a.js");',
      },
    ),
    { 'packages/web/a.js': 'data web' },
  ));

test('a symbolic link takes in what it leads to', async () => {
  const root = repositoryWith({ ...CRATES, 'data/src/shared/a.rs': '' });
  symlinkSync('../data/src/shared', join(root, 'cli/shared'));
  expect((await commandsIn(root))('data/src/shared/a.rs')).toContain('cargo test -p cli');
});

test("Go's replacements, embedded files and test data", () =>
  expectSelected(
    {
      'api/go.mod':
        'module api\nrequire x.dev/log v1.0.0\nreplace x.dev/log => ../third_party/log\n',
      'api/a.go': 'package a\n\n//go:embed all:docs/*.md\nvar pages embed.FS\n',
      'api/db/a_test.go':
        'package db\n\nvar p = filepath.Join("..", "..", "lib", "testdata", name)\n',
      'lib/go.mod': 'module lib\n',
      'third_party/log/go.mod': 'module x.dev/log\n',
      'lib/a.go': 'package lib\n',
    },
    {
      'third_party/log/a.go': 'api',
      'api/docs/a.md': 'api',
      'lib/testdata/a.txt': 'api lib',
      'lib/a.go': 'lib',
    },
  ));

test("a Go tag that the repository's scripts never set is only for the files behind it", async () => {
  const tested = (head) => `${head}\n\npackage a\n\nfunc TestA(t *testing.T) {}\n`;
  const commands = await commandsIn(
    repositoryWith({
      'go.mod': 'module a\n',
      Makefile: 'test:\n\tgo test -tags db ./...\n',
      'a_test.go': tested(''),
      'b_test.go': tested('//go:build db'),
      'c_test.go': tested('//go:build demo'),
    }),
  );
  const usual = ['go test ./...', 'go test -tags db ./...'];
  expect(commands('a_test.go')).toEqual(usual);
  expect(commands('c_test.go')).toEqual([...usual, 'go test -tags demo ./...']);
});

test('what Python projects take from outside', () => {
  const project = (name, rest = '') => ({
    [`py/${name}/pyproject.toml`]: `[project]\nname = "${name}"\n${rest}`,
    [`py/${name}/test_a.py`]: 'def test_a(): pass\n',
  });
  return expectSelected(
    {
      ...project('a', '[tool.hatch.build.targets.wheel.force-include]\n"../../common/log" = "log"'),
      ...project('b', '[tool.pytest.ini_options]\npythonpath = [".", "../..", "../../kit"]'),
      ...project('c'),
      'py/a/test_b.py': 'TOP = Path(__file__).resolve().parents[1]\nDATA = TOP / "c" / "samples"\n',
      'py/b/requirements.txt': '-r ../c/base.txt  # shared\n',
      'py/c/base.txt': '-e ../../vendor/orm\n',
      'py/conftest.py': 'pytest_plugins = ["helpers.db"]\n',
    },
    {
      'common/log/a.py': 'py/a',
      'common/other/a.py': '',
      'kit/a.py': 'py/b',
      'py/c/samples/a.csv': 'py/a py/c',
      'py/c/base.txt': 'py/b py/c',
      'vendor/orm/a.py': 'py/b',
      'py/conftest.py': 'py/a py/b py/c',
      'py/helpers/db.py': 'py/a py/b py/c',
    },
  );
});

test("Dart's path dependencies, and the overrides of a workspace", () =>
  expectSelected(
    {
      'pubspec.yaml':
        'name: _\nworkspace: [app, lib]\ndependency_overrides:\n  http: { path: vendor/http }\n',
      'app/pubspec.yaml': 'name: app\ndependencies:\n  ui: { path: ../third_party/ui }\n',
      'app/test/a_test.dart': '',
      'lib/pubspec.yaml': 'name: lib\n',
      'lib/test/a_test.dart': '',
    },
    { 'third_party/ui/lib/a.dart': 'app', 'vendor/http/lib/a.dart': 'app lib' },
  ));
