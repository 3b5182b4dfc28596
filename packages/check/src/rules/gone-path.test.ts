import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, folderWith, git, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, places, workspace } from '../__tests__/checking';
import { applyRewrites } from '../reading/rewrite';

const TREE = {
  'packages/lib/src/duty.ts': 'export const rate = 0.2;\n',
  'packages/lib/utils/round.ts': 'export const round = Math.round;\n',
  'packages/ui/utils/paint.ts': 'export const paint = 1;\n',
  'tools/ci/release.sh': 'echo release\n',
  'guides/style.md': '# Style\n',
};
const MOVES = [
  ['packages/lib/src/duty.ts', 'packages/lib/src/rates.ts'],
  ['packages/lib/utils', 'packages/lib/numbers'],
  ['tools', 'scripts'],
  ['guides', 'manual'],
];

/** Each line as it stands, and as `--fix` leaves it. */
const LINES = [
  [
    'Never add a new rate outside `packages/lib/src/duty.ts`, e.g. in tax code.',
    'Never add a new rate outside `packages/lib/src/rates.ts`, e.g. in tax code.',
  ],
  ['Rates are generated into `duty.ts:12`.', 'Rates are generated into `rates.ts:12`.'],
  [
    'See [`duty.ts`](./packages/lib/src/duty.ts#L3).',
    'See [`rates.ts`](./packages/lib/src/rates.ts#L3).',
  ],
  ['Import `packages/lib/src/duty`.', 'Import `packages/lib/src/rates`.'],
  ['Guides are in `guides/`.', 'Guides are in `manual/`.'],
  ['Guides are in the `guides` folder.', 'Guides are in the `manual` folder.'],
  ['@guides/style.md', '@manual/style.md'],
  ['Scripts are in `tools/ci/...`.', 'Scripts are in `scripts/ci/...`.'],
  ['Lint `tools/**/*.sh`.', 'Lint `scripts/**/*.sh`.'],
  ['Größe: **tools/ci/release.sh**.', 'Größe: **scripts/ci/release.sh**.'],
  ['```sh\nsh ./tools/ci/release.sh\n```', '```sh\nsh ./scripts/ci/release.sh\n```'],
  [
    '```\npackages/\n├── lib/\n│   └── utils/\n│       └── round.ts\n└── ui/\n    └── utils/\n```',
    '```\npackages/\n├── lib/\n│   └── numbers/\n│       └── round.ts\n└── ui/\n    └── utils/\n```',
  ],
  ['## `@x/lib`\n\n- `utils/` rounds.', '## `@x/lib`\n\n- `numbers/` rounds.'],
];
const textOf = (side) => `${LINES.map((pair) => pair[side]).join('\n\n')}\n`;

function moved(text, isCommitted = true) {
  const root = repositoryWith(workspace({ ...TREE, 'AGENTS.md': text }));
  for (const [from, to] of MOVES) renameSync(join(root, from), join(root, to));
  if (isCommitted) commitAll(root);
  return root;
}

test.each([true, false])(
  'what was renamed is found and mended, whatever the wording; committed: %s',
  async (isCommitted) => {
    const root = moved(textOf(0), isCommitted);
    const status = git(root, 'status', '--porcelain');
    const findings = await findingsAt(root);
    expect(findings.map(({ severity }) => severity)).toEqual(LINES.map(() => 'error'));
    expect(findings[0].fix).toBe(
      'It is now packages/lib/src/rates.ts; ctx check --fix rewrites this.',
    );
    expect(git(root, 'status', '--porcelain')).toBe(status);
    applyRewrites(root, findings);
    expect(read(root, 'AGENTS.md')).toBe(textOf(1));
    expect(await findingsAt(root)).toEqual([]);
  },
);

test.each([
  ['CRLF and a mark', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text.replace(/[├└│─]/g, ' '), 'latin1')],
])('a file with %s keeps its other bytes', async (_, saved) => {
  const root = moved(saved(textOf(0)));
  applyRewrites(root, await findingsAt(root));
  expect(readFileSync(join(root, 'AGENTS.md'))).toEqual(saved(textOf(1)));
});

test('renames are followed to the end, and history that was read before is read on', async () => {
  const root = moved('Never edit `duty.ts` or `guides/style.md`.');
  await findingsAt(root);
  git(root, 'mv', 'packages/lib/src/rates.ts', 'packages/ui/src/vat.ts');
  git(root, 'rm', '-r', 'manual');
  commitAll(root);
  expect((await findingsAt(root)).map(({ fix }) => fix)).toEqual([
    expect.stringContaining('It is now packages/ui/src/vat.ts'),
    expect.stringMatching(/^It was removed in \w{8}\./),
  ]);
});

test('what may still be true is no error', async () => {
  const root = moved(
    'Helpers are in `utils/`. Run `lint`. Never edit `packages/app/src/schema.ts`.\n',
  );
  write(root, { 'packages/app/src/schema.ts': '', 'lint/a.txt': '', '.eslintrc': '' });
  commitAll(root);
  write(root, {
    'packages/app/src/schema.ts': null,
    lint: null,
    '.eslintrc': null,
    '.gitignore': 'schema.ts\n',
  });
  commitAll(root);
  write(root, {
    'AGENTS.md': `${read(root, 'AGENTS.md')}\nThe \`tools/ci/\` folder was removed.\n\nNever create \`.eslintrc\`.\n`,
  });
  expect((await findingsAt(root)).map(({ line, severity }) => `${line} ${severity}`)).toEqual([
    '3 warning',
    '5 warning',
  ]);
});

