import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

test.each([
  ['description', '', ''],
  ['> TODO: description', 'Sends mail.', 'Sends mail. '],
  ['A short description of the package', '', ''],
  ['My Lib', '', ''],
  [undefined, 'Language: English | [Deutsch](de.md)\n\nSends mail.', 'Sends mail. '],
  [undefined, 'Biggest props to Ann for the snippets.', ''],
  [undefined, 'We hate slow checkouts!', ''],
  [undefined, 'Requires Node 20.\n\nSends mail.', 'Sends mail. '],
  [
    '[![CI](b.svg)](c) **Fast** _mail_ for <b>Node</b>, by [us](d)',
    '',
    'Fast mail for Node, by us. ',
  ],
  ['I/O helpers', '', 'I/O helpers. '],
  ['Test helpers', '', 'Test helpers. '],
  ['发送邮件', '', '发送邮件. '],
])('%j with the README %j gives the purpose %j', async (description, readme, purpose) => {
  const written = await documentsOf(
    monorepo(
      { 'my-lib': { description }, b: {} },
      { 'packages/my-lib/README.md': `# A\n\n${readme}\n` },
    ),
  );
  expect(written['packages/my-lib/AGENTS.md']).toContain(`\n${purpose}Part of the`);
});
