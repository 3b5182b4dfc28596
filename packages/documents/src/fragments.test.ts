import { documents, folderWith, linkTo, monorepo, read, write } from '@ctxgraph/testing';
import { compose, loadConfig } from 'agents-md';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { documentsOf, index } from './__tests__/indexing';

const workspace = (tree) =>
  monorepo(
    { api: {}, ui: { dependencies: { react: '1' } }, web: {} },
    { 'packages/web/project.json': { tags: ['scope:web'] }, 'packages/api/src/a.tsx': '', ...tree },
  );

/** By folder, the words of the form `RULE-…` in each `AGENTS.md`. */
function rulesIn(written) {
  const entries = Object.entries(written)
    .filter(([path]) => path.endsWith('AGENTS.md'))
    .map(([path, text]) => [
      path.replace(/\/?AGENTS.md|packages\//g, '') || '.',
      text.match(/RULE-[\w-]+/g)?.join(' '),
    ]);
  return Object.fromEntries(entries.filter(([, rules]) => rules));
}
const rulesOf = async (tree) => rulesIn(await documentsOf(workspace(tree)));
const when = (condition, text, more = '') => `---\nwhen: ${condition}\n${more}---\n${text}\n`;

describe('the agents-md package', () => {
  const FRAGMENTS = {
    'AGENTS.md': '',
    'packages/ui/AGENTS.md': '',
    'packages/ui/src/deep/AGENTS.md': '',
    'b.agents.md': 'RULE-b\n',
    'a.agents.md': '<!-- agents-md: import=@./parts/one.md, import=parts/gone.md -->\nRULE-a\n',
    'parts/one.md': '<!-- agents-md: import="two.md,three.md" -->\nRULE-one',
    'parts/two.md': 'RULE-two',
    'parts/three.md': 'RULE-three',
    'docs/agents-md/x/first.md':
      '<!-- agents-md: priority=5 title="First" -->\n## First\n\nRULE-first',
    'packages/ui/src/near.agents.md': 'RULE-near',
    'packages/ui/src/deep/own.agents.md': 'RULE-deep',
    'packages/ui/up.agents.md': '<!-- agents-md: target=root, priority=-1 -->\nRULE-up',
    'packages/ui/aside.agents.md': '<!-- agents-md: target=../../made/here -->\nRULE-aside',
    'drafts/no.agents.md': 'RULE-draft',
    'skip.agents.md': 'RULE-skipped',
  };
  const config = (more = '') =>
    `export default { exclude: ['drafts/**'], includeFiles: ({ path }) => !path.startsWith('skip'), ${more} };`;

  test.each(['', 'annotateSources: false'])(
    'sends the same text to the same files in the same order {%s}',
    async (more) => {
      const tree = workspace({ ...FRAGMENTS, 'agents-md.config.mjs': config(more) });
      const [theirs, ours] = [folderWith(tree), folderWith(tree)];
      await compose({ ...(await loadConfig(theirs)), cwd: theirs });
      const { warnings } = await index(ours);
      expect(rulesIn(documents(ours))).toEqual(rulesIn(documents(theirs)));
      expect(rulesIn(documents(ours))['.']).toBe(
        'RULE-first RULE-two RULE-three RULE-one RULE-a RULE-b RULE-up',
      );
      expect(warnings).toEqual(['a.agents.md:1: the import parts/gone.md does not exist.']);

      // Its output is replaced, but not what someone added to it.
      write(theirs, { 'AGENTS.md': `${read(theirs, 'AGENTS.md')}My note\n` });
      await index(theirs);
      expect(documents(theirs)).toEqual({
        ...documents(ours),
        'AGENTS.md': `My note\n\n${read(ours, 'AGENTS.md')}`,
      });
      expect((await index(theirs)).changes).toEqual([]);
    },
  );

  test('its config may be TypeScript, and its limits hold', async () => {
    const root = folderWith(
      workspace({
        'agents-md.config.ts':
          "import type { C } from 'agents-md';\nexport default { annotateSources: false, truncate: { atChars: 20 }, limits: { maxSourceChars: 5 } } satisfies C;",
        'a.agents.md': 'RULE-kept\n\n```\nRULE-cut-in-a-fence\n```',
      }),
    );
    expect((await index(root)).warnings).toEqual([expect.stringContaining('over maxSourceChars')]);
    expect([rulesIn(documents(root)), (await index(root)).changes]).toEqual([
      { '.': 'RULE-kept' },
      [],
    ]);
  });
});

test('rules stand above the facts, with their source, merged headings and working links', async () => {
  const written = await documentsOf(
    workspace({
      'packages/ui/docs/a.agents.md':
        '## Testing\n\nSee [this](./x.md#y), [that](https://a.b/c) and `[code](z)`.\n\n## Style\n\nShort.',
      'packages/ui/z.agents.md':
        '## testing\n\n```md\n<!-- agents-md: target=root -->\n<!-- ctx:end -->\n```',
    }),
  );
  const text = written['packages/ui/AGENTS.md'];
  expect(text.slice(text.indexOf('<!-- source'), text.indexOf('## Before')).split('\n\n')).toEqual([
    '<!-- source: packages/ui/docs/a.agents.md -->',
    '## Testing',
    'See [this](docs/x.md#y), [that](https://a.b/c) and `[code](z)`.',
    '<!-- source: packages/ui/z.agents.md -->',
    '```md\n<!-- agents-md: target=root -->\n<!-- ctx:end -->\n```',
    '<!-- source: packages/ui/docs/a.agents.md -->',
    '## Style',
    'Short.',
    '',
  ]);
  expect(await format(text, { parser: 'markdown' })).toBe(text);
});

test.each([
  [
    'any condition selects',
    { 'r/a.agents.md': when('{ dependencies: [react], tags: ["scope:*"] }', 'RULE-a') },
    { ui: 'RULE-a', web: 'RULE-a' },
  ],
  ['files', { 'a.agents.md': when('{ files: "**/*.tsx" }', 'RULE-a') }, { api: 'RULE-a' }],
  [
    'only projects below it',
    { 'packages/ui/agents-md/a.md': when('{ files: ["*.json"] }', 'RULE-a') },
    { ui: 'RULE-a' },
  ],
  [
    'what all get is in the root',
    { 'a.agents.md': when('{ files: [package.json] }', 'RULE-a') },
    { '.': 'RULE-a' },
  ],
  [
    'a child does not repeat',
    {
      'a.agents.md': '## A\n\nRULE-a',
      'packages/ui/a.agents.md': '## A\n\nRULE-a\n\n## B\n\nRULE-b',
    },
    { '.': 'RULE-a', ui: 'RULE-b' },
  ],
  [
    'the nearer id replaces the farther',
    {
      'a.agents.md': '---\nid: x\n---\nRULE-far',
      'packages/ui/a.agents.md': '---\nid: x\n---\nRULE-near',
    },
    { api: 'RULE-far', ui: 'RULE-near', web: 'RULE-far' },
  ],
  [
    'one id for different projects is no conflict',
    {
      'a.agents.md': when('{ tags: ["scope:web"] }', 'RULE-a', 'id: x\n'),
      'b.agents.md': when('{ dependencies: react }', 'RULE-b', 'id: x\n'),
    },
    { ui: 'RULE-b', web: 'RULE-a' },
  ],
  [
    'shared sets come in order, and local fragments win',
    {
      'ctx.config.yaml': 'extends: ["@org/rules", team]',
      'node_modules/@org/rules/base.agents.md': '<!-- agents-md: import=part.md -->',
      'node_modules/@org/rules/part.md': 'RULE-org',
      'node_modules/@org/rules/x.agents.md': '---\nid: x\n---\nRULE-org-x',
      'node_modules/@org/rules/y.agents.md': '---\nid: y\n---\nRULE-org-y',
      'team/y.agents.md': '---\nid: y\n---\nRULE-team-y',
      'a.agents.md': '---\nid: x\n---\nRULE-local-x',
    },
    { '.': 'RULE-org RULE-team-y RULE-local-x' },
  ],
  [
    "a user's template cannot lose them",
    {
      'ctx.config.yaml': 'templates: t',
      't/AGENTS.md.ejs': 'Mine',
      'packages/ui/a.agents.md': 'RULE-a',
    },
    { ui: 'RULE-a' },
  ],
  ['fixtures hold no fragments', { 'packages/ui/fixtures/a.agents.md': 'RULE-a' }, {}],
])('%s', async (_, tree, expected) => {
  expect(await rulesOf(tree)).toEqual(expected);
});

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['empty front matter', (text) => (text.startsWith('#') ? `---\n---\n${text}` : text)],
])('saved with %s, they give the same bytes', async (_, save) => {
  const tree = {
    'ctx.config.yaml': 'extends:\n  - team\n',
    'team/a.agents.md': when('{ dependencies: [react] }', 'RULE-é\nmore'),
    'b.agents.md': '## B\n\nRULE-b\n',
  };
  const saved = Object.fromEntries(Object.entries(tree).map(([path, text]) => [path, save(text)]));
  expect(await documentsOf(workspace(saved))).toEqual(await documentsOf(workspace(tree)));
});

