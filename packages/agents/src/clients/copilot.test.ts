import { expect, test } from 'vitest';
import { copilot } from './copilot';

const PATCH = '*** Begin Patch\n*** Update File: a.ts\n@@\n-a\n+b\n*** End Patch';
const inVsCode = (tool_name, tool_input) => ({
  hook_event_name: 'PostToolUse',
  tool_name,
  tool_input,
});

test.each([
  { toolName: 'edit', toolArgs: '{"path":"a.ts"}' },
  { toolName: 'str_replace_editor', toolArgs: { command: 'str_replace', path: 'a.ts' } },
  { toolName: 'apply_patch', toolArgs: PATCH },
  { toolName: 'apply_patch', toolArgs: JSON.stringify(PATCH) },
  inVsCode('apply_patch', { input: PATCH }),
  inVsCode('replace_string_in_file', { filePath: 'a.ts' }),
  inVsCode('multi_replace_string_in_file', {
    replacements: [{ filePath: 'a.ts' }, { filePath: 'a.ts' }],
  }),
])('Copilot has edited a file: %j', (event) => {
  expect(copilot.hook.read(event)).toMatchObject({ kind: 'edit', paths: ['a.ts'] });
});

test.each([
  { toolName: 'view', toolArgs: { path: 'a.ts' } },
  { toolName: 'str_replace_editor', toolArgs: { command: 'view', path: 'a.ts' } },
  inVsCode('read_file', { filePath: 'a.ts' }),
  { ...inVsCode('create_file', { filePath: 'a.ts' }), hook_event_name: 'PreToolUse' },
])('Copilot has edited nothing: %j', (event) => {
  expect(copilot.hook.read(event)).toBeUndefined();
});

test('VS Code and the CLI each get the answer where they look for it', () => {
  expect(copilot.hook.answer({ toolName: 'edit' }, 'note')).toEqual({ additionalContext: 'note' });
  expect(copilot.hook.answer(inVsCode('create_file', {}), 'note')).toMatchObject({
    hookSpecificOutput: { hookEventName: 'PostToolUse', additionalContext: 'note' },
  });
});
