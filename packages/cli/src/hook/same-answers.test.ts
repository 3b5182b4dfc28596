import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editOf, Machine } from './__tests__/servers';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const ROUNDS = Number(process.env.FUZZ_RUNS ?? 1);

const HUB = 'packages/lib/src/index.ts';
const user = (id) => `packages/app/src/user${id}.ts`;
const hub = (names, body = '') =>
  `${names.map((name) => `export const ${name} = 1;\n`).join('')}${body}`;
const TREE = monorepo(
  { app: {}, lib: { scripts: { test: 'vitest' } } },
  {
    [HUB]: hub(['a', 'b']),
    'packages/lib/src/index.test.ts': "import { a } from '.';",
    'packages/lib/src/other.ts': hub(['a', 'b']),
    ...Object.fromEntries([0, 1, 2].map((id) => [user(id), "import { a, b } from 'lib';"])),
  },
);

/** Each changes a workspace by a random number, and returns the file that the hook hears of. */
const CHANGES = {
  body: (root, n) => edit(root, HUB, hub(['a', 'b'], `console.log(${n});`)),
  exportAdded: (root, n) => edit(root, HUB, hub(['a', 'b', `c${n}`])),
  exportRemoved: (root, n) => edit(root, HUB, hub([n % 2 ? 'a' : 'b'])),
  importAdded: (root, n) => edit(root, user(n % 3), `import { a } from '../../lib/src'; // ${n}`),
  importRemoved: (root, n) => edit(root, user(n % 3), ''),
  newFile: (root, n) => edit(root, `packages/app/src/new${n}/a.ts`, "import { a } from 'lib';"),
  deletedFile(root, n) {
    rmSync(join(root, user(n % 3)), { force: true });
    return user(n % 3);
  },
  manifest: (root, n) =>
    edit(root, 'packages/lib/package.json', {
      name: 'lib',
      main: n % 2 ? 'src/index.ts' : 'src/other.ts',
      scripts: { test: n % 3 ? 'jest' : 'vitest' },
    }),
  ignoreFile: (root, n) => edit(root, '.gitignore', n % 3 ? 'new*/' : ''),
  branchSwitch(root) {
    commitAll(root);
    git(root, 'switch', git(root, 'branch', '--show-current') === 'main' ? 'other' : 'main');
    return HUB;
  },
};
/** What befalls the server before the hook. Both kills come with news for the session. */
const FATES = { killed: 'exportRemoved', killedInReply: 'exportRemoved' };

function edit(root, path, content) {
  write(root, { [path]: content });
  return path;
}

function removeAllButSessions(root) {
  write(root, { '.ctx/any.cache': '' });
  for (const name of readdirSync(join(root, '.ctx')))
    if (/^(?!session-).*\.cache$/.test(name)) rmSync(join(root, '.ctx', name));
}

test('served, warm and cold answers are equal after edits, branch switches and kills', async () => {
  const roots = [0, 1, 2].map(() => repositoryWith(TREE));
  const [served, , cold] = roots;
  for (const root of roots) git(root, 'branch', 'other');
  const machine = new Machine();
  let server = await machine.serve(served);

  const kinds = [...Object.keys(CHANGES), ...Object.keys(FATES), 'branchSwitch'];
  const order = fc.shuffledSubarray(kinds, { minLength: kinds.length });
  const steps = fc.sample(order, { seed: SEED, numRuns: ROUNDS }).flat();
  const numbers = fc.sample(fc.noBias(fc.nat(999)), { seed: SEED, numRuns: steps.length });
  const distinct = new Set();

  const compare = async (where, path, session, answerer) => {
    removeAllButSessions(cold);
    const answers = await Promise.all(
      roots.map((root) => machine.hook(editOf(root, path, session))),
    );
    const { stdout } = answers[2];
    expect(answers, where).toMatchObject([
      { stdout, server: answerer },
      { stdout, server: undefined },
      { stderr: '' },
    ]);
    distinct.add(stdout);
    return stdout;
  };

  for (const [index, step] of steps.entries()) {
    const where = `seed ${SEED}: ${steps.slice(0, index + 1).join(', ')}`;
    const [path] = roots.map((root) => CHANGES[FATES[step] ?? step](root, numbers[index]));
    if (!(step in FATES)) {
      await compare(where, path, `session ${index >> 2}`, server.child.pid);
      // Without a session all is said again, so this shows a stale graph whatever was edited.
      if (path !== HUB) await compare(where, HUB, undefined, server.child.pid);
      continue;
    }
    server.child.kill('SIGKILL');
    await server.ended;
    if (step === 'killedInReply')
      server = await machine.serve(served, ['mcp'], { diesInReply: true });
    expect(await compare(where, path, `kill ${index}`, undefined)).toContain('has risk');
    expect(await server.ended).toEqual([null, 'SIGKILL']);
    server = await machine.serve(served);
    expect(await compare(where, path, `kill ${index}`, server.child.pid)).toBe('');
  }
  expect(distinct.size).toBeGreaterThan(6);
});
