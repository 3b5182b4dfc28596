import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, ctx, folderWith, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = { 'package.json': { name: 'a' }, 'AGENTS.md': '[a](gone.md)\n' };

test('each format names the file and line, and an error exits 1', () => {
  const root = join(
    repositoryWith({
      'js, 1/package.json': TREE['package.json'],
      'js, 1/AGENTS.md': TREE['AGENTS.md'],
    }),
    'js, 1',
  );
  const output = (...args) => ctx(root, 'check', ...args).stdout;
  expect(ctx(root, 'check')).toMatchObject({
    status: 1,
    stdout:
      'AGENTS.md\n  1: error dead-path: gone.md does not exist. Correct or remove it.\n\n1 error, 0 warnings.\n',
  });
  expect(JSON.parse(output('--json'))).toMatchObject({
    version: 1,
    findings: [{ rule: 'dead-path', severity: 'error', file: 'AGENTS.md', line: 1 }],
  });
  expect(output('--format', 'github')).toMatch(
    /^::error file=js%2C 1\/AGENTS\.md,line=1,title=ctx dead-path::gone/,
  );
  expect(
    JSON.parse(output('--format', 'sarif')).runs[0].results[0].locations[0].physicalLocation,
  ).toEqual({
    artifactLocation: { uri: 'js%2C%201/AGENTS.md' },
    region: { startLine: 1 },
  });
  write(root, { 'ctx.config.yaml': 'check: { rules: { dead-path: warning } }' });
  expect(ctx(root, 'check').status).toBe(0);
});

test('a baseline survives moved lines, and fails on new findings', () => {
  const root = folderWith(TREE);
  expect(ctx(root, 'check', '--write-baseline').status).toBe(0);
  write(root, { 'AGENTS.md': `More.\n\n${TREE['AGENTS.md']}` });
  expect(ctx(root, 'check')).toMatchObject({
    status: 0,
    stdout: 'No findings; 1 more in the baseline.\n',
  });
  write(root, { 'AGENTS.md': `${TREE['AGENTS.md']}\n${TREE['AGENTS.md']}` });
  expect(ctx(root, 'check').status).toBe(1);
});

test('a baseline of format 1 is read, and an unknown one is an error', () => {
  const root = folderWith({
    ...TREE,
    'ctx.baseline.json': {
      version: 1,
      findings: [{ file: 'AGENTS.md', rule: 'dead-path', subject: 'gone.md' }],
    },
  });
  expect(ctx(root, 'check').status).toBe(0);
  write(root, { 'ctx.baseline.json': { version: 2 } });
  expect(ctx(root, 'check').status).toBe(2);
});

test('no baseline is written while documents are stale', () => {
  const root = folderWith({ ...TREE, 'INDEX.md': '<!-- ctx:begin -->\n<!-- ctx:end -->' });
  expect([
    ctx(root, 'check', '--write-baseline').status,
    existsSync(join(root, 'ctx.baseline.json')),
  ]).toEqual([1, false]);
});

test('documents that init hides from Nx are checked, and those in a folder that it ignores are not', () => {
  const dead = 'Read [the guide](gone.md).\n';
  const root = repositoryWith({
    'package.json': {},
    'nx.json': {},
    '.nxignore': '/AGENTS.md\nvendor/\n',
    'AGENTS.md': dead,
    'vendor/AGENTS.md': dead,
  });
  const { findings } = JSON.parse(ctx(root, 'check', '--json').stdout);
  expect(findings.filter(({ rule }) => rule === 'dead-path').map(({ file }) => file)).toEqual([
    'AGENTS.md',
  ]);
});

test('what git prints of history is not taken for a name with a line break', () => {
  const note = 'Read `packages/old.ts`.\n';
  const root = repositoryWith({
    'package.json': {},
    'packages/old.ts': '1;\n',
    'AGENTS.md': note,
    'packages/AGENTS.md': note,
  });
  write(root, { 'packages/old.ts': null });
  commitAll(root);
  expect(ctx(root, 'check').stdout).toMatch(/^packages\/AGENTS\.md/m);
});
