/** The built command, for the tools that measure it. */

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
// ctx-ignore cross-package-import: the command has no entry to import.
import type { GraphJson } from '../packages/cli/src/json-shapes';

export const CTX = join(import.meta.dirname, '../dist/ctx.js');

export function ctx(cwd: string, ...args: string[]): string {
  return execFileSync(process.execPath, [CTX, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: 'pipe',
  });
}

export function graphOf(root: string): GraphJson {
  return JSON.parse(ctx(root, 'graph', '--json')) as GraphJson;
}

export function isScript(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path);
}
