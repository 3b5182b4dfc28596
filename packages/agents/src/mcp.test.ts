import { CTX, environment, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';

const LIB = 'packages/lib/src/index.ts';

async function connect(tree = {}) {
  const root = repositoryWith(
    monorepo({ app: {}, lib: {} }, { [LIB]: 'export const a = 1;', '.env': 'HIDDEN', ...tree }),
  );
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [CTX, 'mcp'],
      cwd: root,
      env: environment(),
    }),
  );
  onTestFinished(() => client.close());
  const call = async (name, args) => {
    const { content, isError = false } = await client.callTool({ name, arguments: args });
    return { text: content[0].text, isError };
  };
  return { root, client, call };
}

test('five read-only tools answer, and see edits made since the start', async () => {
  const { root, client, call } = await connect();
  const { tools } = await client.listTools();
  expect(
    tools.map(({ name, annotations, inputSchema }) => [
      name,
      annotations.readOnlyHint,
      'base' in inputSchema.properties,
    ]),
  ).toEqual([
    ['impact', true, true],
    ['tests', true, true],
    ['pack', true, true],
    ['project', true, false],
    ['find', true, false],
  ]);
  expect((await call('impact', { targets: [LIB] })).text).toContain('No file imports it');

  write(root, { 'packages/app/src/a.test.ts': "import { a } from 'lib';" });
  expect((await call('impact', { targets: [LIB] })).text).toContain(
    'packages/app/src/a.test.ts: a',
  );
  expect((await call('tests', { base: 'HEAD' })).text).toContain('1 test file');
  expect((await call('pack', { targets: [LIB] })).text).toContain('export const a = 1;');
  expect((await call('project', { targets: [LIB] })).text).toContain('`app` (tests only)');
  expect((await call('project', {})).text).toContain('# Workspace');
});

test('answers stay inside the workspace, and are bounded', async () => {
  const many = Array.from({ length: 700 }, (_, index) => `${'long-name-'.repeat(8)}${index}/a.ts`);
  const { call } = await connect(Object.fromEntries(many.map((path) => [path, ''])));
  expect(await call('pack', { targets: ['../'] })).toEqual({
    isError: true,
    text: '../ is outside the workspace.',
  });
  expect((await call('pack', { targets: ['.env'] })).text).not.toContain('HIDDEN');
  for (const target of [' ', 'x'.repeat(2e6)]) {
    const { isError, text } = await call('impact', { targets: [target] });
    expect([isError, text.length < 1000]).toEqual([true, true]);
  }
  const { text } = await call('impact', { targets: many });
  expect([text.length <= 32_000, text.endsWith('Ask about fewer targets.')]).toEqual([true, true]);
});

test('find gives a declaration, its signature and its users, under any of its names', async () => {
  const { call } = await connect({
    'packages/lib/src/tax.ts':
      '/** The rate. */\nexport function rate(region: string): number { return 1; }',
    [LIB]: "export { rate as taxRate } from './tax';",
    'packages/app/src/a.ts': "import { taxRate } from 'lib';",
  });
  for (const name of ['rate', 'taxRate'])
    expect((await call('find', { name })).text).toMatch(
      /^packages\/lib\/src\/tax.ts#rate: function in lib.*\nThe rate.\n[^]*rate\(region: string\): number …\nUsed by 2 files: packages\/app\/src\/a.ts, packages\/lib\/src\/index.ts.$/,
    );
  expect((await call('find', { name: 'ratte' })).text).toContain('Did you mean "rate"?');
});
