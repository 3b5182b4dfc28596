import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HIGH, MEDIUM, riskOf, scaleFor } from './risk';

const LIB = 'packages/lib/src/tax.ts';
const users = (folder, count, text = "import { tax } from 'lib'; tax();") =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${folder}/u${i}.ts`, text]));
const local = (count) => users('packages/lib/src', count, "import { tax } from './tax'; tax();");
const NAMES = Array.from({ length: 7 }, (_, i) => `n${i}`);
const takers = (count) => ({
  [LIB]: NAMES.map((name) => `export const ${name} = 1;`).join(''),
  ...users('packages/lib/src', count, `import { ${NAMES} } from './tax'; run(${NAMES});`),
});
const graphWith = (tree, manifests = {}) =>
  graphOf(
    monorepo(
      { lib: { main: 'src/tax.ts' }, a: {}, b: {}, c: {}, ...manifests },
      { [LIB]: 'export function tax() {}', ...tree },
    ),
  );
const inEach = (names, text) =>
  Object.assign({}, ...names.map((name) => users(`packages/${name}`, 1, text)));

test.each([
  ['few users here', local(MEDIUM.files - 1), 'low'],
  ['more users here', local(MEDIUM.files), 'medium'],
  ['nearly many here', local(HIGH.weight - 1), 'medium'],
  ['many here', local(HIGH.weight), 'high'],
  ['a few that take many names', takers(3), 'high'],
  ['fewer that take as many', takers(2), 'medium'],
  ['one in another project, and no test', users('packages/a', 1), 'medium'],
  ['three in another', users('packages/a', 3), 'medium'],
  ['four in another', users('packages/a', 4), 'high'],
  ['two projects', inEach(['a', 'b']), 'medium'],
  ['three projects', inEach(['a', 'b', 'c']), 'high'],
  ['three that take a type', inEach(['a', 'b', 'c'], "import type { tax } from 'lib';"), 'medium'],
])('a file with %s is %s', async (_, tree, level) => {
  expect(fileOf(await graphWith(tree), LIB).risk.level).toBe(level);
});

test('distant reach decides nothing', async () => {
  const graph = await graphWith({
    [LIB]: "import { rate } from './rate'; export const tax = () => rate;",
    'packages/lib/src/rate.ts': 'export const rate = 1;',
    ...inEach(['a', 'b', 'c']),
  });
  expect(fileOf(graph, 'packages/lib/src/rate.ts').risk.level).toBe('low');
});

test.each([
  ['examples/x', {}],
  ['packages/docs', {}],
  ['packages/site', { devDependencies: { vitepress: '1' } }],
])('users in %s are counted apart', async (folder, manifest) => {
  const graph = await graphWith({
    'package.json': { name: 'root', workspaces: ['packages/*', 'examples/*'] },
    [`${folder}/package.json`]: { name: 'shown', private: true, ...manifest },
    ...local(1),
    ...users(folder, 20),
  });
  expect(fileOf(graph, LIB).risk).toMatchObject({
    level: 'low',
    reasons: [{ kind: 'users', files: 1 }, { kind: 'examples', files: 20 }, { kind: 'untested' }],
  });
  expect(graph.projects.get('lib').risk.level).toBe('low');
});

test('a project named like an example is none once other code imports it', async () => {
  const graph = await graphWith(
    {
      'packages/docs/src/index.ts': "import { tax } from 'lib'; export const page = tax;",
      'packages/a/src/index.ts': "import { page } from 'docs'; page();",
    },
    { docs: {} },
  );
  expect(fileOf(graph, LIB).risk.level).toBe('medium');
});

test('dependents that only declare a project do not make it high', async () => {
  const declares = { dependencies: { lib: '*' } };
  const manifests = { a: declares, b: declares, c: declares };
  const levelWith = async (tree) =>
    (await graphWith(tree, manifests)).projects.get('lib').risk.level;
  expect([await levelWith({}), await levelWith(inEach(['a', 'b', 'c']))]).toEqual([
    'medium',
    'high',
  ]);
});

test('a root project is not used by those whose configs extend its own', async () => {
  const graph = await graphWith({
    'project.json': { name: 'top' },
    'nx.json': {},
    'base.config.js': 'export default {};',
    ...Object.fromEntries(
      ['a', 'b', 'c'].map((name) => [
        `packages/${name}/vite.config.js`,
        "import base from '../../base.config.js'; export default base;",
      ]),
    ),
  });
  const { dependents, risk } = graph.projects.get('top');
  expect([dependents, risk.reasons.filter(({ kind }) => kind === 'users')]).toEqual([[], []]);
});

test('the level never falls with more users, and no fact moves it', () => {
  const counts = fc.record({
    files: fc.nat(15),
    foreignFiles: fc.nat(6),
    names: fc.nat(20),
    projects: fc.nat(4),
    projectsRunning: fc.nat(4),
  });
  const rank = (users, facts = []) =>
    ['low', 'medium', 'high'].indexOf(riskOf({ users, outside: [], facts }).level);
  fc.assert(
    fc.property(counts, counts, (base, more) => {
      const sum = Object.fromEntries(Object.keys(base).map((key) => [key, base[key] + more[key]]));
      expect(rank(sum)).toBeGreaterThanOrEqual(rank(base));
      expect(rank(base, [{ kind: 'untested' }, { kind: 'in-cycle' }])).toBe(rank(base));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('the thresholds of high double while a large workspace has over a quarter of such files', () => {
  const sources = (total, wide) =>
    Array.from({ length: total }, (_, i) => ({
      files: 5,
      foreignFiles: 0,
      names: i < wide ? 3 * HIGH.weight : 5,
      projectsRunning: 0,
    }));
  expect([sources(200, 50), sources(200, 51), sources(199, 100)].map(scaleFor)).toEqual([1, 4, 1]);
});

test("a test that takes another project's whole barrel is no user of each file behind it", async () => {
  const graph = await graphWith(
    {
      'packages/lib/src/index.ts': "export * from './tax';",
      'packages/a/a.test.ts': "import * as all from 'lib'; spy(all);",
    },
    { lib: {} },
  );
  expect(fileOf(graph, LIB).usedBy).toEqual([]);
});
