import { expect, test } from 'vitest';
import { notSpokenOf } from './spoken-of';

const ROOT = ['pnpm install', 'pnpm run build', 'npx nx run-many -t test'];
const PROJECT = [
  'pnpm --filter web run test',
  'pnpm --filter web run test a.test.ts',
  'npx nx build web',
];

test.each([
  [ROOT, 'Never run `pnpm build`; it is slow.', [1]],
  [ROOT, '```sh\nnpm install\nyarn test  # all\n```', [0, 2]],
  [ROOT, 'Use `pnpm build:docs`, or `pnpm --filter web test`. We build often.', []],
  [
    ROOT,
    '<!-- nx configuration start-->\n`pnpm nx build`, `npm test`\n<!-- nx configuration end-->',
    [],
  ],
  [ROOT, '<!-- ctx:begin -->\n- Build: `pnpm run build`\n<!-- ctx:end -->', []],
  [PROJECT, 'Run `npm test`, and `nx run web:build`.', [0, 2]],
  [PROJECT, 'One file: `pnpm test src/b.test.ts`', [1]],
])('of %j, the notes %j speak of %j', (lines, notes, spoken) => {
  const commands = lines.map((command) => ({ label: '', command }));
  expect(notSpokenOf(commands, notes)).toEqual(commands.filter((_, i) => !spoken.includes(i)));
});
