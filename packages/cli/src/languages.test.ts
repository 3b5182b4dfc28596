import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ctx, CTX, monorepo, read, repositoryWith, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const crate = (name, rest = '') => `[package]\nname = "${name}"\n${rest}`;
const MIXED = monorepo(
  {
    web: {
      dependencies: { bridge: '*', react: '19' },
      scripts: { test: 'vitest run' },
      keywords: ['shop'],
    },
    bridge: { scripts: { test: 'vitest run' } },
    other: { scripts: { test: 'vitest run' } },
  },
  {
    'Cargo.toml': '[workspace]\nmembers = ["crates/*", "packages/bridge"]\n',
    'crates/core/Cargo.toml': crate(
      'core',
      'description = "Prices things"\n[dependencies]\ntokio = "1"\n',
    ),
    'crates/core/src/lib.rs': '//! Adds the tax.\npub fn add() {}\n#[test]\nfn a() {}\n',
    'crates/core/tests/add.rs': '',
    'crates/cli/Cargo.toml': crate('cli', '[dependencies]\ncore = { path = "../core" }\n'),
    'crates/cli/src/main.rs': '',
    'crates/cli/page.html': '',
    'packages/bridge/src/index.ts': 'export function call() {}',
    'packages/bridge/Cargo.toml': crate(
      'bridge-rs',
      '[dependencies]\ncore = { path = "../../crates/core" }\n',
    ),
    'packages/web/a.test.ts': 'test("a", () => {});',
    'packages/other/a.test.ts': 'test("a", () => {});',
    'tools/release.rb': '',
  },
);
const answer = (root, ...args) => JSON.parse(ctx(root, ...args, '--json').stdout);

test('crates get documents beside the packages', () => {
  const root = repositoryWith(MIXED);
  ctx(root, 'index');
  expect(read(root, 'crates/core/AGENTS.md')).toMatch(
    /Prices things\.[^]*- Test: `cargo test -p core`[^]*Used by \(fan-in 2\): `bridge`, `cli`/,
  );
  expect(read(root, 'crates/core/INDEX.md')).toContain(
    '- `src/lib.rs`: unknown. Its project is used by other projects. Holds tests. Adds the tax. Public: `add`.\n- `tests/add.rs`: test.\n',
  );
  expect(read(root, 'packages/bridge/AGENTS.md')).toContain(
    '- Test: `npm run test -w bridge`\n- Test (Cargo): `cargo test -p bridge-rs`',
  );
  expect(read(root, 'packages/bridge/AGENTS.md')).not.toContain('no test');
  expect(read(root, 'AGENTS.md')).toMatch(
    /Uses npm and Cargo\.[^]*`cargo test --workspace`[^]*not known: Ruby \(`tools`\)/,
  );
  expect(read(root, 'INDEX.md')).toContain(
    '- `react`: `web`\n- `shop`: `web`\n- `tokio`: `core`\n',
  );

  write(root, {
    'crates/core/src/lib.rs': 'pub fn take() {}\n',
    'crates/cli/Cargo.toml': crate('cli'),
  });
  ctx(root, 'index');
  expect(read(root, 'crates/core/INDEX.md')).toMatch(/Fan-in 1[^]*Public: `take`/);
  write(root, { 'ctx.config.yaml': 'exclude: { projects: ["crates/*"] }' });
  ctx(root, 'index');
  expect(existsSync(join(root, 'crates/core/AGENTS.md'))).toBe(false);
});

