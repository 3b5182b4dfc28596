import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  CTX,
  ctx,
  folderWith,
  read,
  REPOSITORY,
  run,
  succeed,
  write,
} from '@ctxgraph/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolders } from '../installs';
import { drawProgram } from './program';
import { ask, askAfter, installRunners, SETUPS, tests, workspaceWith } from './workspaces';

const scratch = scratchFolders();
let installed;
beforeAll(() => {
  installed = installRunners(scratch());
});

function recorded(script, tree, expected) {
  const root = workspaceWith(installed, script, tree);
  const { stderr, stdout } = tests(root, ['--record']);
  expect(stderr, stdout).toContain(`Recorded ${expected} test file`);
  return root;
}

test.each(Object.entries(SETUPS).map(([name, setup], seed) => [name, setup, seed + 1]))(
  'selects exactly the tests that run a function: %s',
  (_, { script, head, tree }, seed) => {
    const program = drawProgram(seed, head);
    const root = recorded(script, { ...program.tree, ...tree }, 4);

    const selected = program.functions.map(
      ({ path, mark }) => askAfter(root, path, mark, 'edit').selected,
    );

    expect(selected).toEqual(program.functions.map(({ runBy }) => runBy));
  },
);

const NODE = "const { it } = require('node:test');\n";
const testOf = (body, head = NODE) =>
  `${head}const m = require('../src/m.js');\nit('runs', ${body});\n`;
const MODULE = `const RATE = 1;
exports.a = function (size) { return 'in a'; };
exports.b = function () { return 'in b'; };
exports.idle = () => {
  return [].map(() => 'in idle');
};
`;
const SMALL = {
  'src/m.js': MODULE,
  'test/a.test.js': testOf('() => { m.a(); }'),
  'test/b.test.js': testOf('() => { m.b(); }'),
};

describe.each([
  ['node --test', 'node --test', NODE],
  ['Jest', 'jest --runInBand', ''],
  ['Mocha', 'mocha', ''],
  ['Vitest', 'vitest run --globals', ''],
])('under %s', (_, script, head) => {
  test('falls back to the graph for a test that is not proven, and sees children and computed names', () => {
    const of = (body) => testOf(body, head);
    const root = workspaceWith(installed, script, {
      'src/m.js': MODULE,
      'src/plugin-x.js': "exports.run = () => { return 'in plugin'; };\n",
      'src/load.js': "exports.load = (path) => require(Buffer.from(path, 'hex').toString());\n",
      'src/cli.js': "require('./m.js').b();\n",
      'test/a.test.js': of('() => { m.a(); }'),
      'test/idle.test.js': of('() => {}'),
      'test/child.test.js': of(
        "() => { require('child_process').execFileSync(process.execPath, [['src', 'cli'].join('/')], { env: {} }); }",
      ),
      'test/computed.test.js': `${head}const { load } = require('../src/load.js');
        it('runs', () => { load('${Buffer.from('./plugin-x.js').toString('hex')}').run(); });`,
      'test/failing.test.js': of("() => { throw Error('no'); }"),
      'test/skipped.test.js': of('() => {}').replace('it(', 'it.skip('),
      'test/partly.test.js': `${of('() => {}')}(process.env.SLOW ? it : it.skip)('slow', () => { m.b(); });\n`,
      'test/postponed.test.js': `${of('() => {}')}it.skip('later', () => { m.b(); });\n`,
    });

    const { status, stderr } = tests(root, ['--record']);

    expect(stderr).toContain('Not recorded, since it failed: test/failing.test.js');
    expect(stderr).toContain('Not recorded, since it was skipped: test/skipped.test.js');
    expect(stderr).toContain('Recorded 5 test files. .ctx/tests.record now holds 5.');
    expect(status).toBe(1);
    write(root, { 'test/new.test.js': of('() => {}') });
    commitAll(root);
    const unproven = ['failing', 'new', 'partly', 'skipped'];
    expect(askAfter(root, 'src/m.js', 'in a', 'edit').selected).toEqual(['a', ...unproven]);
    expect(askAfter(root, 'src/m.js', 'in b', 'edit').selected).toEqual(['child', ...unproven]);
    expect(askAfter(root, 'src/plugin-x.js', 'in plugin', 'edit').selected).toEqual(['computed']);
  });
});

