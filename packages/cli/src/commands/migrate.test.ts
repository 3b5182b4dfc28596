import { ctx, folderWith, monorepo, read, snapshot } from '@ctxgraph/testing';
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
