/** What the package offers to code: its entry points, its API and its types. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { read, succeed, write } from '@ctxgraph/testing';
import ts from 'typescript';
import { INSTALLED, readManifest } from '../workspace';
import { fieldsOf, inputsOf, type Schema } from './fields';

const USE_API = `
import * as api from 'ctx';
import * as plugin from 'ctx/plugin';
const kinds = (module) => Object.fromEntries(
  Object.entries(module).map(([name, value]) => [name, typeof value]));
const cwd = process.cwd();
process.chdir('..');
console.log(JSON.stringify({
  exports: { ctx: kinds(api), 'ctx/plugin': kinds(plugin) },
  results: {
    readGraph: await api.readGraph({ cwd }),
    index: await api.index({ cwd, projects: ['lib'], dryRun: true }),
  },
}));
`;

export function entryPoints(root: string): string[] {
  const { bin, exports } = readManifest(root);
  const isShipped = (path: string): boolean => existsSync(join(root, INSTALLED, path));
  return [
    ...Object.entries(bin).flatMap(([name, path]) => (isShipped(path) ? [`bin ${name}`] : [])),
    ...Object.entries(exports).flatMap(([name, target]) =>
      Object.entries(typeof target === 'string' ? { default: target } : target)
        .filter(([, path]) => isShipped(path))
        .map(([condition]) => `export ${name} (${condition})`),
    ),
  ];
}

/** At the path that users put into their config for the editor. */
export function configKeys(root: string): string[] {
  return inputsOf(
    JSON.parse(read(root, `${INSTALLED}/dist/config.schema.json`)) as Schema,
    'config',
  );
}

export function api(root: string): string[] {
  // A missing document gives `index` a change to report.
  write(root, { 'packages/lib/INDEX.md': null });
  const printed = succeed(root, [process.execPath, '--input-type=module', '--eval', USE_API]);
  const { exports, results } = JSON.parse(printed) as {
    exports: Record<string, Record<string, string>>;
    results: Record<string, unknown>;
  };
  return [
    ...Object.entries(exports).flatMap(([module, kinds]) =>
      Object.entries(kinds).map(([name, kind]) => `${module} exports ${name}: ${kind}`),
    ),
    ...Object.entries(results).flatMap(([name, result]) => fieldsOf(result, `${name}()`)),
  ];
}

/** The exported types and their properties. */
export function types(root: string): string[] {
  const path = join(root, 'types.mts');
  write(root, { 'types.mts': "export * from 'ctx';\n" });
  const program = ts.createProgram([path], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(path);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`TypeScript did not read ${path} as a module.`);
  return checker.getExportsOfModule(module).flatMap((symbol) => [
    symbol.name,
    ...checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .map(({ name }) => `${symbol.name}.${name}`),
  ]);
}
