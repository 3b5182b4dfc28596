import { ctx, CTX, folderWith, monorepo, read, run } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const chain = (length, line) =>
  folderWith(
    monorepo(
      { a: { main: 'f0.ts' }, b: {} },
      {
        ...Object.fromEntries(
          Array.from({ length }, (_, i) => [`packages/a/f${i}.ts`, line(`'./f${i + 1}'`)]),
        ),
        [`packages/a/f${length}.ts`]: 'export const x = 1;\n',
        'packages/b/b.ts': "import { x } from 'a';\nx;\n",
      },
    ),
  );

test('a chain of 3,000 named re-exports is followed to its end', () => {
  const root = chain(3000, (next) => `export { x } from ${next};\n`);
  expect(ctx(root, 'impact', 'packages/a/f3000.ts', '--why', 'packages/b/b.ts').stdout).toContain(
    'packages/b/b.ts uses packages/a/f3000.ts#x',
  );
});

test('too long a chain of stars is refused by name', () => {
  expect(
    ctx(
      chain(2002, (next) => `export * from ${next};\n`),
      'index',
    ),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/packages\/a\/f[01].ts starts a chain of more than 2000/),
  });
});

test('huge instructions and events are refused by name', () => {
  const text = 'See `a/b.ts`.\n'.repeat(80_000);
  expect(ctx(folderWith(monorepo({}, { 'AGENTS.md': text })), 'check').stdout).toMatch(
    /AGENTS.md\n.*unreadable: It has more than a million/,
  );
  const root = folderWith(monorepo({}, { 'a.agents.md': text }));
  expect(ctx(root, 'index').stderr).toContain('a.agents.md: It has more than a million');
  expect(run(root, ['node', CTX, 'hook'], { input: ' '.repeat(33e6) })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('larger than 32 MB'),
  });
});

test('a legacy code page in the config is left out with a warning, and CR ends a line', () => {
  const root = folderWith(
    monorepo(
      { a: { main: 'a.ts' }, b: {} },
      {
        'ctx.config.yaml': Buffer.from(
          'boundaries: [{ from: a, deny: b, reason: Größe }]',
          'latin1',
        ),
        'packages/a/a.ts':
          '/**\r * Adds two numbers.\r * @throws never\r */\rexport function add() {}\r',
      },
    ),
  );
  expect(ctx(root, 'index').stderr).toContain('ctx.config.yaml is not saved as UTF-8');
  const written = read(root, 'packages/a/AGENTS.md') + read(root, 'packages/a/INDEX.md');
  expect(written).toContain('Adds two numbers.');
  expect(written).not.toContain('\uFFFD');
});
