import { expect, test } from 'vitest';
import { moveLinks } from './prose';

test.each([
  ['@docs/g.md', '@../../docs/g.md'],
  [
    'See @README.md, @package.json and @./a.ts.',
    'See @../../README.md, @../../package.json and @../../a.ts.',
  ],
  ['@packages/web/a.md', '@a.md'],
])('the import in %j works from a project', (text, expected) => {
  expect(moveLinks(text, '.', 'packages/web')).toBe(expected);
});

test.each([
  '@scope/name, @scope/name.js, @tsconfig/node20/tsconfig.json, @alice, @org/team, a@b.md',
  '`see @docs/g.md`\n\n```\n@docs/g.md\n```',
  '@~/own.md @/etc/a.md',
])('%j is left alone', (text) => {
  expect(moveLinks(text, '.', 'packages/web')).toBe(text);
});

test.each(['packages/web', 'my apps/web'])(
  'an import from %s survives the way over the root',
  (folder) => {
    const text = '@./a.ts and @b.md';
    expect(moveLinks(moveLinks(text, folder, '.'), '.', folder)).toBe(text);
  },
);
