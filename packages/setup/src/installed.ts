/** What is installed in a workspace. */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { asObject, hasCode, type JsonObject } from '@ctxgraph/workspace';

/** The manifest of a package, as the workspace's root resolves it. */
export function installedManifest(root: string, name: string): JsonObject | undefined {
  try {
    const path = createRequire(join(root, 'package.json')).resolve(`${name}/package.json`);
    return asObject(JSON.parse(readFileSync(path, 'utf8')));
  } catch (error) {
    if (hasCode(error, 'MODULE_NOT_FOUND', 'ERR_PACKAGE_PATH_NOT_EXPORTED')) return undefined;
    throw error;
  }
}

/** The name that we go by in a workspace: `ctx`, `ctxgraph`, or any other alias. */
export function installedName(root: string, dependencies: Iterable<string>): string | undefined {
  const usual = ['ctx', 'ctxgraph'];
  const declared = [...dependencies];
  const names = [...usual.filter((name) => declared.includes(name)), ...declared, ...usual];
  return names.find((name) => installedManifest(root, name)?.name === 'ctxgraph');
}