test('a sentence that tells of a removal is no error, though it came first', async () => {
  const root = moved('The `guides/` folder has been removed.\n');
  expect((await findingsAt(root)).map(({ severity }) => severity)).toEqual(['warning']);
});

test.each([
  ['Do not create flat files like `packages/lib/src/duty.ts`.', 'warning', 0],
  ['Never add\n`packages/lib/src/duty.ts` again.', 'warning', 0],
  ['Never add rates to `packages/lib/src/duty.ts`.', 'error', 1],
  ['Do not add rates. See `packages/lib/src/duty.ts`.', 'error', 1],
])('a ban on making it is true, and is not rewritten: %s', async (text, severity, rewrites) => {
  const findings = await findingsAt(moved(`${text}\n`));
  expect(findings.map((each) => [each.severity, each.rewrites.length])).toEqual([
    [severity, rewrites],
  ]);
});

test('a shallow clone goes by the wording', async () => {
  const origin = moved('Rates are in `packages/lib/src/duty.ts`.\n\nNever add to `guides/`.\n');
  const root = folderWith({});
  git(root, 'clone', '--quiet', '--depth=1', `file://${origin}`, '.');
  expect(places(await findingsAt(root))).toEqual(['dead-path AGENTS.md:1']);
  git(root, 'fetch', '--quiet', '--unshallow');
  expect(await findingsAt(root)).toHaveLength(2);
});

test("a rule's globs are checked, and a workspace may be a folder of its repository", async () => {
  const tree = workspace({
    ...TREE,
    '.cursor/rules/a.mdc': '---\nglobs:\n  - "guides/**"\n  - *.ts\n---\n',
  });
  const top = repositoryWith(
    Object.fromEntries(Object.entries(tree).map(([path, content]) => [`web/${path}`, content])),
  );
  git(top, 'mv', 'web/guides', 'web/manual');
  commitAll(top);
  expect(await findingsAt(join(top, 'web'))).toMatchObject([
    { rule: 'dead-path', line: 3, rewrites: [{ from: 'guides/', to: 'manual/' }] },
  ]);
});

test('each path that braces stand for is checked, and a reference link once', async () => {
  const root = moved(
    [
      'Helpers are in `packages/{lib,ui}/utils`.',
      'Run `tools/ci/{release,other}.sh`, and edit `packages/lib/src/index.{ts,tsx}`.',
      'See [the rates][r].',
      '[r]: packages/lib/src/duty.ts',
    ].join('\n\n'),
  );
  const findings = await findingsAt(root);
  expect(findings.map(({ line, message, fix }) => `${line}: ${message} ${fix}`)).toEqual([
    '1: packages/lib/utils does not exist. It is now packages/lib/numbers.',
    '3: tools/ci/ does not exist. It is now scripts/ci; ctx check --fix rewrites this.',
    '7: packages/lib/src/duty.ts does not exist. It is now packages/lib/src/rates.ts; ctx check --fix rewrites this.',
  ]);
  expect(applyRewrites(root, findings)).toHaveLength(2);
});

test("a skill's references are held against history alone, and Turborepo's skill is its own", async () => {
  const skill = '---\nname: style\ndescription: A.\n---\n';
  const page = 'See `guides/style.md`, `packages/lib/src/never.ts` and `npm run never`.\n';
  const root = repositoryWith(
    workspace({
      ...TREE,
      '.agents/skills/style/SKILL.md': skill,
      '.agents/skills/style/references/more.md': page,
      '.agents/skills/turborepo/SKILL.md': skill + page,
    }),
  );
  renameSync(join(root, 'guides'), join(root, 'manual'));
  expect((await findingsAt(root)).map(({ file, subject }) => [file, subject])).toEqual([
    ['.agents/skills/style/references/more.md', 'guides/style.md'],
  ]);
});

test('a bare name that was written after the rename is never rewritten', async () => {
  const root = moved('');
  write(root, { 'AGENTS.md': '- Names that are NOT allowed: `duty.ts`\n' });
  commitAll(root);
  expect(await findingsAt(root)).toMatchObject([{ severity: 'warning', rewrites: [] }]);
});

test('a ban, or a name of many files, is not rewritten once the files have obeyed it', async () => {
  const root = repositoryWith(
    workspace({
      'packages/lib/src/queries.ts': 'export const a = 1;\n',
      'packages/ui/src/queries.ts': 'export const b = 2;\n',
      'packages/ui/src/hooks.ts': 'export const c = 3;\n',
      'AGENTS.md':
        'We rejected `queries.ts`.\n\nNOT allowed: `hooks.ts`\n\nHave no separate `hooks.ts`.\n',
    }),
  );
  for (const path of ['lib/src/queries', 'ui/src/queries', 'ui/src/hooks'])
    git(root, 'mv', `packages/${path}.ts`, `packages/${path}-new.ts`);
  commitAll(root);
  const untouched = { severity: 'warning', rewrites: [] };
  expect(await findingsAt(root)).toMatchObject([untouched, untouched, untouched]);
});
