import { commitAll, git, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { ask, SHOP, short } from './__tests__/asking';
import { impactMarkdown, impactText } from './text/impact-text';

test('commits, edits and new files count, and what happened on the base since does not', async () => {
  const root = repositoryWith(SHOP);
  git(root, 'checkout', '--quiet', '-b', 'work');
  git(root, 'checkout', '--quiet', 'main');
  write(root, { 'theirs.txt': '' });
  commitAll(root);
  git(root, 'checkout', '--quiet', 'work');
  write(root, { 'committed.txt': '' });
  commitAll(root);
  write(root, { 'new.txt': 'x', 'package.json': `${read(root, 'package.json')} ` });
  expect((await ask(root, { base: 'main' })).targets.map(({ target }) => target)).toEqual([
    'committed.txt',
    'new.txt',
    'package.json',
  ]);
});

test('an export that is removed behind a barrel names its importers', async () => {
  const root = repositoryWith(SHOP);
  write(root, {
    'packages/lib/src/tax.ts': read(root, 'packages/lib/src/tax.ts').replace(
      'function gross',
      'function total',
    ),
  });
  const impact = await ask(root, { base: 'HEAD' });
  expect(impact.exports).toEqual([
    {
      file: 'packages/lib/src/tax.ts',
      name: 'gross',
      change: 'removed',
      verdict: 'breaking',
      importers: ['packages/app/src/pay.ts', 'packages/lib/src/gross.test.ts'],
    },
    {
      file: 'packages/lib/src/tax.ts',
      name: 'total',
      change: 'added',
      verdict: 'compatible',
      importers: [],
    },
  ]);
  expect(impactMarkdown(impact)).toContain(
    '- breaking: `packages/lib/src/tax.ts#gross` was removed. Imported by `packages/app/src/pay.ts`',
  );
});

test('breaking changes that have importers come first', async () => {
  const root = repositoryWith(SHOP);
  write(root, {
    'packages/lib/src/rates.ts': 'export const rate = 1;',
    'packages/lib/src/refund.ts': 'export {};',
  });
  expect(impactText(await ask(root, { base: 'HEAD' })).match(/#\w+/g)).toEqual([
    '#refund',
    '#Region',
  ]);
});

test('a deleted or moved file reaches those that still import it', async () => {
  const root = repositoryWith(SHOP);
  write(root, { 'packages/lib/src/refund.ts': null });
  git(root, 'mv', 'packages/app/src/pay.ts', 'packages/app/src/moved.ts');
  const { targets, exports } = await ask(root, { base: 'HEAD' });
  expect(targets.map((target) => [target.risk, short(target)])).toEqual([
    ['unknown', []],
    ['high', ['1 pay.test.ts']],
    // The barrel no longer loads, whichever name is asked of it.
    [
      'high',
      ['1 index.ts', '2 moved.ts', '2 gross.test.ts', '2 label.test.ts', '2 refund.test.ts'],
    ],
  ]);
  expect(exports.map(({ change, importers }) => [change, importers])).toEqual([
    ['removed', ['packages/lib/src/index.ts', 'packages/lib/src/refund.test.ts']],
    ['moved', ['packages/app/src/pay.test.ts']],
  ]);
});

test('signatures are judged by the compiler', async () => {
  const cases = {
    body: [
      'function N() { return 1 as number; }',
      'function N() { return 2 as number; }',
      undefined,
    ],
    privateMember: ['class N { private a = 1; }', 'class N { private b = 1; #c = 2; }', undefined],
    optionalParameter: [
      'function N(a: string) {}',
      'function N(a: string, b?: 1) {}',
      'compatible',
    ],
    widerParameter: [
      'const N = (a: string) => 1;',
      'const N = (a: string | number) => 1;',
      'compatible',
    ],
    newMethod: [
      'class N { private p = 1; a(): N { return this; } }',
      'class N { private p = 1; a(): N { return this; } b() {} }',
      'compatible',
    ],
    optionalField: ['interface N<T> { a: T }', 'interface N<T> { a: T; b?: T }', 'compatible'],
    newMember: ['enum N { A }', 'enum N { A, B }', 'compatible'],
    constant: ['const N = 1;', 'const N = 2;', 'compatible'],
    requiredParameter: ['function N(a: string) {}', 'function N(a: string, b: 1) {}', 'breaking'],
    droppedParameter: ['function N(a: string) {}', 'function N() {}', 'breaking'],
    inferredResult: ['function N() { return 1; }', "function N() { return ''; }", 'breaking'],
    narrowerMethod: [
      'class N { a(x: string | number) {} }',
      'class N { a(x: string) {} }',
      'breaking',
    ],
    constructorParameter: ['class N {}', 'class N { constructor(a: 1) {} }', 'breaking'],
    requiredField: ['type N = { a: 1 };', 'type N = { a: 1; b: 1 };', 'breaking'],
    lostOptionalField: ['interface N { a: 1; b?: 1 }', 'interface N { a: 1 }', 'breaking'],
    lostOption: ['function N(o: { a: 1; b?: 1 }) {}', 'function N(o: { a: 1 }) {}', 'breaking'],
    lostRequiredOption: [
      'function N(o?: { a: 1; b: 1 }) {}',
      'function N(o?: { a: 1 }) {}',
      'breaking',
    ],
    lostNestedOption: [
      'function N(o: { c: { a: 1; b?: 1 }[] }) {}',
      'function N(o: { c: { a: 1 }[] }) {}',
      'breaking',
    ],
    lostGenericOption: [
      'function N<T>(o: { a: T; b?: T }) {}',
      'function N<T>(o: { a: T }) {}',
      'breaking',
    ],
    lostConstructorOption: [
      'class N { constructor(o: { a: 1; b?: 1 }) {} }',
      'class N { constructor(o: { a: 1 }) {} }',
      'breaking',
    ],
    lostCallbackField: [
      'function N(f: (o: { a: 1; b?: 1 }) => void) {}',
      'function N(f: (o: { a: 1 }) => void) {}',
      'breaking',
    ],
    lostResultField: [
      'declare function N(): Promise<{ a: 1; b?: 1 }>;',
      'declare function N(): Promise<{ a: 1 }>;',
      'breaking',
    ],
    lostUnionField: [
      'type N = { a: 1; b?: 1 } | string;',
      'type N = { a: 1 } | string;',
      'breaking',
    ],
    newOption: [
      'function N(o: { a: 1 }) {}',
      'function N(o: { a: 1; b?: 1 } | { c: 1 }) {}',
      'compatible',
    ],
    anyOption: ['function N(o: { a: 1 }) {}', 'function N(o: Record<string, 1>) {}', 'compatible'],
    readonlyList: [
      'function N(o: { a: 1 }[]) {}',
      'function N(o: readonly { a: 1 }[]) {}',
      'compatible',
    ],
    fewerResults: [
      'declare function N(): { a: 1 } | { b: 1 };',
      'declare function N(): { a: 1 };',
      'compatible',
    ],
    recursiveType: [
      'interface N { a: 1; next?: N }',
      'interface N { a: 1; next?: N; b?: 1 }',
      'compatible',
    ],
    newTypeParameter: ['interface N { a: 1 }', 'interface N<T> { a: 1; b?: T }', 'breaking'],
    importedType: ['function N(a: Wide) {}', 'function N(a: Narrow) {}', 'breaking'],
    hiddenType: [
      'function N(a: Own) {}; interface Own {}',
      'function N(a: Own) {}; interface Own { a: 1 }',
      'breaking',
    ],
  };
  const version = (index) =>
    [
      "import type { Narrow, Wide } from './types';",
      ...Object.entries(cases).map(
        ([name, texts]) => `export ${texts[index].replace(/\bN\b/g, name)}`,
      ),
    ].join('\n');
  const root = repositoryWith({
    'package.json': {},
    'types.ts': 'export type Wide = 1 | 2; export type Narrow = 1;',
    'a.ts': version(0),
  });
  write(root, { 'a.ts': version(1) });
  const { exports } = await ask(root, { base: 'HEAD' });
  expect(Object.fromEntries(exports.map(({ name, verdict }) => [name, verdict]))).toEqual(
    Object.fromEntries(Object.entries(cases).map(([name, [, , verdict]]) => [name, verdict])),
  );
});