test.each([
  ['---\nwhen: { tags: [a] }\ntext', 'a.agents.md:1: the front matter is never closed'],
  ['---\nid: a\nwhen: [\n---\n', /a\.agents\.md:\d: not valid YAML/],
  ['---\nwhen:\n  tag: [a]\n---\n', 'a.agents.md:3: unknown condition "tag". Did you mean "tags"?'],
  ['---\nid: a\nwen: { tags: [a] }\n---\n', 'a.agents.md:3: unknown key "wen"'],
  ['---\nwhen:\ntags: [a]\n---\n', 'a.agents.md:3: "tags" belongs under "when"'],
  ['---\nwhen:\n---\n', 'a.agents.md:2: "when" needs at least one'],
  ['---\n---\n<!-- agents-md: target=../x -->', 'a.agents.md:3: the target ../x is outside'],
  [
    '<!-- agents-md: import=/etc/hostname -->',
    'a.agents.md:1: the import /etc/hostname is outside',
  ],
  ['\n<!-- agents-md: import=.env -->', 'a.agents.md:2: the import .env may hold secrets'],
  [
    '<!-- agents-md: import=link.md -->',
    'a.agents.md:1: the import link.md is a folder, is ignored by git, or links to a secret',
  ],
  [
    '<!-- agents-md: import=loop.md -->',
    'loop.md:1: the imports form a cycle: a.agents.md -> loop.md -> a.agents.md.',
  ],
  ['a\n<!-- ctx:end -->', 'a.agents.md:2: a ctx marker'],
  ['a\n\n```\nb', 'a.agents.md:3: this code fence is never closed'],
  [Buffer.from('a\ncafé', 'latin1'), 'a.agents.md:2: this is not UTF-8'],
  ['---\nid: taken\n---\n', 'a.agents.md and b.agents.md have the id "taken"'],
])('%j is an error', async (text, message) => {
  const others = {
    '.env': 'x',
    'link.md': linkTo('.env'),
    'loop.md': '<!-- agents-md: import=a.agents.md -->',
    'b.agents.md': '---\nid: taken\n---\n',
  };
  await expect(rulesOf({ ...others, 'a.agents.md': text })).rejects.toThrow(message);
});

test('a shared set that is not installed is an error, not fewer rules', async () => {
  await expect(rulesOf({ 'ctx.config.yaml': 'extends: ["@org/rules"]' })).rejects.toThrow(
    'neither a folder here nor an installed package',
  );
});

test("merged text does not fall under another fragment's subheading", async () => {
  const written = await documentsOf(
    workspace({
      'a.agents.md': '## Style\n\nShort.\n\n### Legacy code only\n\nUse var.\n\n#### Old\n\nKeep.',
      'b.agents.md': '## Style\n\nUse tabs.\n\n#### Width\n\nFour.',
    }),
  );
  expect(written['AGENTS.md'].replace(/<!-- source.*\n\n/g, '')).toContain(
    '## Style\n\nShort.\n\nUse tabs.\n\n#### Width\n\nFour.\n\n### Legacy code only\n\nUse var.\n\n#### Old\n\nKeep.',
  );
});

test('a directive in front matter is pointed out', async () => {
  const { warnings } = await index(
    folderWith(workspace({ 'packages/ui/a.agents.md': '---\ntarget: root\n---\nA rule.' })),
  );
  expect(warnings).toEqual([
    expect.stringContaining('a.agents.md:2: "target" has no effect in front matter'),
  ]);
});
