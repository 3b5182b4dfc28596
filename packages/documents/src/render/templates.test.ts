import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

const SHOP = monorepo({
  billing: { name: '@acme/billing' },
  admin: { dependencies: { '@acme/billing': '*' } },
});
const withTemplate = (text) => ({
  ...SHOP,
  'ctx.config.yaml': 'templates: t',
  't/AGENTS.md.ejs': text,
});

test('templates override ours one by one, and escape for Markdown', async () => {
  const written = await documentsOf(withTemplate('<%= project.name %> & <%- project.fanIn %>\r\n'));
  expect(written['packages/billing/AGENTS.md']).toBe(
    '<!-- ctx:begin -->\n\n`@acme/billing` & 1\n\n<!-- ctx:end -->\n',
  );
  expect(written['AGENTS.md']).toContain('# Workspace');
});

test.each([
  ['a\n<%= nope %>', 't/AGENTS.md.ejs:2: the template failed: nope is not defined.'],
  ['<% if ( %>', /^t\/AGENTS.md.ejs: the template failed: [^/]*$/],
  ['<!-- ctx:end -->', 'it writes a ctx marker'],
])('%j is an error', async (text, message) => {
  await expect(documentsOf(withTemplate(text))).rejects.toThrow(message);
});

test('a folder without any is an error', async () => {
  await expect(documentsOf({ ...SHOP, 'ctx.config.yaml': 'templates: packages' })).rejects.toThrow(
    'holds none of AGENTS.md.ejs',
  );
});

test('a template that picks the sections on risk and tests by their headings gets them', async () => {
  const written = await documentsOf({
    ...SHOP,
    'packages/billing/src/index.ts': 'export function pay() {}',
    'ctx.config.yaml': 'templates: t',
    't/INDEX.md.ejs':
      "<% for (const name of ['Modification risk', 'Tests']) { %><%- sections.find((s) => s.heading === name)?.body %>\n<% } %>",
  });
  expect(written['packages/billing/INDEX.md']).toMatch(
    /`src\/index.ts`: unknown.*\n- `src\/index.ts`: No test reaches it/,
  );
});
