import {
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const RULES = '# Rules\n\nBe brief.\n\n## billing\n\nRound once.\n';

test('migrate moves a section, keeps the original, and report shows where it is loaded', () => {
  const root = folderWith(
    monorepo(
      { billing: {}, web: {} },
      { 'CLAUDE.md': RULES, 'packages/billing/rules.agents.md': 'Older.\n' },
    ),
  );
  const before = snapshot(root);
  expect(ctx(root, 'migrate', '--dry-run').stdout).toContain(
    'packages/billing/rules-2.agents.md (24 bytes in 3 lines): billing',
  );
  expect(snapshot(root)).toEqual(before);

  expect(ctx(root, 'migrate').stdout).toContain(
    'CLAUDE.md: 44 bytes in 7 lines before, 20 bytes in 3 lines after.',
  );
  expect(read(root, 'CLAUDE.md.before-ctx')).toBe(RULES);
  expect(ctx(root, 'migrate').stdout).toContain('No section is plainly about one project');

  const claudeReads = (folder) =>
    JSON.parse(ctx(root, 'report', folder, '--json', '--print').stdout)
      .agents[1].files.map(({ text }) => text)
      .join('');
  expect(claudeReads('packages/billing')).toMatch(/Be brief[^]*Round once/);
  expect(claudeReads('packages/web')).not.toContain('Round once');
  expect(ctx(root, 'report').stdout).toMatch(/^Codex: \d+ bytes.*\n {2}1\. AGENTS\.md/);
});

const TWO = `${RULES}\n## web\n\nEscape [output](packages/web/out.md).\n`;

test.each([
  ['a .gitignore', { 'packages/billing/.gitignore': '*.agents.md\n' }],
  ["git's private list", { '.git/info/exclude': 'packages/billing/rules*\n' }],
  ['exclude.files', { 'ctx.config.yaml': "exclude: { files: ['packages/billing/*.md'] }\n" }],
  ['agents-md.config', { 'agents-md.config.mjs': "export default { exclude: ['**/billing'] };" }],
  ['a damaged marker', { 'packages/billing/AGENTS.md': '<!-- ctx:begin -->\n' }],
  ['a link that leads out', { 'packages/billing/AGENTS.md': linkTo('../../../out.md') }],
])('a section stays where %s would keep it from every document', (_, tree) => {
  const root = repositoryWith(monorepo({ billing: {}, web: {} }, { 'AGENTS.md': TWO }));
  write(root, tree);
  for (const args of [['--dry-run'], []])
    expect(ctx(root, 'migrate', ...args).stdout).toMatch(/Stays, .* packages\/billing: billing/);
  expect(read(root, 'AGENTS.md')).toContain('Round once.');
  expect(read(root, 'packages/web/AGENTS.md')).toContain('Escape [output](out.md).');
  expect(Object.keys(snapshot(root, /\.agents\.md$/))).toEqual(['packages/web/rules.agents.md']);
});

test('a second file that cannot be read stops it before the first is split', () => {
  const latin = Buffer.from('caf\xe9\n', 'latin1');
  const root = repositoryWith(
    monorepo({ billing: {} }, { 'AGENTS.md': RULES, 'CLAUDE.md': latin }),
  );
  expect([ctx(root, 'migrate').status, git(root, 'status', '--porcelain')]).toEqual([2, '']);
});

test("it finishes an interrupted run, and takes no other file's name", () => {
  const root = folderWith(
    monorepo(
      { billing: {}, web: {} },
      {
        'AGENTS.md': `\ufeff${TWO}`,
        'AGENTS.md.before-ctx': 'An older backup.\n',
        'AGENTS.md.before-ctx-2': `\ufeff${TWO}`,
        'packages/billing/rules.agents.md': '## billing\n\nRound once.\n',
        'packages/web/rules.agents.md': linkTo('gone.md'),
      },
    ),
  );
  expect(ctx(root, 'migrate').status).toBe(0);
  expect(Object.keys(snapshot(root, /before-ctx|rules|gone/))).toEqual([
    'AGENTS.md.before-ctx',
    'AGENTS.md.before-ctx-2',
    'packages/billing/rules.agents.md',
    'packages/web/rules-2.agents.md',
  ]);
  expect(read(root, 'AGENTS.md.before-ctx')).toBe('An older backup.\n');
  expect(read(root, 'AGENTS.md')).toMatch(/^\ufeff# Rules\n\nBe brief.\n\n+<!-- ctx:begin/);
});

test('it writes the documents that a run was killed before', () => {
  const tree = { 'AGENTS.md': 'Be brief.\n', 'AGENTS.md.before-ctx': RULES };
  const root = folderWith(monorepo({ billing: {} }, tree));
  ctx(root, 'migrate');
  expect(read(root, 'AGENTS.md')).toContain('<!-- ctx:begin -->');
});
