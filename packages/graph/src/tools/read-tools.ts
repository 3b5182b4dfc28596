/** What the configs and scripts of the workspace's tools state. */

import {
  globsFrom,
  isCode,
  type AutoImports,
  type Entrance,
  type Findings,
  type Generated,
  type Runnable,
  type SiteReader,
  type ToolLoad,
} from '@ctxgraph/model';
import { isInside, joinPath, once, pathsBelow } from '@ctxgraph/workspace';
import { readerFactory, type ReaderFor } from '../evaluate/config-reader';
import { MARKS_SITE, sitesOf, type Site } from '../evaluate/sites';
import { CONVENTIONS } from '../join/plugins';
import type { Resolving } from '../resolve/resolve-all';
import type { ScopedAliases } from '../resolve/tool-aliases';
import { readSuites } from '../suites/read-suites';
import type { StatedSuite } from '../suites/stated-suite';
import { aliasesOfOtherBranches } from './conditional-aliases';
import type { SomeModules } from '../projects/some-modules';

export interface Tools {
  suites: StatedSuite[];
  aliases: ScopedAliases[];
  entrances: Entrance[];
  autoImports: AutoImports[];
  generated: Generated[];
  loads: ToolLoad[];
  runnables: Runnable[];
}

export async function readTools(
  resolving: Resolving,
  paths: string[],
  modules: SomeModules,
): Promise<Tools> {
  const readerFor = await readerFactory(resolving, modules);
  const sites = sitesOf(resolving, paths);
  const suites = readSuites(sites, paths.filter(isCode), readerFor, resolving);
  const folderOfPackage = packageFinder(sites);
  const found = sites.flatMap((site) =>
    findingsAt(site, paths, readerFor, folderOfPackage).map((findings) => ({
      ...findings,
      folder: site.folder,
    })),
  );
  const aliases: ScopedAliases[] = [
    ...found.flatMap(({ folder, aliases: rules = [], sharedAliases = [] }) => [
      { folder, rules, forTests: false },
      { folder: '.', rules: sharedAliases, forTests: false },
    ]),
    ...found.flatMap(({ folder, conditionalAliases = [] }) =>
      conditionalAliases.map((set) => ({ ...set, folder, isConditional: true })),
    ),
    ...suites.flatMap(({ folder, parts }) =>
      parts.map(({ root, aliases: rules }) => ({
        folder: isInside(folder, root) && parts.length === 1 ? folder : root,
        rules,
        forTests: true,
      })),
    ),
  ];
  return {
    suites,
    aliases: aliases.filter(({ rules }) => rules.length > 0),
    entrances: found.flatMap((findings) => findings.entrances ?? []),
    loads: found.flatMap((findings) => findings.loads ?? []),
    runnables: found.flatMap((findings) => findings.runnables ?? []),
    autoImports: found.flatMap((findings) => findings.autoImports ?? []),
    generated: found
      .flatMap((findings) => findings.generated ?? [])
      .filter(({ sources }) => sources.length > 0),
  };
}

/** pnpm also takes a name without its scope, if only one package has it. */
function packageFinder(sites: Site[]): SiteReader['folderOfPackage'] {
  return (selector) => {
    const exact = sites.filter(({ manifest }) => manifest?.name === selector);
    const [found, other] =
      exact.length > 0
        ? exact
        : sites.filter(
            ({ folder, manifest }) =>
              folder === joinPath(selector) || manifest?.name?.endsWith(`/${selector}`),
          );
    return other ? undefined : found?.folder;
  };
}

function findingsAt(
  { folder, manifest, targets }: Site,
  paths: string[],
  readerFor: ReaderFor,
  folderOfPackage: SiteReader['folderOfPackage'],
): Findings[] {
  const reader = readerFor(folder);
  const { files, locate } = reader;
  const names = files
    .namesIn(folder)
    .filter((name) => MARKS_SITE.test(name) && files.has(joinPath(folder, name)));
  const own = once(() => pathsBelow(paths, folder));
  const matching = (...globs: string[]): string[] =>
    globs.length === 0 ? [] : own().filter(globsFrom(folder, globs));
  return CONVENTIONS.flatMap(({ read, configs: pattern, packages = [], isUniversal }) => {
    if (!read) return [];
    const configs = names
      .filter((name) => pattern?.test(name))
      .map((name) => joinPath(folder, name));
    if (
      !isUniversal &&
      configs.length === 0 &&
      !packages.some((name) => manifest?.dependencies.has(name))
    )
      return [];
    const site: SiteReader = {
      files,
      locate,
      folder,
      manifest,
      targets,
      configs,
      paths,
      matching,
      folderOfPackage,
      settings: (path = configs[0]) => reader.settings(path),
    };
    const findings = read(site);
    return [findings, ...aliasesOfOtherBranches(read, site, findings, readerFor)];
  });
}
