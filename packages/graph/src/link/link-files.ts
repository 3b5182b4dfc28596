/** Parsed modules to the files of the graph: resolved, linked and classified. */

import { closure, sortedUnique } from '../collections';
import type { DeclaredProject, File, FileKind, Links, Workspace } from '../model';
import { isCode, isDeclarationFile } from '../parse/languages';
import type { Module } from '../parse/module';
import { folderOf, isInside, pathWithin } from '../paths';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import type { Resolution, Resolver } from '../resolve/resolver';
import { isFixture, isSampleFolder, kindOf } from '../workspace/file-kind';
import { globMatcher } from '../workspace/globs';
import type { ResolvedModule } from './export-table';
import { linkFile, type Linking } from './link-file';
import { setupFinder } from './setup-files';

const NO_LINKS: Links = {
  imports: [],
  uses: [],
  passages: [],
  forwards: [],
  loads: [],
  missing: [],
  externals: [],
  aims: [],
};

export function resolveModules(
  modules: Map<string, Module>,
  resolver: Resolver,
): Map<string, ResolvedModule> {
  const resolved = new Map<string, ResolvedModule>();
  for (const [path, module] of modules) {
    const resolve = resolver.from(path);
    const targets = module.imports.map(({ specifier, kind, typeOnly }): Resolution => {
      if (kind === 'glob' || kind === 'computed' || specifier === '') return { kind: 'none' };
      return resolve(specifier, typeOnly);
    });
    resolved.set(path, Object.assign(module, { targets }));
  }
  return resolved;
}

export function linkFiles(
  { config }: Workspace,
  paths: string[],
  entryPoints: EntryPoint[],
  ownership: Ownership,
  linking: Linking,
): Map<string, File> {
  const kindByGlob = configuredKinds(config.tests);
  const files = new Map<string, File>();
  for (const path of paths) {
    const module = linking.table.modules.get(path);
    const owner = ownership(path);
    const local = pathWithin(owner?.root ?? '.', path);
    const isSample = isFixture(local) || isInSamplePackage(path, owner, linking);
    files.set(path, {
      path,
      project: owner?.name ?? null,
      kind: kindByGlob(
        path,
        isSample && isCode(path) ? 'support' : kindOf(local, module?.declaresTests ?? false),
      ),
      inert: isSample,
      description: module?.description,
      declarations: module?.declarations ?? [],
      runnable: module !== undefined && isRunnable(path, module),
      ...(module ? linkFile(path, module, linking) : NO_LINKS),
    });
  }

  const imported = (file: File): File[] =>
    file.imports.flatMap((edge) => files.get(edge.file) ?? []);
  const all = [...files.values()];
  for (const file of closure(
    all.filter(({ inert }) => !inert),
    imported,
  ))
    file.inert = false;

  const entryFiles = entryPoints.filter(({ byPattern }) => !byPattern).map(({ file }) => file);
  // What a package offers is source, even if it is a mock in a `test` folder.
  for (const file of closure(
    entryFiles.flatMap((path) => files.get(path) ?? []),
    imported,
  )) {
    if (file.kind === 'support' && isCode(file.path)) {
      Object.assign(file, { kind: 'source', inert: false });
    }
  }

  const setupOf = setupFinder(files, linking);
  for (const test of all.filter(({ kind }) => kind === 'test')) {
    const setup = setupOf(test.path).filter((path) => path !== test.path);
    test.loads = sortedUnique([...test.loads, ...setup]);
    for (const file of setup.flatMap((path) => files.get(path) ?? [])) {
      if (file.kind === 'source' && !entryFiles.includes(file.path)) file.kind = 'support';
    }
  }
  return files;
}

/** An example or a template with a manifest of its own is no part of the project that holds it. */
function isInSamplePackage(
  path: string,
  owner: DeclaredProject | undefined,
  { resolver }: Linking,
): boolean {
  if (!owner || !isSampleFolder(pathWithin(owner.root, path))) return false;
  const folder = resolver.packages.around(folderOf(path))[0]?.folder ?? '.';
  return (
    folder !== '.' &&
    isInside(owner.root, folder) &&
    isSampleFolder(`${pathWithin(owner.root, folder)}/`)
  );
}

function configuredKinds(globs: string[]): (path: string, kind: FileKind) => FileKind {
  const isTest = globMatcher(globs);
  const isNoTest = globMatcher(globs.filter((g) => g.startsWith('!')).map((g) => g.slice(1)));
  return (path, kind) => {
    if (globs.length === 0) return kind;
    if (isCode(path) && isTest(path)) return 'test';
    return kind === 'test' && isNoTest(path) ? 'support' : kind;
  };
}

function isRunnable(path: string, { declarations, hasEffects, problem }: Module): boolean {
  if (isDeclarationFile(path)) return false;
  return (
    hasEffects === true || problem !== undefined || declarations.some(({ kind }) => kind !== 'type')
  );
}
