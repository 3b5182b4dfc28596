/** Parsed modules to the files of the graph: resolved, linked and classified. */

import {
  closure,
  folderOf,
  globMatcher,
  isInside,
  pathWithin,
  sortedUnique,
  type Workspace,
} from '@ctxgraph/workspace';
import { kindOf } from '../file-kind';
import type { DeclaredProject, File, FileKind, Links } from '../model';
import { isCode, isDeclarationFile } from '../parse/endings';
import type { Module } from '../parse/module';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import { isFixture, isSampleFolder } from '../samples';
import { NOTHING } from './link-collector';
import { linkFile, type Linking } from './link-file';
import { setupFinder } from './setup-files';

const NO_LINKS: Links = {
  imports: NOTHING,
  uses: NOTHING,
  passages: NOTHING,
  forwards: NOTHING,
  loads: NOTHING,
  missing: NOTHING,
  externals: NOTHING,
  aims: NOTHING,
};

export function linkFiles(
  { config }: Workspace,
  paths: string[],
  entryPoints: EntryPoint[],
  ownership: Ownership,
  linking: Linking,
): Map<string, File> {
  const kindByGlob = configuredKinds(config.tests);
  const files = new Map<string, File>();
  paths.forEach((path) => {
    const module = linking.table.modules.get(path);
    const owner = ownership(path);
    const local = pathWithin(owner?.root ?? '.', path);
    const isSample = isFixture(local) || isInSamplePackage(path, owner, linking);
    const links = module ? linkFile(path, module, linking) : NO_LINKS;
    files.set(path, {
      path,
      project: owner?.name ?? null,
      kind: kindByGlob(
        path,
        isSample && isCode(path) ? 'support' : kindOf(local, module?.declaresTests ?? false),
      ),
      inert: isSample,
      description: module?.description,
      declarations: module?.declarations ?? NOTHING,
      runnable: module !== undefined && isRunnable(path, module),
      // Named one by one, since a spread here would give every file a slower layout.
      imports: links.imports,
      uses: links.uses,
      passages: links.passages,
      forwards: links.forwards,
      loads: links.loads,
      missing: links.missing,
      externals: links.externals,
      aims: links.aims,
    });
  });

  const imported = (file: File): File[] =>
    file.imports.map((edge) => files.get(edge.file)).filter((target) => target !== undefined);
  const all = [...files.values()];
  const samples = new Set(all.filter(({ inert }) => inert).map(({ path }) => path));
  const importingSamples = all.filter(
    ({ inert, imports }) => !inert && imports.some(({ file }) => samples.has(file)),
  );
  for (const file of closure(importingSamples, (file) =>
    imported(file).filter(({ inert }) => inert),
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
    if (setup.length === 0) continue;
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
