import { ctx, git, monorepo, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = monorepo(
  { a: {}, b: { dependencies: { lib: '*' } }, c: { description: 'Sells things.' }, lib: {} },
  {
    'CLAUDE.md': 'Be kind.\n',
    'ARCHITECTURE.md': '# Layers\n',
    'skills/release/SKILL.md': '---\nname: release\ndescription: Releases.\n---\n',
    'packages/lib/src/index.ts': 'export function tax() {}\n',
    ...Object.fromEntries(
      ['a', 'b', 'c'].map((name) => [
        `packages/${name}/src/index.ts`,
        "import { tax } from 'lib';\ntax();\n",
      ]),
    ),
  },
);
const checksOf = (root) => JSON.parse(ctx(root, 'doctor', '--json').stdout).checks;
const gapsOf = (root) =>
  checksOf(root)
    .filter(({ status }) => status !== 'covered')
    .map(({ id }) => id);

test('it names each gap, writes nothing, and sees each one mended', () => {
  const root = repositoryWith(TREE);
  const checks = checksOf(root);
  expect([checks[0].id, git(root, 'status', '--porcelain', '--ignored')]).toEqual([
    'documents',
    '',
  ]);
  expect(checks.find(({ id }) => id === 'purposes')).toMatchObject({
    status: 'partial',
    evidence: expect.stringContaining('1 of 4'),
    items: ['lib', 'a', 'b'],
  });
  expect(gapsOf(root).sort().join(' ')).toBe(
    'boundaries ci commands contracts documents hooks knowledge purposes skills tests',
  );

  for (const name of ['a', 'b', 'lib'])
    write(root, { [`packages/${name}/README.md`]: 'Works out the tax.\n' });
  write(root, {
    'package.json': {
      ...TREE['package.json'],
      scripts: { test: 'vitest run', verify: 'ctx check' },
    },
    'packages/lib/src/index.ts':
      '// Rates of the tax.\n\n/** Adds it. */\nexport function tax() {}\n',
    'packages/lib/src/index.test.ts': "import { tax } from '.';\ntest('a', tax);\n",
    '.github/workflows/ci.yml': 'run: npm run verify\n',
    CODEOWNERS: '* @team\n',
    'ctx.config.yaml': 'boundaries: [{ from: lib, allow: [] }]',
    'layers.agents.md': 'See [the layers](ARCHITECTURE.md).\n',
  });
  for (const args of [['new', 'decision', 'Use cents'], ['init', '--agents'], ['index']])
    ctx(root, ...args);
  expect(gapsOf(root)).toEqual([]);
});

test('header comments count as lacking once a quarter of the most used files have one', () => {
  const headersWith = (count) => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
    const sources = names.map((name, index) => [
      `packages/lib/src/${name}.ts`,
      `${index < count ? '// Rates of the tax.\n\n' : ''}export const ${name} = 1;\n`,
    ]);
    const root = repositoryWith(
      monorepo(
        { app: {}, lib: {} },
        {
          ...Object.fromEntries(sources),
          'packages/app/src/index.ts': names
            .map(
              (name) => `import { ${name} } from '../../lib/src/${name}';\nconsole.log(${name});\n`,
            )
            .join(''),
        },
      ),
    );
    return checksOf(root).find(({ id }) => id === 'headers').status;
  };
  expect([headersWith(1), headersWith(2)]).toEqual(['covered', 'partial']);
});

test('a small repository is told what it does not need, and several get a row each', () => {
  const small = repositoryWith({ 'package.json': { name: 'a' } });
  expect(
    checksOf(small)
      .filter(({ evidence }) => evidence.startsWith('Not needed'))
      .map(({ id }) => id),
  ).toEqual(expect.arrayContaining(['boundaries', 'hooks']));
  const { status, stdout } = ctx(small, 'doctor', '.', 'gone');
  expect([status, stdout]).toEqual([
    2,
    expect.stringMatching(/^\. +\d+ covered .*\ngone +error: .*not a folder\.\n$/),
  ]);
});

test('a workspace inside this one is named, and not vouched for', () => {
  const root = repositoryWith({
    'go.mod': 'module shop\n',
    'web/package.json': { workspaces: ['apps/*'] },
    'web/apps/site/package.json': { name: 'site' },
  });
  const evidence = Object.fromEntries(checksOf(root).map((check) => [check.id, check.evidence]));
  expect(evidence.stack).toMatch(/run .*ctx doctor web/);
  expect(evidence.tests).toContain('No file outside web');
  ctx(root, 'index');
  expect(read(root, 'AGENTS.md')).toContain('`web` is a workspace of its own.');
});
