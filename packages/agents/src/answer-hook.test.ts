/** The hook's decisions, within this process. `hook.test.ts` starts the command. */

import { join } from 'node:path';
import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { HOOK_CHARACTERS } from './agent/dialects';
import { answerHook } from './hook';

const LIB = 'packages/lib/src/index.ts';
const TREE = monorepo(
  { app: {}, lib: {} },
  { [LIB]: 'export const a = 1;', 'packages/app/src/index.ts': "import { a } from 'lib'; a();" },
);
const START = { hook_event_name: 'SessionStart', session_id: '1', source: 'startup' };
const EDIT = {
  hook_event_name: 'PostToolUse',
  session_id: '1',
  tool_name: 'Edit',
  tool_input: { file_path: LIB },
};

/** The answer, its text, and what each graph that was loaded for it was about. */
async function call(cwd, event, agent) {
  const loads = [];
  const { answer, session } = await answerHook({ event, cwd, agent }, async (folder, about) => {
    loads.push(about ?? 'all');
    return buildGraph(await readWorkspace(folder), { writeCache: false });
  });
  session?.save();
  return { answer, text: (answer?.hookSpecificOutput ?? answer)?.additionalContext, loads };
}

test.each([
  ['resume', false],
  ['compact', true],
  ['clear', true],
])('after a start by %j, all is said again: %s', async (source, isRepeated) => {
  const root = folderWith(TREE);
  const first = [(await call(root, START)).text, (await call(root, EDIT)).text];
  expect(first).toEqual([
    expect.stringMatching(/^# Workspace/),
    expect.stringMatching(/^\S+ has risk/),
  ]);
  const second = [(await call(root, { ...START, source })).text, (await call(root, EDIT)).text];
  expect(second).toEqual(isRepeated ? first : [undefined, undefined]);
});

test.each([
  [{ session_id: '1' }, false],
  [{ sessionId: '1' }, false],
  [{ conversation_id: '1' }, false],
  [{ session_id: '2' }, true],
  [{ session_id: '1', agent_id: 'helper' }, true],
])('the caller %j has a context of its own: %s', async (ids, isOwn) => {
  const root = folderWith(TREE);
  await call(root, EDIT);
  expect((await call(root, { ...EDIT, session_id: undefined, ...ids })).answer !== undefined).toBe(
    isOwn,
  );
});

test.each([
  [
    'a subagent that reads no instructions',
    { hook_event_name: 'SubagentStart', session_id: '1', agent_type: 'Explore' },
  ],
  ['a client without a session', { ...START, session_id: undefined }],
])(
  '%s gets the summary beside documents too, and leaves the session as it is',
  async (_, event) => {
    const root = folderWith({ ...TREE, 'AGENTS.md': '<!-- ctx:begin -->\n<!-- ctx:end -->\n' });
    expect((await call(root, START)).answer).toBeUndefined();
    await call(root, EDIT);
    expect((await call(root, event)).text).toMatch(/^# Workspace/);
    expect((await call(root, EDIT)).answer).toBeUndefined();
  },
);

test('two subagents do not share what they were told', async () => {
  const root = folderWith(TREE);
  await call(root, { ...EDIT, agent_id: 'a' });
  expect((await call(root, { ...EDIT, agent_id: 'b' })).text).toContain('has risk');
});

test('an event is read as that of the named agent, or else of any', async () => {
  const event = { toolName: 'edit', toolArgs: { path: LIB } };
  const [root, answer] = [
    folderWith(TREE),
    { additionalContext: expect.stringContaining('has risk') },
  ];
  expect((await call(root, event, 'copilot')).answer).toEqual(answer);
  expect((await call(root, event)).answer).toEqual(answer);
  expect(await call(root, event, 'claude')).toEqual({ loads: [] });
  expect(await call(root, { hook_event_name: 'Stop' })).toEqual({ loads: [] });
});

test('a further edit loads no graph, until one takes an export away', async () => {
  const root = folderWith(TREE);
  expect((await call(root, EDIT)).loads).toEqual([[LIB]]);
  write(root, { [LIB]: 'export const a = 2, b = 1;' });
  expect(await call(root, EDIT)).toEqual({ loads: [] });
  write(root, { [LIB]: 'export const b = 1;' });
  expect((await call(root, EDIT)).text).toContain('does not export a now');
});

test('in a lane, and not beside one, every edit is held against the whole graph', async () => {
  const root = repositoryWith(TREE);
  const lane = (name, path) => ({
    name,
    path,
    branch: name,
    base: 'main',
    targets: [],
    claims: [],
  });
  const withLanes = (...lanes) => write(root, { '.git/ctx/lanes.json': { version: 1, lanes } });
  withLanes(lane('other', join(root, 'other')));
  expect((await call(root, EDIT)).loads).toEqual([[LIB]]);
  withLanes(lane('other', join(root, 'other')), lane('mine', root));
  expect(await call(root, EDIT)).toMatchObject({
    loads: ['all'],
    text: expect.stringContaining('outside your lane mine'),
  });
});

/** What an edit brings to an agent that loads no rules by itself. */
async function withRules(tree) {
  const event = { toolName: 'edit', toolArgs: { path: 'a/b/c/notes.txt' } };
  return (await call(folderWith({ 'package.json': {}, ...tree }), event, 'copilot')).text;
}

test('an answer is whole up to the limit, and cut at a line beyond it', async () => {
  const head = 'a/AGENTS.md holds these rules:\n\n';
  const rules = (length) => 'A rule.\n'.repeat(1000).padEnd(length - head.length, 'x');
  expect(await withRules({ 'a/AGENTS.md': rules(HOOK_CHARACTERS) })).toBe(
    head + rules(HOOK_CHARACTERS),
  );
  expect(await withRules({ 'a/AGENTS.md': rules(HOOK_CHARACTERS + 1) })).toBe(
    `${head}${'A rule.\n'.repeat(1000)}\nThis is cut here. The rest of the rules is in a/AGENTS.md.`,
  );
});

test('a cut answer fits, and names only the files that it does not give in full', async () => {
  const text = await withRules({
    'a/b/c/AGENTS.md': 'Short.',
    'a/b/AGENTS.md': `${'A rule.\n'.repeat(2000)}A file holds these rules: none.`,
    'a/AGENTS.md': 'Short.',
  });
  expect(text).toMatch(/^a\/b\/c\/AGENTS.md holds these rules:\n\nShort.\n\na\/b\/AGENTS.md holds/);
  expect(text).toMatch(/The rest of the rules is in a\/b\/AGENTS.md, a\/AGENTS.md.$/);
  expect(text.length).toBeLessThanOrEqual(HOOK_CHARACTERS);
});

test.each([
  ['const a = 1; export const b = a;', undefined, false],
  ['const a = 1; export const b = a;', 'export const b = 1;', false],
  ['const a = 1; export { a as b };', 'export const b = 1;', false],
  ['const b = 1; export { b as a };', 'export const b = 1;', true],
  ['export async function a() {}', 'export const b = 1;', true],
])(
  'after %j became %j, the edit is blamed for a missing name: %s',
  async (before, after, isBlamed) => {
    const root = repositoryWith({ ...TREE, [LIB]: before });
    write(root, { [LIB]: after ?? before });
    const { text } = await call(root, EDIT);
    expect(text).toContain(
      isBlamed ? 'does not export a now' : 'does not export a, which is imported',
    );
    expect(text).toContain('imports a, which it does not export');
  },
);