describe('a selection by the record', () => {
  test('says how much it spared, and that no test runs a function', () => {
    const root = recorded('node --test', SMALL, 2);

    const [inA, idle] = ['in a', 'in idle'].map((text) => askAfter(root, 'src/m.js', text, 'edit'));

    expect(inA.notes).toContain(
      'The record spared 1 of the 2 test files that the graph selects. It is out of date for 0 of its 2 test files.',
    );
    expect(inA.notes).not.toContain('No test runs');
    expect(idle.selected).toEqual([]);
    expect(idle.notes).toContain('No test runs a function in idle (line 5) in src/m.js.');
    expect(idle.notes).not.toContain('reaches');
    expect(ask(root, 'src/m.js').selected).toEqual(['a', 'b']);
  });

  test('falls back for an edit outside a body, and for a file that no longer parses', () => {
    const root = recorded('node --test', SMALL, 2);

    for (const [from, to] of [
      ['RATE = 1', 'RATE = 2'],
      ['(size)', '(size = 1)'],
      ["'in a';", "'in a' {"],
      ['const RATE', '// A comment.\nconst RATE'],
    ])
      expect(askAfter(root, 'src/m.js', from, to).selected, to).toEqual(['a', 'b']);
    const swapped = MODULE.replace('in a', 'in x').replace('in b', 'in a').replace('in x', 'in b');
    expect(askAfter(root, 'src/m.js', MODULE, swapped).selected).toEqual(['a', 'b']);
  });

  test('falls back for data, a config and a dependency, as the graph selects them', () => {
    const tree = {
      ...SMALL,
      'data.json': '[1]',
      'tsconfig.json': '{"x":1}',
      'package-lock.json': '{"x":1}',
    };
    const root = recorded('node --test', tree, 2);

    for (const path of ['data.json', 'tsconfig.json', 'package-lock.json']) {
      write(root, { [path]: tree[path].replace('1', '2') });
      const byGraph = JSON.parse(tests(root, ['--base', 'HEAD', '--json']).stdout).targets[0].tests;
      expect(ask(root).selected.map((name) => `test/${name}.test.js`)).toEqual(byGraph.sort());
      write(root, { [path]: tree[path] });
    }
  });

  test('grows wider with age, by content and not by lines', () => {
    const root = recorded(
      'node --test',
      {
        ...SMALL,
        'package-lock.json': '{"x":1}',
        'cases/one.txt': '1',
        'test/reads.test.js': testOf("() => { require('fs').readFileSync('cases/one.txt'); }"),
        'test/lists.test.js': testOf("() => { require('fs').readdirSync('cases'); }"),
      },
      4,
    );
    const afterCommit = (tree) => {
      write(root, tree);
      commitAll(root);
      return askAfter(root, 'src/m.js', 'in a', 'edit');
    };

    const moved =
      `// Moves every line.\n\n${MODULE.replace("'in b';", "'in b'; // Why.\n")}`.replace(
        '\n\n',
        '\n',
      );
    expect(afterCommit({ 'src/m.js': moved.replace('// Why.\n', '/* Why. */') }).selected).toEqual([
      'a',
    ]);
    const calling = afterCommit({ 'src/m.js': MODULE.replace("'in b'", 'exports.a()') });
    expect(calling.selected).toEqual(['a', 'b']);
    expect(calling.notes).toContain('It is out of date for 1 of its 4 test files.');
    expect(afterCommit({ 'cases/one.txt': '2' }).selected).toEqual(['a', 'b', 'reads']);
    expect(afterCommit({ 'cases/two.txt': '2' }).selected).toEqual(['a', 'b', 'lists', 'reads']);
    expect(
      afterCommit({ 'src/m.js': MODULE, 'cases/one.txt': '1', 'cases/two.txt': null }).selected,
    ).toEqual(['a']);
    expect(afterCommit({ 'test/b.test.js': testOf('() => { m.a(); }') }).selected).toEqual([
      'a',
      'b',
    ]);
    expect(afterCommit({ 'package-lock.json': '{"x":2}' }).selected).toHaveLength(4);
  });

  test('keeps a link that only the record knows when its test fails, and claims nothing of that test', () => {
    const hidden = Buffer.from('src/cli.js').toString('hex');
    const root = recorded(
      'node --test',
      {
        'src/m.js': MODULE,
        'src/cli.js': "require('./m.js').b();\n",
        'test/child.test.js': `${NODE}it('runs', () => {
          if (process.env.FAIL) throw Error('no');
          require('child_process').execFileSync('node', [Buffer.from('${hidden}', 'hex').toString()]);
        });`,
      },
      1,
    );

    expect(tests(root, ['--record'], { FAIL: '1' }).stderr).toContain('now holds 0.');

    expect(askAfter(root, 'src/m.js', 'in b', 'edit').selected).toEqual(['child']);
    expect(askAfter(root, 'src/m.js', 'in idle', 'edit').notes).toContain(
      'It cannot tell for 1 test file',
    );
  });

  test('keeps the tests of a runner that cannot be recorded, and claims nothing for them', () => {
    const root = recorded(
      'node --test test/*.test.js',
      {
        ...SMALL,
        'e2e/c.spec.js': testOf('() => {}', "const { test: it } = require('@playwright/test');\n"),
        'playwright.config.js': "module.exports = { testDir: 'e2e' };",
      },
      2,
    );

    const { selected, notes } = askAfter(root, 'src/m.js', 'in idle', 'edit');

    expect(selected).toEqual(['c']);
    expect(notes).toContain('It cannot tell for 1 test file: e2e/c.spec.js.');
    expect(notes).not.toContain('No test runs');
  });

  test.each([
    [
      'jest --runInBand',
      {
        'jest.config.js': "module.exports = { globalSetup: './before.js' };",
        'before.js': "module.exports = () => { require('./src/m.js').idle(); };",
      },
    ],
    [
      'vitest run --globals',
      {
        'vitest.config.mjs': "export default { test: { globalSetup: './before.mjs' } };",
        'before.mjs': "import m from './src/m.js';\nexport default () => { m.idle(); };",
      },
    ],
  ])('spares no test whose global setup may run the function: %s', (script, tree) => {
    const root = recorded(
      script,
      { ...tree, 'src/m.js': MODULE, 'test/a.test.js': testOf('() => { m.a(); }', '') },
      1,
    );

    expect(askAfter(root, 'src/m.js', 'in idle', 'edit').selected).toEqual(['a']);
  });

  test('counts a server that is stopped by a signal, and does not trust one that is killed', () => {
    const stopping = (signal) =>
      testOf(`async () => {
        const child = require('child_process').fork('src/server.js');
        await require('events').once(child, 'message');
        child.kill('${signal}');
        require('assert').equal((await require('events').once(child, 'exit'))[1], '${signal}');
      }`);
    const root = workspaceWith(installed, 'node --test', {
      'src/m.js': MODULE,
      'src/server.js':
        "setInterval(() => { require('./m.js').a(); setImmediate(() => process.send('up')); }, 20);\n",
      'test/stops.test.js': stopping('SIGTERM'),
      'test/kills.test.js': stopping('SIGKILL'),
    });

    const { stderr, status } = tests(root, ['--record']);

    expect(stderr).toMatch(/was killed, or is still running: test\/kills.test.js\n/);
    expect(status).toBe(0);
    expect(askAfter(root, 'src/m.js', 'in a', 'edit').selected).toEqual(['kills', 'stops']);
    expect(askAfter(root, 'src/m.js', 'in b', 'edit').selected).toEqual(['kills']);
  });

  test('follows a build by its map, and spares nothing behind a build without one', () => {
    const source =
      "export function a(): string {\n  return 'in a';\n}\nexport const b = (): string => 'in b';\n";
    const using = (name) =>
      `const lib = require('../../lib');\nit('runs', () => { lib.${name}(); });\n`;
    const root = workspaceWith(installed, '', {
      'package.json': { name: 'root', private: true, workspaces: ['lib', 'app'] },
      'lib/package.json': { name: 'lib', main: 'dist/index.js' },
      'lib/tsconfig.json': {
        compilerOptions: {
          outDir: 'dist',
          rootDir: 'src',
          module: 'commonjs',
          types: [],
          lib: ['es5'],
        },
      },
      'lib/src/index.ts': source,
      'app/package.json': {
        name: 'app',
        scripts: { test: 'jest --runInBand' },
        dependencies: { lib: '*' },
      },
      'app/test/a.test.js': using('a'),
      'app/test/b.test.js': using('b'),
    });
    const afterBuild = (...command) => {
      succeed(join(root, 'lib'), command);
      expect(tests(root, ['--record']).stderr).toContain('Recorded 2 test files');
      return askAfter(root, 'lib/src/index.ts', 'in b', 'edit').selected;
    };
    const esbuild = [
      join(REPOSITORY, 'node_modules/.bin/esbuild'),
      'src/index.ts',
      '--outdir=dist',
      '--format=cjs',
      '--minify',
    ];

    expect(afterBuild(...esbuild)).toEqual(['a', 'b']);
    expect(afterBuild(...esbuild, '--sourcemap')).toEqual(['b']);
    write(root, { 'lib/src/index.ts': source });
    expect(
      afterBuild(join(installed, 'node_modules/.bin/tsc'), '--sourceMap', '--noCheck'),
    ).toEqual(['b']);
    write(root, { 'lib/src/index.ts': source });
    expect(tests(root, ['--record']).stderr).toContain(
      'lib/src/index.ts are out of date from the start',
    );
  });
});

