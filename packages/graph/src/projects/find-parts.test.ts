import { edgesIn, partsIn } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test.each([
  ['Cargo.toml', '[package]\nname = "a"\nversion = \n', 3],
  ['pyproject.toml', '[project]\nname = "a\n', 2],
  ['go.mod', 'module a\n\nrequire (\n\tb v1\n', 3],
  ['pom.xml', '<project>\n<a>\n</project>', 3],
  ['A.csproj', '<Project>\n<a b=c/></Project>', 2],
  ['pubspec.yaml', 'name: a\nb: [\nc: d: e', 3],
  ['CMakeLists.txt', 'project(a)\nadd_library(a', 2],
  ['settings.gradle', "include 'a'\nif (b) {", 2],
])('a malformed %s is a warning with its line, and stops nothing', async (name, text, line) => {
  const graph = await partsIn(monorepo({ web: {} }, { [`bad/${name}`]: text }));
  expect(graph.warnings).toEqual([expect.stringContaining(`bad/${name}:${line}: `)]);
  expect([...graph.projects.keys()]).toContain('web');
});

test('a folder is one project, and a name that is taken gives way to the folder', async () => {
  const graph = await partsIn(
    monorepo(
      { core: {}, native: {} },
      {
        'go.mod': 'module tools\n',
        'scripts/a.js': "import 'core';",
        'packages/native/Cargo.toml':
          '[package]\nname = "native-rs"\n[dependencies]\ncore = { path = "../../crates/core" }\n',
        'crates/core/Cargo.toml': '[package]\nname = "core"\n',
      },
    ),
  );
  expect(edgesIn(graph)).toEqual({
    'core@packages/core': '',
    'crates/core@crates/core': '',
    'native@packages/native': 'crates/core:runtime',
    'tools@.': '',
  });
  expect(graph.projects.get('native').languages).toEqual(['javascript', 'rust']);
});

test("a generator's templates are no projects, and those of the repository are", async () => {
  const graph = await partsIn({
    'cli/Cargo.toml': '[package]\nname = "cli"\n',
    'cli/templates/app/build.gradle.kts': 'minSdk = {{version}}',
    'templates/api/pyproject.toml': '[project]\nname = "api"\n',
  });
  expect(Object.keys(edgesIn(graph))).toEqual(['api@templates/api', 'cli@cli']);
});
