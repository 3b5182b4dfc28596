import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CTX, ctx, folderWith, monorepo, repositoryWith, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TREE = monorepo(
  { app: {}, lib: { scripts: { test: 'jest' } } },
  {
    'packages/lib/src/index.ts': 'export const a = 1;',
    'packages/lib/src/a.test.ts': "import { a } from '.';",
    'packages/app/src/index.ts': "import { a } from 'lib';",
  },
);

const hook = (input, ...args) =>
  run('/', [process.execPath, CTX, 'hook', ...args], {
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

test('a further edit builds no graph, until one takes an export away', () => {
  const [root, path] = [folderWith(TREE), 'packages/lib/src/index.ts'];
  const after = (text) => {
    write(root, { [path]: text });
    return hook(edit(root, path)).stdout;
  };
  expect(after('export const a = 1;')).toContain('has risk');
  rmSync(join(root, '.ctx/stamps.cache'), { force: true });
  expect(after("import 'x';\nexport const a = 2, b = 1;")).toBe('');
  expect(readdirSync(join(root, '.ctx')).join()).not.toContain('stamps');
  expect(after('export const b = 1;')).toContain('does not export a now');
  expect(readdirSync(join(root, '.ctx')).join()).toContain('stamps');
});

test('an edit gets its users and tests', () => {
  const { hookSpecificOutput } = JSON.parse(
    hook(edit(folderWith(TREE), 'packages/lib/src/index.ts')).stdout,
  );
  expect(hookSpecificOutput.additionalContext.split('\n')).toEqual([
    'packages/lib/src/index.ts has risk medium (used by 1 file in another project).',
    'Likely to change too: packages/app/src/index.ts (uses a).',
    'It is used by 1 file: packages/app/src/index.ts.',
    'Other projects that use it: app.',
    'Its own tests: packages/lib/src/a.test.ts.',
    'The command for the first of them: npm run test -w lib -- src/a.test.ts',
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

const LIB = 'packages/lib/src/index.ts';
const RULES = { 'AGENTS.md': 'ROOT-RULE\n', 'packages/lib/AGENTS.md': 'LIB-RULE\n' };
const start = (cwd, source = 'startup') => ({
  cwd,
  session_id: '1',
  hook_event_name: 'SessionStart',
  source,
});

test.each([
  ['claude', false, (cwd) => edit(cwd, LIB)],
  ['claude', true, (cwd) => edit(cwd, LIB, 'Write')],
  [
    'codex',
    true,
    (cwd) => ({
      ...edit(cwd, LIB, 'apply_patch'),
      tool_input: { command: `*** Begin Patch\n*** Update File: ${LIB}\n*** End Patch` },
    }),
  ],
  ['gemini', true, (cwd) => ({ ...edit(cwd, LIB, 'replace'), hook_event_name: 'AfterTool' })],
  [
    'opencode',
    false,
    (cwd) => ({
      cwd,
      session_id: '1',
      tool: 'edit',
      args: { filePath: join(cwd, LIB) },
      read: [join(cwd, LIB)],
    }),
  ],
  [
    'cursor',
    false,
    (cwd) => ({
      workspace_roots: [cwd],
      conversation_id: '1',
      hook_event_name: 'postToolUse',
      tool_name: 'Write',
      tool_input: { file_path: join(cwd, LIB) },
    }),
  ],
  [
    'copilot',
    true,
    (cwd) => ({
      cwd,
      sessionId: '1',
      toolName: 'edit',
      toolArgs: JSON.stringify({ path: join(cwd, LIB) }),
    }),
  ],
])("%s gets an edit's note once; the package's rules too: %s", (agent, getsRules, eventIn) => {
  const event = eventIn(folderWith({ ...TREE, ...RULES }));
  const { stdout } = hook(event, '--agent', agent);
  expect([stdout.includes('has risk medium'), stdout.includes('LIB-RULE')]).toEqual([
    true,
    getsRules,
  ]);
  expect(hook(event, '--agent', agent).stdout).toBe('');
});

test('Claude gets the root rules only where it misses them, and all anew after a compaction', () => {
  const root = folderWith({ ...TREE, ...RULES, 'CLAUDE.md': '' });
  ctx(root, 'index');
  expect(hook(start(root)).stdout).toBe('');
  expect(
    hook({
      ...start(root),
      hook_event_name: 'SubagentStart',
      agent_id: 'a',
      agent_type: 'general-purpose',
    }).stdout,
  ).toBe('');
  const inPackage = hook(start(join(root, 'packages/lib'))).stdout;
  expect([inPackage.includes('ROOT-RULE'), inPackage.includes('LIB-RULE')]).toEqual([true, false]);
  hook(edit(root, LIB));
  hook(start(root, 'compact'));
  expect(hook(edit(root, LIB)).stdout).toContain('has risk');
});

test('rules too long for the hook are cut, and it says where the rest is', () => {
  const root = folderWith({ ...TREE, 'AGENTS.md': 'A rule.\n'.repeat(2000), 'CLAUDE.md': '' });
  ctx(root, 'index');
  const { additionalContext } = JSON.parse(
    hook(start(join(root, 'packages/lib'))).stdout,
  ).hookSpecificOutput;
  expect([
    additionalContext.length < 10_000,
    additionalContext.endsWith('is in AGENTS.md.'),
  ]).toEqual([true, true]);
});

test.each(["export * from './a';", "export { a } from './a';"])(
  'a name that is gone behind %j is named with its importers, once',
  (barrel) => {
    const root = repositoryWith({
      ...TREE,
      [LIB]: barrel,
      'packages/lib/src/a.ts': 'export const a = 1;',
    });
    const event = edit(root, 'packages/lib/src/a.ts');
    expect(hook(event).stdout).not.toContain('does not export');
    write(root, { 'packages/lib/src/a.ts': 'export const b = 1;' });
    expect(hook(event).stdout).toMatch(/a.ts does not export a now.*packages\/app\/src\/index.ts/);
    expect(hook(event).stdout).toBe('');
  },
);

test('an export that came and went within the session is missed behind a barrel too', () => {
  const root = repositoryWith({ ...TREE, [LIB]: "export * from './a';" });
  const after = (path, text) => {
    write(root, { [path]: text });
    return hook(edit(root, path)).stdout;
  };
  after('packages/lib/src/a.ts', 'export const a = 1, team = 2;');
  after('packages/app/src/index.ts', "import { team } from 'lib';");
  expect(after('packages/lib/src/a.ts', 'export const a = 1;')).toContain(
    'does not export team now',
  );
});

test('a deleted file is named with its importers', () => {
  const root = folderWith({ ...TREE, 'packages/app/src/b.ts': "import './gone';" });
  const event = {
    ...edit(root, '', 'apply_patch'),
    tool_input: { command: '*** Delete File: packages/app/src/gone.ts' },
  };
  expect(hook(event, '--agent', 'codex').stdout).toContain(
    'gone.ts is gone, and is still imported by 1 file',
  );
});

test('a broken re-export is named too, and so is who took a name from a deleted file', () => {
  const root = repositoryWith({
    ...TREE,
    [LIB]: "export * from './a';",
    'packages/lib/src/a.ts': 'export const a = 1, passed = 2;',
    'packages/app/src/api.ts': "export { passed } from 'lib';",
  });
  const event = edit(root, 'packages/lib/src/a.ts');
  write(root, { 'packages/lib/src/a.ts': 'export const a = 1;' });
  expect(hook(event).stdout).toMatch(/does not export passed now.*app\/src\/api.ts/);
  write(root, { 'packages/lib/src/a.ts': null });
  expect(hook(event).stdout).toMatch(/is gone.*lib\/src\/index.ts.*app\/src\/index.ts/);
});
