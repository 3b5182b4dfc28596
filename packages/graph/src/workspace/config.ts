import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors';
import { readText } from './text';

export const CONFIG_FILES = ['ctx.config.yaml', 'ctx.config.yml', 'ctx.config.json'];

export interface Config {
  /** The file that it came from. */
  path: string | undefined;
  exclude: { projects: string[]; files: string[] };
  aliases: Record<string, string[]>;
  tests: string[];
  templates: string | undefined;
  claudeMd: boolean | 'auto';
  extends: string[];
  depth: number;
  llmsTxt: boolean;
}

const DEFAULTS: Config = {
  path: undefined,
  exclude: { projects: [], files: [] },
  aliases: {},
  tests: [],
  templates: undefined,
  claudeMd: 'auto',
  extends: [],
  depth: 0,
  llmsTxt: false,
};

/** @throws {InputError} with the file and line of every mistake. */
export async function readConfig(root: string): Promise<Config> {
  const [path, second] = CONFIG_FILES.filter((name) => existsSync(join(root, name)));
  if (path === undefined) return DEFAULTS;
  if (second !== undefined) throw new InputError(`Both ${path} and ${second} exist. Keep one.`);

  const { parseConfig } = await import('./config-schema');
  const given = parseConfig(path, readText(join(root, path)));
  const aliases = Object.entries(given.aliases ?? {});
  return {
    path,
    exclude: { projects: given.exclude?.projects ?? [], files: given.exclude?.files ?? [] },
    aliases: Object.fromEntries(aliases.map(([alias, targets]) => [alias, [targets].flat()])),
    tests: given.tests ?? [],
    templates: given.templates,
    claudeMd: given.claudeMd ?? DEFAULTS.claudeMd,
    extends: [given.extends ?? []].flat(),
    depth: given.depth ?? DEFAULTS.depth,
    llmsTxt: given.llmsTxt ?? DEFAULTS.llmsTxt,
  };
}
