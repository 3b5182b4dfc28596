/**
 * Bundles `import { a } from '@ctxgraph/x'` as an import of the file that declares `a`. Through a
 * package's index, esbuild would put all of that package into every chunk that uses any of it, and
 * the hook would load the MCP server.
 */

import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const IMPORT = /^(import|export) \{([^}]*)\} from '@ctxgraph\/(\w+)';/gm;
const EXPORT = /^export \{([^}]*)\} from '([^']+)';/gm;

function valuesIn(list = ''): string[] {
  return list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '' && !name.startsWith('type '));
}

/** The file that declares a name, behind any re-exports by name. */
function fileOf(name: string, file: string): string {
  const from = [...readFileSync(file, 'utf8').matchAll(EXPORT)].find(([, list]) =>
    valuesIn(list).includes(name),
  )?.[2];
  if (from !== undefined)
    return fileOf(
      name,
      from.startsWith('.') ? resolve(dirname(file), `${from}.ts`) : indexOf(from),
    );
  if (basename(file) === 'index.ts') throw new Error(`${file} does not export ${name} by name.`);
  return file;
}

function indexOf(specifier: string): string {
  return resolve(`packages/${specifier.replace('@ctxgraph/', '')}/src/index.ts`);
}

/** @param whole packages that nearly every command needs in full, and that load faster as one chunk. */
export function directImports(whole: string[]): Plugin {
  const direct = (statement: string, keyword: string, list: string, name: string): string =>
    whole.includes(name)
      ? statement
      : valuesIn(list)
          .map(
            (value) =>
              `${keyword} { ${value} } from ${JSON.stringify(fileOf(value.replace(/ as .*/, ''), indexOf(name)))};`,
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
