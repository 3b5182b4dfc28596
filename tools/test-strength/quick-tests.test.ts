import { join } from 'node:path';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { startsCommand } from './quick-tests';

const takes = (names) => `import { ${names} } from '@ctxgraph/testing';`;
const helper = (name) => `import { a } from './__tests__/${name}';`;

test.each([
  [takes('folderWith,\n  ctx'), true],
  [takes('CTX, run'), true],
  [`${takes('git')}\nconst ctx = 1;`, false],
  [helper('starts'), true],
  [helper('builds'), false],
])('a test with %j starts the command: %s', (text, starts) => {
  const root = folderWith({
    'a.test.ts': text,
    '__tests__/starts.ts': takes('ctx'),
    '__tests__/builds.ts': takes('write'),
  });
  expect(startsCommand(join(root, 'a.test.ts'))).toBe(starts);
});