test('an edit selects its project and the dependents, and no other JavaScript test', () => {
  const root = repositoryWith({
    ...MIXED,
    'ctx.config.yaml': 'boundaries: [{ from: cli, deny: core }]',
  });
  const commands = (path) => answer(root, 'tests', path).commands;
  expect(commands('crates/cli/src/main.rs')).toEqual(['cargo test -p cli']);
  expect(commands('crates/core/tests/add.rs')).toEqual(['cargo test -p core']);
  expect(commands('crates/core/src/lib.rs').sort()).toEqual([
    'cargo test -p bridge-rs',
    'cargo test -p cli',
    'cargo test -p core',
    'npm run test -w bridge',
    'npm run test -w web',
  ]);
  expect(commands('package.json').join()).not.toContain('cargo');
  expect(commands('tools/release.rb')).toEqual([]);
  expect(commands('crates/cli/page.html')).toEqual(['cargo test -p cli']);
  expect(answer(root, 'impact', 'crates/core/src/lib.rs').targets).toMatchObject([
    { risk: 'unknown', projects: ['bridge', 'cli', 'web'] },
  ]);
  expect(ctx(root, 'pack', 'crates/core/src/lib.rs').stdout).toContain('pub fn add');
  expect(answer(root, 'check').findings).toMatchObject([
    { rule: 'boundary', file: 'crates/cli/Cargo.toml', line: 4 },
  ]);
  const input = JSON.stringify({
    hook_event_name: 'PostToolUse',
    cwd: root,
    tool_name: 'Edit',
    tool_input: { file_path: 'crates/core/src/lib.rs' },
  });
  expect(succeed(root, ['node', CTX, 'hook'], { input })).toContain('3 projects may be affected');
});

test('a repository needs no package.json, and init gives it none', () => {
  const root = repositoryWith({
    'api/go.mod': 'module api\n',
    'web/package.json': { name: 'web', scripts: { test: 'vitest run' } },
    'web/pnpm-lock.yaml': '',
  });
  ctx(join(root, 'api'), 'index');
  expect(read(root, 'web/AGENTS.md')).toContain('`pnpm --dir web run test`');
  expect(read(root, 'AGENTS.md')).toMatch(/Uses Go and pnpm\.[^]*`ctx index`/);
  expect([
    ctx(join(root, 'web'), 'index', '--check').status,
    ctx(root, 'init').status,
    existsSync(join(root, 'package.json')),
  ]).toEqual([0, 0, false]);
});

test('without any manifest, folders stand for projects, and say so', () => {
  const root = repositoryWith({ 'server/a.rb': '', 'client/a.swift': '', 'docs/a.md': '' });
  expect(answer(root, 'graph').projects).toMatchObject([
    { name: 'client', risk: 'unknown', languages: ['swift'] },
    { name: 'server' },
  ]);
  ctx(root, 'index');
  expect(read(root, 'server/AGENTS.md')).toContain('its dependencies are not known');
});

test("where Nx's manifests know a project, their name and target win", () => {
  const root = repositoryWith({
    'nx.json': {},
    'api/project.json': { name: 'server', targets: { test: { command: 'go test ./...' } } },
    'api/go.mod': 'module x.dev/api\n',
    'api/a.go': '',
  });
  expect(answer(root, 'graph').projects.map(({ name }) => name)).toEqual(['server']);
  expect(answer(root, 'tests', 'api/a.go').commands).toEqual(['npx nx test server']);
});

test('a script in a crate and a file that a project compiles select their tests; Maven runs once', () => {
  const pom = (name, rest = '') =>
    `<project><groupId>g</groupId><artifactId>${name}</artifactId>${rest}</project>`;
  const root = repositoryWith({
    'core/Cargo.toml': crate('core'),
    'core/init.js': 'start();',
    'Version.cs': '',
    'A/A.csproj':
      '<Project><PropertyGroup><IsTestProject>true</IsTestProject></PropertyGroup><ItemGroup><Compile Include="../Version.cs" /></ItemGroup></Project>',
    'java/pom.xml': pom(
      'all',
      '<packaging>pom</packaging><modules><module>a</module><module>b</module></modules>',
    ),
    'java/a/pom.xml': pom('a'),
    'java/a/src/main/A.java': '',
    'java/b/pom.xml': pom(
      'b',
      '<dependencies><dependency><groupId>g</groupId><artifactId>a</artifactId></dependency></dependencies>',
    ),
  });
  expect(
    answer(root, 'tests', 'core/init.js', 'Version.cs', 'java/a/src/main/A.java').commands,
  ).toEqual([
    expect.stringContaining('cargo test'),
    'dotnet test A/A.csproj',
    '(cd java && mvn -pl a,b -am test)',
  ]);
});
