/** A drawn program, and which of its test files runs each function, worked out from the drawing alone. */

import type { Tree } from '@ctxgraph/testing';
import { at, closure } from '@ctxgraph/workspace';
import fc from 'fast-check';

const MODULES = 3;
const TESTS = 4;

/** Ways to write a function `f` with a body, and to call it. */
const SHAPES: [write: (f: string, body: string) => string, call: (f: string) => string][] = [
  [(f, body) => `export function ${f}(_?: number): void {\n  ${body}\n}`, (f) => `${f}()`],
  [(f, body) => `export const ${f} = (): void => { ${body} };`, (f) => `${f}()`],
  [(f, body) => `export const ${f} = <T,>(_?: T) => () => { ${body} };`, (f) => `${f}()()`],
  [
    (f, body) => `export async function ${f}(): Promise<void> {\n  ${body}\n}`,
    (f) => `void ${f}()`,
  ],
  [(f, body) => `export function* ${f}() {\n  ${body}\n  yield 'é𝒳';\n}`, (f) => `${f}().next()`],
  [
    (f, body) =>
      `export class ${f} {\n  size: number = 1;\n  other() { return 2; }\n  run(): void {\n    ${body}\n  }\n  last = () => 3;\n}`,
    (f) => `new ${f}().run()`,
  ],
  [
    (f, body) => `export const ${f} = {\n  get value() {\n    ${body}\n    return 1;\n  },\n};`,
    (f) => `void ${f}.value`,
  ],
  [
    (f, body) => `export function ${f}() {\n  [1].forEach(function () {\n    ${body}\n  });\n}`,
    (f) => `${f}()`,
  ],
];

export interface Program {
  tree: Tree;
  /** An edit to `mark` in `path` lies in that function's body. */
  functions: { path: string; mark: string; runBy: string[] }[];
}

export function drawProgram(seed: number, head: string): Program {
  const ids = [...SHAPES.keys(), SHAPES.length];
  const drawn = fc.record({
    shapes: fc.shuffledSubarray(SHAPES, { minLength: SHAPES.length }),
    calls: fc.tuple(
      ...ids.map((id) => fc.subarray(ids.slice(0, id), { maxLength: Math.min(id, 1) })),
    ),
    tested: fc.array(fc.subarray(ids, { minLength: 1, maxLength: 2 }), {
      minLength: TESTS,
      maxLength: TESTS,
    }),
  });
  const { shapes, calls, tested } = at(fc.sample(drawn, { seed, numRuns: 1 }), 0);
  const shapeOf = (id: number): (typeof SHAPES)[number] => at(shapes, id % shapes.length);
  const moduleOf = (id: number): number => Math.floor((id * MODULES) / ids.length);
  const callTo = (id: number): string => `${shapeOf(id)[1](`f${id}`)};`;
  const importsOf = (used: number[], folder: string): string =>
    [...new Set(used)]
      .map((id) => `import { f${id} } from '${folder}/m${moduleOf(id)}';\n`)
      .join('');
  const inModule = (module: number): number[] => ids.filter((id) => moduleOf(id) === module);
  const foreign = (module: number): number[] =>
    inModule(module)
      .flatMap((id) => at(calls, id))
      .filter((id) => moduleOf(id) !== module);
  // The first function also runs when its module loads.
  const isLoadedBy = (used: number[]): boolean =>
    closure(used.map(moduleOf), (module) => foreign(module).map(moduleOf)).has(0);

  const tree: Tree = {};
  for (let module = 0; module < MODULES; module++) {
    const functions = inModule(module).map((id) =>
      shapeOf(id)[0](`f${id}`, [`String('mark ${id}');`, ...at(calls, id).map(callTo)].join(' ')),
    );
    const text = `${importsOf(foreign(module), '.')}${functions.join('\n\n')}\n${module === 0 ? callTo(0) : ''}\n`;
    tree[`src/m${module}.ts`] = module === 1 ? `\uFEFF${text.replaceAll('\n', '\r\n')}` : text;
  }
  tested.forEach((used, test) => {
    tree[`test/t${test}.test.ts`] =
      `${head}\n${importsOf(used, '../src')}it('runs', () => { ${used.map(callTo).join(' ')} });\n`;
  });
  const runs = (used: number[]): Set<number> =>
    closure(isLoadedBy(used) ? [0, ...used] : used, (id) => at(calls, id));
  return {
    tree,
    functions: ids.map((id) => ({
      path: `src/m${moduleOf(id)}.ts`,
      mark: `mark ${id}`,
      runBy: tested.flatMap((used, test) => (runs(used).has(id) ? `t${test}` : [])),
    })),
  };
}
