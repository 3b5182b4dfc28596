/** The formatters that are installed in a workspace, each run as that workspace runs it. */

import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { FORMATTER_CONFIGS } from '@ctxgraph/documents';
import { asString } from '@ctxgraph/workspace';
import { installedManifest } from './installed';

export interface Formatter {
  /** Of the kinds of file that `ctx init` writes, those that it formats. */
  takes: RegExp;
  format: (path: string, text: string) => Promise<string>;
}

interface Prettier {
  format: (text: string, options: object) => string | Promise<string>;
  resolveConfig: (path: string, options: object) => Promise<object | null>;
}

/** Those with a config come first, since Prettier is often there only as another package's dependency. */
export function formattersIn(root: string): Formatter[] {
  const names = readdirSync(root);
  const biome = asString(installedManifest(root, '@biomejs/biome')?.version) ?? '';
  const known = [
    {
      file: '@biomejs/biome/bin/biome',
      config: FORMATTER_CONFIGS.biome,
      // It formats Markdown since 2.6.
      takes: /^(1|2\.[0-5])\./.test(biome) ? /\.(jsonc?|mjs)$/ : /\.(jsonc?|mjs|md)$/,
      args: ['format', '--stdin-file-path'],
    },
    {
      file: 'prettier',
      config: FORMATTER_CONFIGS.prettier,
      takes: /\.(jsonc?|mjs|md|ya?ml)$/,
    },
    {
      file: 'oxfmt/bin/oxfmt',
      config: FORMATTER_CONFIGS.oxfmt,
      takes: /\.(jsonc?|mjs|md|ya?ml|toml)$/,
      args: ['--stdin-filepath'],
    },
    ...['dprint/bin.cjs', 'dprint/bin.js'].map((file) => ({
      file,
      config: FORMATTER_CONFIGS.dprint,
      takes: /\.(jsonc?|mjs|md|ya?ml|toml)$/,
      args: ['fmt', '--stdin'],
    })),
  ];
  const installed = known.filter(({ file }) => existsSync(join(root, 'node_modules', file)));
  const configured = installed.filter(({ config }) => names.some((name) => config.test(name)));
  return [...new Set([...configured, ...installed])].map(({ file, takes, args }) => ({
    takes,
    format: (path, text) =>
      args
        ? Promise.resolve(piped(root, file, [...args, path], text))
        : withPrettier(root, path, text),
  }));
}

function piped(root: string, script: string, args: string[], input: string): string {
  return execFileSync(process.execPath, [join(root, 'node_modules', script), ...args], {
    cwd: root,
    input,
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

async function withPrettier(root: string, path: string, text: string): Promise<string> {
  const prettier = createRequire(join(root, 'package.json'))('prettier') as Prettier;
  const filepath = join(root, path);
  const options = await prettier.resolveConfig(filepath, { editorconfig: true });
  return prettier.format(text, { ...options, filepath });
}
