import { commitAll, ctx, git, monorepo, run, snapshot, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { createRepository, npmInstall, scratchFolders, VERSIONS } from './installs';

const scratch = scratchFolders();

/** Each would make a file called `made` if a shell took it for code. */
const ODD_NAME = `-it's "a" $(touch made).test.js`;
const ODD_BRANCH = `$(touch\${IFS}made)'"`;

const ESM = {
  take: (name, from) => `import { ${name} } from '${from}';\n`,
  give: (name, value) => `export const ${name} = ${value};\n`,
  barrel: "export * from './add.js';\nexport * from './negate.js';\n",
};
const COMMONJS = {
  take: (name, from) => `const { ${name} } = require('${from}');\n`,
  give: (name, value) => `exports.${name} = ${value};\n`,
  barrel: "module.exports = { ...require('./add.js'), ...require('./negate.js') };\n",
};

test.each([
  ['vitest', 'vitest --globals', ESM, { type: 'module' }],
  ['jest', 'jest', COMMONJS, {}],
])(
  '%s fails on a broken function, and skips the unrelated tests',
  (runner, script, { take, give, barrel }, manifest) => {
    const settings = { ...manifest, main: 'src/index.js', scripts: { test: script } };
    const check = (name, expression, value) =>
      `test('${name}', () => expect(${expression}).toBe(${value}));\n`;
    const root = createRepository(
      scratch(),
      monorepo(
        { math: settings, app: settings },
        {
          'packages/math/src/index.js': barrel,
          'packages/math/src/add.js': give('add', '(a, b) => a + b'),
          'packages/math/src/negate.js': give('negate', '(a) => -a'),
          'packages/math/negate.test.js':
            take('negate', './src/index.js') + check('unrelated', 'negate(1)', "'never'"),
          [`packages/app/${ODD_NAME}`]: take('add', 'math') + check('adds up', 'add(1, 2)', 3),
        },
      ),
    );
    npmInstall(root, `${runner}@${VERSIONS[runner]}`);
    commitAll(root);
    git(root, 'branch', ODD_BRANCH);

    write(root, { 'packages/math/src/add.js': give('add', '(a, b) => b + a') });
    expect(ctx(root, 'tests', '--base', ODD_BRANCH, '--run')).toMatchObject({ status: 0 });

    write(root, { 'packages/math/src/add.js': give('add', '(a, b) => a - b') });
    const [command] = JSON.parse(ctx(root, 'tests', '--base', 'HEAD', '--json').stdout).commands;
    for (const { status, stdout, stderr } of [
      ctx(root, 'tests', '--base', 'HEAD', '--run'),
      run(root, ['sh', '-c', command]),
    ]) {
      expect(status).toBe(1);
      expect(stdout + stderr).toContain('adds up');
      expect(stdout + stderr).not.toContain('unrelated');
    }
    expect(snapshot(root, /^made$/)).toEqual({});
  },
);
