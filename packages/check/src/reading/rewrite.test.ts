import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commitAll, read, repositoryWith, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from '../__tests__/checking';
import { applyRewrites } from './rewrite';

const OLD = 'docs/old.md';
const fence = (line, info = 'sh') => `\`\`\`${info}\n${line}\n\`\`\``;

function renamed(tree, to) {
  const root = repositoryWith(workspace({ [OLD]: 'the content\n', ...tree }));
  mkdirSync(dirname(join(root, to)), { recursive: true });
  renameSync(join(root, OLD), join(root, to));
  commitAll(root);
  return root;
}
async function fix(root) {
  return applyRewrites(root, await findingsAt(root));
}

test.each(['docs/$id.md', 'docs/(a) b.md', `docs/it's "x".md`, 'docs/a;b&c\\.md', '-rf.md'])(
  'each command still reads the file when it is renamed to %s',
  async (to) => {
    const commands = [`cat ${OLD}`, `cat "${OLD}"`, `cat '${OLD}'`, `true "x" && cat ./${OLD}`];
    const root = renamed({ 'AGENTS.md': `${fence(commands.join('\n'))}\n\n\`cat ${OLD}\`\n` }, to);
    await fix(root);
    const script = read(root, 'AGENTS.md').replace(/```.*|`/g, '');
    expect(succeed(root, ['sh', '-ec', script])).toBe('the content\n'.repeat(5));
    expect(await findingsAt(root)).toEqual([]);
  },
);

test.each([
  [`[a](${OLD}#top)`, 'docs/a (1) #2 5%.md', '[a](docs/a%20%281%29%20%232%205%25.md#top)'],
  [`[a]\n\n[a]: ${OLD}`, 'docs/a b.md', '[a]\n\n[a]: docs/a%20b.md'],
  [`[${OLD}](${OLD})`, 'docs/[x].md', '[docs/\\[x\\].md](docs/%5Bx%5D.md)'],
  [`See \`${OLD}\`.`, 'docs/$id.md', 'See `docs/$id.md`.'],
  [`See \`${OLD}\`.`, 'docs/a b.md', 'See `docs/a b.md`.'],
  [`@${OLD}`, 'docs/größe.md', '@docs/größe.md'],
  [fence('docs/\n└── old.md', ''), 'docs/$id.md', fence('docs/\n└── $id.md', '')],
])('%j with the new name %s becomes %j', async (text, to, expected) => {
  const root = renamed({ 'AGENTS.md': text }, to);
  await fix(root);
  expect(read(root, 'AGENTS.md')).toBe(expected);
  expect(await findingsAt(root)).toEqual([]);
});

test.each([
  [`See \`${OLD}\`.`, 'docs/a`b.md'],
  [`@${OLD}`, 'docs/a b.md'],
  [`Run cat ${OLD} first.`, 'docs/$id.md'],
  [fence(`cat ${OLD}`), 'docs/a\nb.md'],
  [fence(`sh -c "cat ${OLD}"`), 'docs/$id.md'],
  [fence(`cat <<END\n${OLD}\nEND`), 'docs/$id.md'],
  [fence(`read('${OLD}');`, 'js'), "docs/it's.md"],
  [`---\npaths: [${OLD}]\n---\n`, 'docs/a, b.md'],
])('%j is left to the user when the new name is %j', async (text, to) => {
  const root = renamed({ 'AGENTS.md': text }, to);
  expect(await findingsAt(root)).toMatchObject([
    { rewrites: [], fix: expect.not.stringContaining('--fix') },
  ]);
});

test('a hook gets quotes for the shell, and an argument only the escapes of JSON', async () => {
  const settings = (line, argument) => ({
    '.claude/settings.json': { hooks: { Stop: [{ hooks: [{ type: 'command', command: line }] }] } },
    '.mcp.json': { mcpServers: { a: { command: 'sh', args: [argument] } } },
  });
  const root = renamed(settings(`sh "$CLAUDE_PROJECT_DIR"/${OLD}`, OLD), 'docs/a "b".md');
  await fix(root);
  const expected = settings(`sh "$CLAUDE_PROJECT_DIR"/'docs/a "b".md'`, 'docs/a "b".md');
  for (const [path, value] of Object.entries(expected))
    expect(JSON.parse(read(root, path))).toEqual(value);
});

test.each([
  ['npm run test', 'a;b', "npm run 'a;b'"],
  ['npm test', 'unit', 'npm run unit'],
  ['pnpm test', 'unit', 'pnpm unit'],
  ['pnpm test', 'publish', 'pnpm run publish'],
  ['npm run test', '--all', 'npm run test'],
])('%s with the new name %s becomes %s', async (command, to, expected) => {
  const manifest = (name) => ({
    'package.json': { workspaces: ['packages/*'], scripts: { [name]: 'vitest' } },
  });
  const root = repositoryWith(workspace({ ...manifest('test'), 'AGENTS.md': fence(command) }));
  write(root, manifest(to));
  await fix(root);
  expect(read(root, 'AGENTS.md')).toBe(fence(expected));
});

test('a file that was edited after the check is left as it is', async () => {
  const root = renamed({ 'AGENTS.md': `See \`${OLD}\`.\n` }, 'docs/new.md');
  const findings = await findingsAt(root);
  const edited = `\`${OLD}\` is history.\n`;
  write(root, { 'AGENTS.md': edited });
  expect(applyRewrites(root, findings)).toEqual([expect.stringContaining('it changed')]);
  expect(read(root, 'AGENTS.md')).toBe(edited);
});

test('no UTF-8 is written into a file in a legacy code page', async () => {
  const bytes = Buffer.from(`Maße: \`${OLD}\`.\n`, 'latin1');
  const root = renamed({ 'AGENTS.md': bytes }, 'docs/größe.md');
  expect(await fix(root)).toEqual([expect.stringContaining('Save it as UTF-8')]);
  expect(readFileSync(join(root, 'AGENTS.md'))).toEqual(bytes);
});
