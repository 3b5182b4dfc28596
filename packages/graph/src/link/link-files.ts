/** Parsed modules to the files of the graph: resolved, linked and classified. */

import {
  emptyModule,
  isCode,
  isDeclarationFile,
  isFixture,
  isSampleFolder,
  type DeclaredProject,
  type File,
  type FileKind,
  type Import,
  type Links,
  type Module,
} from '@ctxgraph/model';
import {
  closure,
  folderOf,
  globMatcher,
  isInside,
  NOTHING,
  pathWithin,
  type Workspace,
} from '@ctxgraph/workspace';
import { kindOf } from '../projects/kind-of';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import type { ResolvedModule } from '../resolve/resolve-all';
import type { StatedSuite } from '../suites/stated-suite';
import { linkFile } from './link-file';
import type { Linking } from './linking';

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
    const isGeneratorSource = !isCode(path) && linking.generated.sources.has(path);
    const links =
      module || path.endsWith('.hbs')
        ? linkFile(path, module ?? { ...emptyModule(), targets: [] }, linking)
        : NO_LINKS;
    files.set(path, {
      path,
      project: owner?.name ?? null,
      kind: kindByGlob(
        path,
        isSample && isCode(path)
          ? 'support'
          : isGeneratorSource && !isSample
            ? 'source'
            : kindOf(local, module?.declaresTests ?? false),
      ),
      inert: isSample,
      description: module?.description,
      declarations: module?.declarations ?? NOTHING,
      runnable: module !== undefined && isRunnable(path, module),
      suite: undefined,
      entry: undefined,
      wrappers: NOTHING,
      isGeneratorSource,
      globals: module?.globals ?? NOTHING,
      publicNames: module?.publicNames ?? NOTHING,
      mocks: module ? mocksOf(module) : NOTHING,
      hasTests: module?.hasInlineTests === true,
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
  return files;
}

/** A file that only a runner loads is no source. */
export function demoteSetup(
  files: Map<string, File>,
  suites: StatedSuite[],
  entryPoints: EntryPoint[],
): void {
  const setup = new Set(suites.flatMap(({ parts }) => parts.flatMap((part) => part.setup)));
  for (const { file, byPattern } of entryPoints) if (!byPattern) setup.delete(file);
  if (setup.size === 0) return;
  files.forEach(({ kind, path, imports }) => {
    if (kind === 'source' && !setup.has(path)) for (const { file } of imports) setup.delete(file);
  });
  for (const file of [...setup].flatMap((path) => files.get(path) ?? []))
    if (file.kind === 'source') file.kind = 'support';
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

function mocksOf({ imports, targets }: ResolvedModule): File['mocks'] {
  const isMock = ({ kind }: Import): boolean => kind === 'mock' || kind === 'automock';
  if (!imports.some(isMock)) return NOTHING;
  return imports.flatMap((statement, index) => {
    const target = targets[index];
    if (!isMock(statement) || target?.kind !== 'file') return [];
    const keepsReal = imports.some(
      (other) => other.keepsReal && other.specifier === statement.specifier,
    );
    return { file: target.path, keepsReal };
  });
}

function isRunnable(path: string, { declarations, hasEffects, problem }: Module): boolean {
  if (isDeclarationFile(path)) return false;
  return (
    hasEffects === true || problem !== undefined || declarations.some(({ kind }) => kind !== 'type')
  );
}
