import { expect, test } from 'vitest';
import { found } from '../__tests__/checking';

const adr = (fields, body = '') => `---\n${fields}\n---\n\n# Title\n\n${body}`;

test.each([
  [{ '0001-a.md': adr('supersedes: ADR-0007') }, ['0001-a.md:2']],
  [
    {
      '0001-a.md': adr(
        'status: accepted',
        'See [it](0009-b.md) and `gone/a.ts`, [too](../gone.md).',
      ),
    },
    ['0001-a.md:7'],
  ],
  [
    { '0001-a.md': adr('supersedes: 2'), '0002-b.md': adr('supersedes: [0001-a.md]') },
    ['0001-a.md:2'],
  ],
  [{ '0001-a.md': adr('outranks: [2]'), '0002-b.md': adr('outranks: [1]') }, ['0001-a.md:2']],
  [{ '0001-a.md': adr('status: superseded by 2'), '0002-b.md': adr('supersedes: 1') }, []],
  [{ '0001-a.md': '# A', '001-b.md': '# B' }, ['001-b.md:1']],
  [{ '2020-01-01-a.md': '# A', '2020-01-01-b.md': '# B' }, []],
  [{ '0001-a.md': adr('applies-to: ["@x/lib", "packages/*/src/**", docs, lbi]') }, ['0001-a.md:2']],
  [{ '0001-a.md': adr('status: rejected\napplies-to: gone') }, []],
])('records %j', async (files, expected) => {
  const tree = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`docs/adr/${name}`, text]),
  );
  expect(await found(tree)).toEqual(expected.map((place) => `bad-record docs/adr/${place}`));
});
