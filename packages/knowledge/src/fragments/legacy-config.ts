/** The config of the `agents-md` package, whose fragments we compose in its place. */

import { join } from 'node:path';
import {
  asObject,
  asStrings,
  globMatcher,
  InputError,
  isTrusted,
  messageOf,
  type Files,
  type Workspace,
} from '@ctxgraph/workspace';

export const DEFAULT_INCLUDE = ['**/agents-md/**/*.md', '**/*.agents.md'];

export interface LegacyConfig {
  isFragment: (path: string) => boolean;
  defaultTarget: unknown;
  annotateSources: boolean;
  truncate: { atChars?: unknown; strategy?: unknown };
  limits: Record<string, unknown>;
}

export function legacyConfigIn(files: Files): string | undefined {
  return ['ts', 'mjs', 'js']
    .map((ending) => `agents-md.config.${ending}`)
    .find((name) => files.has(name));
}

export async function readLegacyConfig({ root, files }: Workspace): Promise<LegacyConfig> {
  const path = isTrusted() ? legacyConfigIn(files) : undefined;
  const config = path === undefined ? {} : asObject(await load(root, path));
  const matches = globMatcher([
    ...asStrings(config.include ?? DEFAULT_INCLUDE),
    ...asStrings(config.exclude).flatMap((glob) => [`!${glob}`, `!${glob}/**`]),
  ]);
  // Every file is asked about, and both default globs hold this word.
  const mayMatch = (file: string): boolean =>
    config.include !== undefined || file.includes('agents');
  const includeFiles = config.includeFiles as
    ((file: { path: string; cwd: string }) => unknown) | undefined;
  return {
    isFragment: (file) =>
      mayMatch(file) &&
      matches(file) &&
      (!includeFiles || Boolean(includeFiles({ path: file, cwd: root }))),
    defaultTarget: config.defaultTarget,
    annotateSources: config.annotateSources !== false,
    truncate: asObject(config.truncate),
    limits: asObject(config.limits),
  };
}

async function load(root: string, path: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  try {
    const jiti = createJiti(join(root, path), { fsCache: false, moduleCache: false });
    return await jiti.import(join(root, path), { default: true });
  } catch (error) {
    throw new InputError(`${path} could not be loaded: ${messageOf(error).split('\n')[0]}`);
  }
}
