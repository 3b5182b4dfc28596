/** Small files that would each take without end, if their cost doubled with every repeat. */

import { ctx, monorepo, repositoryWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const DEEP = `packages/a/${'d/'.repeat(30)}${'a'.repeat(60)}.ts`;
const workspace = (tree) =>
  repositoryWith(monorepo({ a: {} }, { [DEEP]: 'export {};\n', ...tree }));

test.each([
  ['folders', `${'**/d/'.repeat(20)}x`],
  ['stars', `${'*a'.repeat(30)}x`],
])('a CODEOWNERS pattern with many %s', (_, pattern) => {
  const root = workspace({ CODEOWNERS: `* @all\n${pattern} @none\n` });
  expect(JSON.parse(ctx(root, 'impact', DEEP, '--json').stdout).targets[0].owners).toEqual([
    '@all',
  ]);
});

test.each([
  [
    'P/P.csproj',
    `<Project><PropertyGroup><A>x</A>${'<A>$(A)$(A)</A>'.repeat(40)}</PropertyGroup></Project>`,
  ],
  [
    'P/pom.xml',
    `<project><artifactId>P</artifactId><description>\${a}</description><properties><a>${'${a}'.repeat(100)}</a></properties></project>`,
  ],
])('properties that multiply in %s give a warning, and the project stays', (path, text) => {
  const { stdout, stderr } = ctx(workspace({ [path]: text }), 'graph');
  expect(stderr).toContain(`${path}: its properties expand to more than a million characters`);
  expect(stdout).toContain('P (P)');
});

test('a long chain of records that outrank each other', () => {
  const records = Array.from({ length: 1500 }, (_, index) => [
    `docs/adr/${String(index + 1).padStart(4, '0')}-r.md`,
    `# R\n\n- Status: accepted\n- Applies to: a\n${index > 0 ? `- Outranks: ${index}\n` : ''}`,
  ]);
  const { stdout } = ctx(workspace(Object.fromEntries(records)), 'impact', DEEP, '--json');
  expect(JSON.parse(stdout).targets[0].records[0].path).toBe('docs/adr/1500-r.md');
});
