/** A file that passed the workspace's formatter before our edit passes it afterwards. */

import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isTrusted, messageOf } from '@ctxgraph/workspace';
import type { Edits } from './edits';

type Format = (path: string, text: string) => Promise<string>;

interface Prettier {
  format: (text: string, options: object) => string | Promise<string>;
  resolveConfig: (path: string, options: object) => Promise<object | null>;
}

export async function keepFormatted(edits: Edits): Promise<void> {
  const changed = edits
    .results()
    .filter(
      ({ path, status }) =>
        /\.(jsonc?|m?js)$/.test(path) && (status === 'changed' || status === 'created'),
    );
  if (changed.length === 0 || !isTrusted()) return;
  const formats = formattersIn(edits.root);
  for (const { path } of changed) {
    const before = edits.original(path);
    for (const format of formats) {
      try {
        if (before !== undefined && (await format(path, before)) !== before) continue;
        const after = await format(path, edits.text(path));
        edits.change(path, () => after);
        break;
      } catch (error) {
        edits.notes.push(`${path} could not be formatted: ${messageOf(error).split('\n')[0]}`);
      }
    }
  }
}

function formattersIn(root: string): Format[] {
  const has = (name: string): boolean => existsSync(join(root, 'node_modules', name));
  const withPrettier: Format = async (path, text) => {
    const prettier = createRequire(join(root, 'package.json'))('prettier') as Prettier;
    const filepath = join(root, path);
    const options = await prettier.resolveConfig(filepath, { editorconfig: true });
    return prettier.format(text, { ...options, filepath });
  };
  const piped =
    (script: string, ...args: string[]): Format =>
    (path, input) =>
      Promise.resolve(
        execFileSync(process.execPath, [join(root, 'node_modules', script), ...args, path], {
          cwd: root,
          input,
          encoding: 'utf8',
          stdio: 'pipe',
        }),
      );
  const isSetUp = (config: RegExp): boolean => readdirSync(root).some((name) => config.test(name));
  const dprint = ['dprint/bin.cjs', 'dprint/bin.js'].find(has);
  const formatters = [
    {
      format: has('prettier') && withPrettier,
      isSetUp: isSetUp(/^(\.prettierrc|prettier\.config\.)/),
    },
    {
      format: has('oxfmt') && piped('oxfmt/bin/oxfmt', '--stdin-filepath'),
      isSetUp: isSetUp(/^(\.oxfmtrc|oxfmt\.config\.)/),
    },
    {
      format:
        has('@biomejs/biome') && piped('@biomejs/biome/bin/biome', 'format', '--stdin-file-path'),
      isSetUp: isSetUp(/^\.?biome\.jsonc?$/),
    },
    {
      format: dprint !== undefined && piped(dprint, 'fmt', '--stdin'),
      isSetUp: isSetUp(/^\.?dprint\.jsonc?$/),
    },
  ];
  // Prettier is often installed only as another package's dependency, so a config goes first.
  return formatters
    .toSorted((a, b) => Number(b.isSetUp) - Number(a.isSetUp))
    .flatMap(({ format }) => format || []);
}