describe('the record', () => {
  test('grows by each run, merges from shards, and holds no absolute path and no source', () => {
    const root = workspaceWith(installed, 'node --test', SMALL);
    const outside = folderWith({});
    const [first, second, joined] = ['1', '2', 'joined'].map((name) =>
      join(outside, 'shards', name),
    );
    const selectedBy = (...files) =>
      askAfter(
        root,
        'src/m.js',
        'in idle',
        'edit',
        ...files.flatMap((file) => ['--record-file', file]),
      ).selected;

    tests(root, ['--record', 'test/a.test.js', '--record-file', first]);
    tests(root, ['--record', 'test/b.test.js', '--record-file', second]);
    write(outside, {
      'shards/joined': [first, first, second]
        .map((file, place) => readFileSync(file, 'utf8').slice(0, place ? undefined : 50))
        .join(''),
    });

    expect([selectedBy(first), selectedBy(first, second), selectedBy(joined)]).toEqual([
      ['b'],
      [],
      [],
    ]);
    expect(tests(root, ['--record', 'test/b.test.js', '--record-file', first]).stderr).toContain(
      'now holds 2.',
    );
    for (const text of [root, 'in a', 'idle', 'RATE'])
      expect(readFileSync(first, 'utf8')).not.toContain(text);

    write(root, { 'test/b.test.js': testOf("() => { if (process.env.FAIL) throw Error('no'); }") });
    commitAll(root);
    tests(root, ['--record', '--record-file', first]);
    tests(root, ['--record', 'test/b.test.js', '--record-file', second], { FAIL: '1' });
    expect([selectedBy(first), selectedBy(second, first)]).toEqual([[], ['b']]);
  });

  test('is passed over with a warning if it is damaged, of another format or missing', () => {
    const root = recorded('node --test', SMALL, 2);
    const text = read(root, '.ctx/tests.record');

    for (const [changed, warning] of [
      [text.slice(0, -20), 'The record .ctx/tests.record is damaged, and is passed over.'],
      [text.replace('test/a', 'test/x'), 'is damaged'],
      [text.replace('"ctxRecord":1', '"ctxRecord":2'), 'is of another format'],
      [null, 'No test is recorded'],
    ]) {
      write(root, { '.ctx/tests.record': changed });
      const { selected, notes } = askAfter(root, 'src/m.js', 'in a', 'edit');
      expect(notes).toContain(warning);
      expect(selected).toEqual(['a', 'b']);
    }
  });

  test("takes the place of no file of the user's, and is no change itself", () => {
    const root = workspaceWith(installed, 'node --test', SMALL);
    write(root, { 'notes.txt': 'mine' });

    const refused = tests(root, ['--record', '--record-file', 'package.json']);
    const { stderr } = tests(root, ['--record', '--record-file', 'notes.txt']);

    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is no record, and git tracks it'),
    });
    expect(stderr).toContain('notes.txt was no record, and is now notes.txt.former.');
    expect(read(root, 'notes.txt.former')).toBe('mine');
    write(root, { 'notes.txt.former': null });
    expect(
      askAfter(root, 'src/m.js', 'in a', 'edit', '--record-file', 'notes.txt').selected,
    ).toEqual(['a']);
  });

  test('without --recorded only puts the tests that ran the code first, and changes no document', () => {
    const root = workspaceWith(installed, 'node --test', {
      'src/m.js': MODULE,
      'src/user.js': "exports.use = () => require('./m.js').a();\n",
      'test/m.test.js': testOf('() => {}'),
      'test/user.test.js': `${NODE}const { use } = require('../src/user.js');\nit('runs', () => { use(); });\n`,
    });
    const listed = () => JSON.parse(tests(root, ['src/m.js', '--json']).stdout).targets[0].tests;
    const event = {
      hook_event_name: 'PostToolUse',
      tool_name: 'Edit',
      tool_input: { file_path: 'src/m.js' },
    };
    const note = () =>
      run(root, [process.execPath, CTX, 'hook'], { input: JSON.stringify(event) }).stdout;
    ctx(root, 'index');
    expect(listed()).toEqual(['test/m.test.js', 'test/user.test.js']);
    expect(tests(root, ['src/m.js'])).toMatchObject({
      stderr: '',
      stdout: expect.not.stringMatching(/record/i),
    });

    tests(root, ['--record']);

    expect(listed()).toEqual(['test/user.test.js', 'test/m.test.js']);
    expect(note()).toContain('likeliest first: test/user.test.js, test/m.test.js');
    write(root, { '.ctx/settled.cache': null });
    expect(ctx(root, 'index', '--check').status).toBe(0);
  });
});
