import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, monorepo, read, repositoryWith, write, type Tree } from '@ctxgraph/testing';
import { at } from '@ctxgraph/workspace';
import { describe, expect, test } from 'vitest';
import { ask, graphAt } from '../__tests__/asking';
import { packFor } from '../pack';
import { subjectOf } from '../targets/targets';
import { selectTests } from '../tests/select-tests';
import { impactMarkdown, impactText } from '../text/impact-text';
import { FORMATS, npm, type Install } from './__tests__/lockfiles';

const scripts = { test: 'vitest run' };
const INSTALL: Install = {
  importers: {
    '.': { dates: '1.0.0', compiler: '1.0.0' },
    'packages/lib': { '@money/core': '1.0.0', '@types/money__core': '1.0.0', plugin: '1.0.0' },
    'packages/app': { vitest: '1.0.0', theme: '1.0.0' },
  },
  packages: {
    'dates@1.0.0': {},
    'compiler@1.0.0': {},
    '@money/core@1.0.0': { needs: { digits: '1.0.0' } },
    '@types/money__core@1.0.0': {},
    'digits@1.0.0': { needs: { '@money/core': '1.0.0' } },
    'plugin@1.0.0': {},
    'theme@1.0.0': {},
    'vitest@1.0.0': {},
  },
};
const SHOP = monorepo(
  {
    lib: { version: '1.0.0', scripts, devDependencies: INSTALL.importers['packages/lib'] },
    app: {
      scripts,
      devDependencies: INSTALL.importers['packages/app'],
      dependencies: { lib: '^1.0.0' },
    },
  },
  {
    'package.json': { workspaces: ['packages/*'], devDependencies: INSTALL.importers['.'] },
    'packages/lib/src/index.ts': "export * from './tax';\nexport * from './day';\n",
    'packages/lib/src/tax.ts':
      "import { round } from '@money/core/round';\nexport const tax = () => round();\n",
    'packages/lib/src/day.ts': "import { now } from 'dates';\nexport const day = () => now();\n",
    'packages/lib/src/tax.test.ts': "import { tax } from './tax';\n",
    'packages/lib/src/day.test.ts': "import { day } from './day';\n",
    'packages/app/src/look.css': "@import 'theme/dark.css';\n",
    'packages/app/src/pay.test.ts': "import { test } from 'vitest';\nimport { tax } from 'lib';\n",
    'packages/app/src/look.test.ts': "import './look.css';\n",
  },
);
const LOCKED = { ...SHOP, 'package-lock.json': npm(INSTALL) };
const ALL = ['day', 'look', 'pay', 'tax'];

function rehashed(name: string): Install {
  const id = `${name}@1.0.0`;
  return {
    ...INSTALL,
    packages: { ...INSTALL.packages, [id]: { ...INSTALL.packages[id], hash: 'other' } },
  };
}

const DEEPER = JSON.parse(
  JSON.stringify(INSTALL)
    .replace('digits":"1.0.0', 'digits":"1.1.0')
    .replace('digits@1.0.0', 'digits@1.1.0'),
) as Install;

function changed(before: Tree, after: Tree): string {
  const root = repositoryWith(before);
  write(root, after);
  return root;
}

function edited(
  before: Tree,
  ...edits: [path: string, from: string | RegExp, to: string][]
): string {
  const root = repositoryWith(before);
  for (const [path, from, to] of edits) write(root, { [path]: read(root, path).replace(from, to) });
  return root;
}

async function select(root: string): Promise<{ tests: string[]; notes: string }> {
  const graph = await graphAt(root);
  const subject = await subjectOf(graph, { targets: [], base: 'HEAD', cwd: root });
  const { targets } = selectTests(graph, subject.targets).answer;
  const tests = targets.flatMap((target) =>
    target.tests.map((path) => path.replace(/.*\/|\..*/g, '')),
  );
  return {
    tests: [...new Set(tests)].sort(),
    notes: targets.flatMap(({ notes }) => notes).join('\n'),
  };
}

