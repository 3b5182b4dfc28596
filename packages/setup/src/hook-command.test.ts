import { win32 } from 'node:path';
import { toWorkspacePath } from '@ctxgraph/workspace';
import { expect, test, vi } from 'vitest';
import { hookCommand, isHookCommand, runsStage } from './hook-command';

vi.mock('node:path', async (original) => {
  const { win32: windows } = await original();
  return { ...windows, default: windows };
});

test.each(['C:\\repo', 'C:\\repo\\web\\my app'])('the hook for %s has no backslash', (root) => {
  // Git gives the top folder with slashes.
  const command = hookCommand(toWorkspacePath('C:/repo', root, win32), false);
  expect(command).toContain('node_modules/.bin');
  expect(command).not.toContain('\\');
});

test('the line that an earlier release wrote on Windows is known, and an edited one is not', () => {
  const command = hookCommand('.', false);
  const onWindows = command.replaceAll('node_modules/.bin', "'node_modules\\.bin'");
  expect([command, onWindows, `${command}; date`].map((each) => isHookCommand(each, '.'))).toEqual([
    true,
    true,
    false,
  ]);
});

test("another workspace's line and a comment do not count as running ctx here", () => {
  const lines = ['npx ctx index --stage', hookCommand("it's", false), '# ctx index --stage'];
  expect(lines.map((line) => runsStage(line, '.'))).toEqual([true, false, false]);
});
