import { join } from 'node:path';
import { CTX, folderWith, monorepo, run } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = monorepo(
  { app: {}, lib: { scripts: { test: 'jest' } } },
  {
    'packages/lib/src/index.ts': 'export const a = 1;',
    'packages/lib/src/a.test.ts': "import { a } from '.';",
    'packages/app/src/index.ts': "import { a } from 'lib';",
  },
);

const hook = (input) =>
  run('/', [process.execPath, CTX, 'hook'], {
    input: typeof input === 'string' ? input : JSON.stringify(input),
  });
const edit = (cwd, path, tool_name = 'Edit') => ({
  cwd,
  session_id: '1',
  hook_event_name: 'PostToolUse',
  tool_name,
  tool_input: { file_path: join(cwd, path) },
});

test.each([
  { hook_event_name: 'SessionStart', source: 'startup' },
  { hook_event_name: 'SubagentStart', agent_type: 'Explore' },
])('%j gets the summary', (event) => {
  expect(JSON.parse(hook({ cwd: folderWith(TREE), session_id: '1', ...event }).stdout)).toEqual({
    hookSpecificOutput: {
      hookEventName: event.hook_event_name,
      additionalContext: expect.stringMatching(/^# Workspace[^]*`lib`/),
    },
  });
});

test('an edit gets its users and tests', () => {
  const { hookSpecificOutput } = JSON.parse(
    hook(edit(folderWith(TREE), 'packages/lib/src/index.ts')).stdout,
  );
  expect(hookSpecificOutput.additionalContext.split('\n')).toEqual([
    'packages/lib/src/index.ts has risk medium (reaches another project).',
    'It is used by 1 file: packages/app/src/index.ts.',
    'Other projects that use it: app.',
    'Tests that reach it, nearest first: packages/lib/src/a.test.ts.',
    'The nearest run with: npm run test -w lib -- src/a.test.ts',
  ]);
});

test('with nothing to say, and on any error, it is silent and exits 0', () => {
  const [root, broken] = [folderWith(TREE), folderWith({ ...TREE, 'ctx.config.yaml': 'a: [' })];
  const inputs = [
    edit(root, 'packages/app/src/index.ts'),
    edit(root, 'packages/lib/src/index.ts', 'Read'),
    edit(root, '../elsewhere.ts'),
    edit(broken, 'packages/lib/src/index.ts'),
    { hook_event_name: 'Stop' },
    '{ not json',
    '',
  ];
  for (const input of inputs) expect(hook(input)).toEqual({ status: 0, stdout: '', stderr: '' });
});
