import { expect, test } from 'vitest';
import { found } from '../__tests__/checking';

const APP = 'packages/app/src/a.ts';
const BOUNDARY = 'boundaries:\n  - { from: app, allow: [ui] }\n';
const BAN = 'bannedLibraries:\n  - { name: moment, use: date-fns, in: app }\n';

test.each([
  [{ [APP]: "// 'ui'\nimport { u } from 'ui';" }, [`undeclared-dependency ${APP}:2`]],
  [
    {
      [APP]: "import '@x/lib'; import 'zod';",
      'packages/app/e2e/site/package.json': { dependencies: { ui: '*' } },
      'packages/app/e2e/site/a.test.ts': "import 'ui';",
    },
    [],
  ],
  [{ [APP]: "import 'ui';", 'packages/app/package.json': { name: 'app' } }, []],

  [
    {
      'packages/app/src/a.test.ts': "import 'ui'; import '../../lib/src';",
      'packages/app/templates/basic/a.ts': "import 'ui';",
      'packages/app/src/rename.input.ts': "import 'ui';",
    },
    [],
  ],
  [{ [APP]: "import 'ui';", 'packages/package.json': { dependencies: { ui: '*' } } }, []],

  [{ [APP]: "\nimport '../../lib/src';" }, [`cross-package-import ${APP}:2`]],
  [
    {
      [APP]: "import '../../../shared'; new URL('../../lib/src/index.ts', import.meta.url);",
      'shared.ts': '',
    },
    [],
  ],

  [
    { 'ctx.config.yaml': BOUNDARY, [APP]: "import type { a } from '@x/lib';" },
    [`boundary ${APP}:1`],
  ],
  [
    {
      'ctx.config.yaml': 'boundaries: [{ from: "packages/*", deny: "tag:server" }]',
      'packages/lib/project.json': { tags: ['server'] },
      [APP]: "import '@x/lib';",
    },
    [`boundary ${APP}:1`],
  ],
  [{ 'ctx.config.yaml': BOUNDARY, 'packages/app/a.test.ts': "import '@x/lib';" }, []],
  [
    { 'ctx.config.yaml': BAN, [APP]: "import 'moment-timezone';\nimport 'moment/locale/de';" },
    [`banned-library ${APP}:2`],
  ],
  [{ 'ctx.config.yaml': BAN, 'packages/ui/a.ts': "import 'moment';" }, []],
])('imports against manifests and config: %j', async (tree, expected) => {
  expect(await found(tree)).toEqual(expected);
});
