/**
 * Bundles `import { a } from '@ctxgraph/x'` as an import of the file that declares `a`. Through a
 * package's index, esbuild would put all of that package into every chunk that uses any of it, and
 * the hook would load the MCP server.
 */

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const IMPORT = /^import \{([^}]*)\} from '@ctxgraph\/(\w+)';/gm;
const EXPORT = /^export \{([^}]*)\} from '([^']+)';/gm;

function valuesIn(list = ''): string[] {
  return list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '' && !name.startsWith('type '));
}

function fileOf(name: string, folder: string): string {
  const index = readFileSync(`${folder}/index.ts`, 'utf8');
  const file = [...index.matchAll(EXPORT)].find(([, list]) => valuesIn(list).includes(name))?.[2];
  if (file === undefined) throw new Error(`${folder}/index.ts does not export ${name} by name.`);
  return resolve(folder, `${file}.ts`);
}

/** @param whole packages that nearly every command needs in full, and that load faster as one chunk. */
export function directImports(whole: string[]): Plugin {
  const direct = (statement: string, list: string, name: string): string =>
    whole.includes(name)
      ? statement
      : valuesIn(list)
          .map(
            (value) =>
              `import { ${value} } from ${JSON.stringify(fileOf(value.replace(/ as .*/, ''), `packages/${name}/src`))};`,
          )
          .join(' ');
  return {
    name: 'direct-imports',
    setup(bundler) {
      bundler.onLoad({ filter: /[/\\]packages[/\\]\w+[/\\]src[/\\].*\.ts$/ }, ({ path }) => ({
        loader: 'ts',
        contents: readFileSync(path, 'utf8').replace(IMPORT, direct),
      }));
    },
  };
}