test('no file is likely to change along with a range', async () => {
  const manifest = 'packages/lib/package.json';
  const related = async (from, to) => {
    const root = repositoryWith(LOCKED);
    for (const round of [1, 2, 3]) {
      write(root, {
        [manifest]: `${read(root, manifest)}\n`,
        'packages/lib/setup.ts': `export const round = ${round};\n`,
      });
      commitAll(root);
    }
    write(root, { [manifest]: read(root, manifest).replace(from, to) });
    return (await ask(root, { base: 'HEAD' })).related;
  };
  expect(await related(/"plugin": ?"1/, '"plugin": "2')).toEqual([]);
  expect(await related('vitest run', 'vitest --run')).not.toEqual([]);
});

describe.each(FORMATS)('%s', (_, path, lockfile) => {
  const after = (install: Install): string =>
    changed({ ...SHOP, [path]: lockfile(INSTALL) }, { [path]: lockfile(install) });

  test('a change deep in a cycle selects the tests that reach the importers above it', async () => {
    const root = after(DEEPER);
    expect((await select(root)).tests).toEqual(['pay', 'tax']);
    expect((await ask(root, { base: 'HEAD' })).dependencies).toEqual([
      {
        name: '@money/core',
        before: '1.0.0',
        after: '1.0.0',
        change: 'version',
        through: { name: 'digits', before: '1.0.0', after: '1.1.0' },
        projects: ['lib'],
        files: ['packages/lib/src/tax.ts'],
      },
    ]);
  });

  test("other contents count, also for those who take the root's copy", async () => {
    expect((await select(after(rehashed('dates')))).tests).toEqual(['day']);
  });

  test('a hoisted package counts for a file that imports it undeclared', async () => {
    const tree = {
      ...SHOP,
      'packages/app/src/sum.test.ts': "import 'digits';\n",
      [path]: lockfile(INSTALL),
    };
    expect((await select(changed(tree, { [path]: lockfile(DEEPER) }))).tests).toContain('sum');
  });

  test('another order selects nothing', async () => {
    const packages = Object.fromEntries(Object.entries(INSTALL.packages).reverse());
    const { tests, notes } = await select(after({ ...INSTALL, packages }));
    expect(tests).toEqual([]);
    expect(notes).toContain('changes no package');
  });
});

test.each([
  [
    'a package that nothing imports',
    'plugin',
    ['day', 'tax'],
    'No file imports it, so all tests of lib',
  ],
  ["one of the root's", 'compiler', ALL, 'so all tests of app, lib'],
  ['a runner, which one test imports', 'vitest', ['look', 'pay'], 'Tests are run with it'],
  ['types', '@types/money__core', ['pay', 'tax'], 'packages/lib/src/tax.ts'],
  ['a stylesheet', 'theme', ['look'], 'packages/app/src/look.css'],
])('%s selects what may need it', async (_, name, tests, note) => {
  const selected = await select(changed(LOCKED, { 'package-lock.json': npm(rehashed(name)) }));
  expect(selected.tests).toEqual(tests);
  expect(selected.notes).toContain(note);
});

test.each<Tree>([
  { 'packages/app/vitest.config.ts': "import 'theme';\nexport default {};\n" },
  {
    'packages/app/vitest.config.ts': "export default { test: { setupFiles: ['theme/setup'] } };\n",
  },
  { 'packages/app/postcss.config.js': "import 'theme';\n" },
  {
    'packages/app/vitest.config.ts': "export default { test: { setupFiles: ['./setup.ts'] } };\n",
    'packages/app/setup.ts': "import 'theme';\n",
  },
])('a package that a config or a setup file loads selects the whole suite: %j', async (tree) => {
  const root = changed({ ...LOCKED, ...tree }, { 'package-lock.json': npm(rehashed('theme')) });
  expect((await select(root)).tests).toEqual(['look', 'pay']);
});

test('an unimported package that is needed at run time also selects the users of its project', async () => {
  const lib = {
    name: 'lib',
    version: '1.0.0',
    main: 'src/index.ts',
    scripts,
    dependencies: { plugin: '1.0.0' },
  };
  const root = changed(
    { ...LOCKED, 'packages/lib/package.json': lib },
    { 'package-lock.json': npm(rehashed('plugin')) },
  );
  expect((await select(root)).tests).toEqual(['day', 'pay', 'tax']);
});

test('a package that the lockfile no longer lists has lost all its dependencies', async () => {
  const { 'packages/lib': lib = {}, ...importers } = INSTALL.importers;
  const packages = Object.fromEntries(
    Object.entries(INSTALL.packages).filter(([id]) => id !== `plugin@${lib.plugin}`),
  );
  const root = changed(LOCKED, { 'package-lock.json': npm({ importers, packages }) });
  expect((await select(root)).tests).toEqual(['day', 'tax']);
});

test("a variable in a runner's config names no package", async () => {
  const config = "import theme from './look';\nexport default { plugins: [theme] };\n";
  const tree = {
    ...LOCKED,
    'packages/app/vitest.config.ts': config,
    'packages/app/look.ts': 'export default {};\n',
  };
  expect(
    (await select(changed(tree, { 'package-lock.json': npm(rehashed('theme')) }))).tests,
  ).toEqual(['look']);
});

test('code that only names a lockfile is not selected for an update', async () => {
  const [, path, pnpm] = at(FORMATS, 4);
  const tree = {
    ...SHOP,
    [path]: pnpm(INSTALL),
    'packages/app/src/tool.test.ts': `exists('${path}');\n`,
  };
  expect((await select(changed(tree, { [path]: pnpm(DEEPER) }))).tests).toEqual(['pay', 'tax']);
});

test('a JSX library counts for the components that do not import it', async () => {
  const tree = monorepo(
    { ui: { scripts, dependencies: { react: '18.0.0' } } },
    {
      'packages/ui/src/hook.ts': "import 'react';\n",
      'packages/ui/src/badge.tsx': 'export const Badge = () => <b />;\n',
      'packages/ui/src/badge.test.ts': "import { Badge } from './badge';\n",
      'packages/ui/src/plain.test.ts': '',
    },
  );
  const root = edited(tree, ['packages/ui/package.json', '18.0.0', '19.0.0']);
  expect((await select(root)).tests).toEqual(['badge']);
});

test('impact and pack name the package, its versions and its importers', async () => {
  const root = changed(LOCKED, { 'package-lock.json': npm(DEEPER) });
  const impact = await ask(root, { base: 'HEAD' });
  expect(impactText(impact)).toContain(
    '@money/core 1.0.0, through digits 1.0.0 → 1.1.0, in lib. Imported by packages/lib/src/tax.ts.',
  );
  expect(impactMarkdown(impact)).toContain('through `digits` `1.0.0` → `1.1.0`');
  expect(impact.targets[0]?.files.map(({ path }) => path)).toContain(
    'packages/app/src/pay.test.ts',
  );
  const graph = await graphAt(root);
  const { text } = await packFor(
    graph,
    await subjectOf(graph, { targets: [], base: 'HEAD', cwd: root }),
  );
  expect(text).toContain('through `digits`');
  expect(text).toContain("1: import { round } from '@money/core/round';");
  expect(text).not.toContain('lockfileVersion');
});

test('impact names the projects that depend on a package which no test reaches', async () => {
  const root = changed(LOCKED, { 'package-lock.json': npm(rehashed('plugin')) });
  expect((await ask(root, { base: 'HEAD' })).targets[0]?.projects).toEqual(['lib', 'app']);
});

test.each<[Tree, Tree, string]>([
  [
    LOCKED,
    { 'package-lock.json': '{\n<<<<<<< HEAD\n' },
    'package-lock.json:2: it has a merge conflict',
  ],
  [LOCKED, { 'package-lock.json': { lockfileVersion: 4 } }, 'version 4, is not known'],
  [
    { ...SHOP, 'package-lock.json': '{' },
    LOCKED,
    'At the base, package-lock.json:1: not valid JSON',
  ],
  [SHOP, LOCKED, 'package-lock.json is new'],
  [{ ...SHOP, 'bun.lockb': 'a' }, { 'bun.lockb': 'b' }, 'it is binary'],
  [
    { ...SHOP, 'yarn.lock': '# yarn lockfile v1\n' },
    { 'yarn.lock': 'what\n' },
    'yarn.lock:1: not a line',
  ],
])(
  'a lockfile that cannot be read selects everything, and says why (%#)',
  async (before, after, cause) => {
    const root = changed(before, after);
    const { tests, notes } = await select(root);
    expect(tests).toEqual(ALL);
    expect(notes).toContain(cause);
    expect(impactText(await ask(root, { base: 'HEAD' }))).toContain(cause);
  },
);

test('so does one that is gone, or replaced by that of another package manager', async () => {
  const root = repositoryWith(LOCKED);
  rmSync(join(root, 'package-lock.json'));
  expect((await select(root)).notes).toContain('package-lock.json is gone');
  write(root, { 'yarn.lock': '# yarn lockfile v1\n' });
  expect(await select(root)).toMatchObject({
    tests: ALL,
    notes: expect.stringContaining('yarn.lock replaces package-lock.json') as string,
  });
});

test('a package with an install of its own goes by its own lockfile', async () => {
  const site = (hash: string): string =>
    npm({ importers: { '.': { dates: '1.0.0' } }, packages: { 'dates@1.0.0': { hash } } });
  const tree = {
    ...LOCKED,
    'site/package.json': { name: 'site', scripts, dependencies: { dates: '1.0.0' } },
    'site/package-lock.json': site('a'),
    'site/page.test.ts': "import 'dates';\n",
  };
  expect((await select(changed(tree, { 'site/package-lock.json': site('b') }))).tests).toEqual([
    'page',
  ]);
  expect(
    (await select(changed(tree, { 'package-lock.json': npm(rehashed('dates')) }))).tests,
  ).toEqual(['day']);
});

describe('a manifest', () => {
  const LIB = 'packages/lib/package.json';
  const range: [string, RegExp, string] = [LIB, /(?<=@money\/core": ?")1.0.0/, '^2.0.0'];

  test('counts by its ranges', async () => {
    const { tests, notes } = await select(edited(SHOP, range));
    expect(tests).toEqual(['pay', 'tax']);
    expect(notes).toContain('@money/core 1.0.0 → ^2.0.0');
  });

  test('keeps the wider rule if another field changed too', async () => {
    expect((await select(edited(SHOP, range, [LIB, 'vitest run', 'vitest']))).tests).toEqual(ALL);
  });

  test("selects nothing for following a workspace package's version", async () => {
    const root = edited(SHOP, ['packages/app/package.json', '^1.0.0', '~1.0.0']);
    expect((await select(root)).tests).toEqual([]);
  });

  test('selects its project for no longer depending on a workspace package', async () => {
    const root = edited(SHOP, ['packages/app/package.json', /"lib": ?"[^"]*"/, '']);
    expect((await select(root)).tests).toEqual(['look', 'pay']);
  });

  test('leaves an override to the lockfile, if that changed too', async () => {
    const root = edited(LOCKED, ['package.json', '{', '{"overrides":{"digits":"1.1.0"},']);
    expect((await select(root)).tests).toEqual(ALL);
    write(root, { 'package-lock.json': npm(DEEPER) });
    expect((await select(root)).tests).toEqual(['pay', 'tax']);
  });
});

test('a catalog entry counts for those who take it', async () => {
  const tree = {
    ...SHOP,
    'package.json': { devDependencies: { dates: 'catalog:old' } },
    'pnpm-workspace.yaml':
      "packages: ['packages/*']\ncatalog:\n  dates: ^5.0.0\ncatalogs:\n  old:\n    dates: ^1.0.0\n",
  };
  expect((await select(edited(tree, ['pnpm-workspace.yaml', '^1', '^2']))).tests).toEqual(['day']);
  expect((await select(edited(tree, ['pnpm-workspace.yaml', '^5', '^6']))).tests).toEqual([]);
  expect(
    (await select(edited(tree, ['pnpm-workspace.yaml', /^/, 'hoist: false\n']))).tests,
  ).toEqual(ALL);
});

test.each<[string, object]>([
  ['patches/digits+1.0.0.patch', {}],
  ['patches/@money+core++digits+1.0.0.patch', {}],
  ['fixes/round.patch', { patchedDependencies: { 'digits@1.0.0': 'fixes/round.patch' } }],
])('an edit of %s counts for the package that it patches', async (path, fields) => {
  const tree = {
    ...LOCKED,
    'package.json': { workspaces: ['packages/*'], ...fields },
    [path]: 'a',
  };
  const { tests, notes } = await select(changed(tree, { [path]: 'b' }));
  expect(tests).toEqual(['pay', 'tax']);
  expect(notes).toContain('through digits 1.0.0 (its patch changed)');
});
