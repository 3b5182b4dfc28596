import { commitAll, CTX, folderWith, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { Answers } from './answers';
import { areaUnderCurve, judge } from './judge';
import { checkOutPast } from './past';

test('the area under the curve is 1 for a perfect score, and a half for none', () => {
  const area = (scoreOf) => areaUnderCurve([1, 2, 3, 4], scoreOf, (number) => number > 2);
  expect([area((n) => n), area(() => 0), area((n) => -n)]).toEqual([1, 0.5, 0]);
});

test('answers from the past are judged on the commits since', () => {
  const files = {
    'packages/a/src/tax.ts': 'export const tax = 1;',
    'packages/a/src/tax.test.ts': "import { tax } from './tax';",
    'packages/a/src/index.ts': "import { tax } from './tax'; export const total = tax;",
    'packages/b/src/far/away.ts': 'export const away = 1;',
  };
  const root = repositoryWith(monorepo({ a: {}, b: {} }, files));
  const [tax, taxTest, index, away] = Object.keys(files);
  for (const [number, paths] of [
    [tax, taxTest, index],
    [index, away],
  ].entries()) {
    write(root, Object.fromEntries(paths.map((path) => [path, `${files[path]} // ${number}`])));
    commitAll(root);
  }
  const past = folderWith({});
  const edits = checkOutPast(root, 2, past);
  expect(judge(new Answers(CTX, past), edits)).toMatchObject({
    'commits of several files': 2,
    related: 0.5,
    'commits with a test': 1,
    'first test': 1,
    'test in index': 1,
  });
});
