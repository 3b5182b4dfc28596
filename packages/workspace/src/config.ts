import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isAwac, readAwac } from './awac';
import { InputError } from './errors';
import type { RuleName } from './rule-names';
import { sourcesOf, type RepoSource, type StackSource } from './sources';
import { readText } from './text';

export const CONFIG_FILES = ['ctx.config.yaml', 'ctx.config.yml', 'ctx.config.json'];

export interface Boundary {
  from: string[];
  /** `undefined` allows all that is not denied. */
  allow: string[] | undefined;
  deny: string[];
  reason?: string | undefined;
}

export interface BannedLibrary {
  name: string;
  use?: string | undefined;
  /** The projects that it binds; `undefined` for all. */
  in: string[] | undefined;
  reason?: string | undefined;
}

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
  examples: boolean;
  records: { folders: Record<string, 'decision' | 'plan' | 'spec' | 'issue'>; index: boolean };
  stacks: StackSource[];
  repos: RepoSource[];
  /** What a `workspace.yml` holds that we have no use for, as phrases. */
  ignored: string[];
  /** Links that no code shows: globs of files, and the projects and tests that a change to them affects. */
  affects: Record<'files' | 'projects' | 'tests', string[]>[];
  boundaries: Boundary[];
  bannedLibraries: BannedLibrary[];
  check: {
    files: string[];
    rules: Partial<Record<RuleName, 'error' | 'warning' | 'off'>>;
    cycles: 'load' | 'all';
    maxLines: number;
    maxBytes?: number | undefined;
  };
}

export const DEFAULT_CONFIG: Config = {
  path: undefined,
  exclude: { projects: [], files: [] },
  aliases: {},
  tests: [],
  templates: undefined,
  claudeMd: 'auto',
  extends: [],
  depth: 0,
  llmsTxt: false,
  examples: false,
  records: { folders: {}, index: true },
  stacks: [],
  repos: [],
  ignored: [],
  affects: [],
  boundaries: [],
  bannedLibraries: [],
  check: { files: [], rules: {}, cycles: 'load', maxLines: 200 },
};

/** @throws {InputError} with the file and line of every mistake. */
export async function readConfig(root: string): Promise<Config> {
  const own = await readOwn(root);
  return own.stacks.length + own.repos.length === 0 && isAwac(root)
    ? { ...own, ...(await readAwac(root)) }
    : own;
}

async function readOwn(root: string): Promise<Config> {
  const [path, second] = CONFIG_FILES.filter((name) => existsSync(join(root, name)));
  if (path === undefined) return DEFAULT_CONFIG;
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
    claudeMd: given.claudeMd ?? DEFAULT_CONFIG.claudeMd,
    extends: listOf(given.extends) ?? [],
    depth: given.depth ?? DEFAULT_CONFIG.depth,
    llmsTxt: given.llmsTxt ?? DEFAULT_CONFIG.llmsTxt,
    examples: given.examples ?? DEFAULT_CONFIG.examples,
    records: { folders: given.records?.folders ?? {}, index: given.records?.index ?? true },
    ...sourcesOf(path, given.stacks ?? [], given.repos ?? []),
    ignored: [],
    affects: (given.affects ?? []).map(({ files, projects, tests }) => ({
      files: [files].flat(),
      projects: listOf(projects) ?? [],
      tests: listOf(tests) ?? [],
    })),
    boundaries: (given.boundaries ?? []).map((rule) => ({
      ...rule,
      reason: legible(rule.reason),
      from: listOf(rule.from) ?? [],
      allow: listOf(rule.allow),
      deny: listOf(rule.deny) ?? [],
    })),
    bannedLibraries: (given.bannedLibraries ?? []).map((ban) => ({
      ...ban,
      use: legible(ban.use),
      reason: legible(ban.reason),
      in: listOf(ban.in),
    })),
    check: { ...DEFAULT_CONFIG.check, ...given.check },
  };
}

function listOf(value: string | string[] | undefined): string[] | undefined {
  return typeof value === 'string' ? [value] : value;
}

/** Text from a legacy code page is left out of the documents, and a warning says so. */
function legible(text: string | undefined): string | undefined {
  return text?.includes('\uFFFD') ? undefined : text;
}
