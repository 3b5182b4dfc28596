import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([['./dist/commands'], [{ strategy: 'pattern', target: './lib/commands' }]])(
  'the source behind %j holds commands',
  async (commands) => {
    const manifest = { name: 'solo', dependencies: { '@oclif/core': '4' }, oclif: { commands } };
    expect(
      await entriesOf('', 'src/commands/user/add.ts src/help.ts', { 'package.json': manifest }),
    ).toEqual(['src/commands/user/add.ts: CLI command']);
  },
);
