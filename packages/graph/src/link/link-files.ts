/** Parsed modules to the files of the graph: resolved, linked and classified. */

import {
  emptyModule,
  isCode,
  isFixture,
  isSampleFolder,
  type DeclaredProject,
  type File,
  type FileKind,
} from '@ctxgraph/model';
import {
  at,
  closure,
  folderOf,
  globMatcher,
  isInside,
  pathWithin,
  type Workspace,
} from '@ctxgraph/workspace';
import { NameEdges } from '../compact/name-edges';
import { relationOf, Rows, type Relation } from '../compact/rows';
import type { SymbolNumbers } from '../compact/symbols';
import { kindOf } from '../projects/kind-of';
import type { Ownership } from '../projects/ownership';
import type { EntryPoint } from '../resolve/entry-points';
import type { StatedSuite } from '../suites/stated-suite';
import { NO_LINKS, type FileLinks } from './link-collector';
import { linkFile } from './link-file';
import { LinkedFile, type Shared } from './linked-file';
import type { Linking } from './linking';

export function linkFiles(
  { config }: Workspace,
  paths: string[],
  entryPoints: EntryPoint[],
  ownership: Ownership,
  linking: Linking,
): { files: Map<string, LinkedFile>; shared: Shared } {
  const { modules } = linking.table;
  const linked = paths.map((path) => {
    const module = modules.get(path);
    return module || path.endsWith('.hbs')
      ? linkFile(path, module ?? { ...emptyModule(), targets: [] }, linking)
      : NO_LINKS;
  });
  const shared = { names: nameEdgesOf(paths, linked, linking.symbols), assessor: undefined };

  const kindByGlob = configuredKinds(config.tests);
  const files = new Map<string, LinkedFile>();
  paths.forEach((path, id) => {
    const module = modules.get(path);
    const owner = ownership(path);
    const local = pathWithin(owner?.root ?? '.', path);
    const isSample = isFixture(local) || isInSamplePackage(path, owner, linking);
    const isGeneratorSource = linking.generated.sources.has(path) && !isCode(path);
    const kind = kindByGlob(
      path,
      isSample && isCode(path)
        ? 'support'
        : isGeneratorSource && !isSample
          ? 'source'
          : kindOf(local, module?.declaresTests ?? false),
    );
    const project = owner?.name ?? null;
    const links = at(linked, id);
    files.set(
      path,
      new LinkedFile(id, shared, path, project, kind, isSample, isGeneratorSource, module, links),
    );
  });
  activateSamples(files, entryPoints);
  return { files, shared };
}

function nameEdgesOf(paths: string[], linked: FileLinks[], numbers: SymbolNumbers): NameEdges {
  const { symbols, places } = numbers.sorted();
  const toSymbols = (lists: number[][]): Relation => {
    const rows = Rows.of(lists);
    rows.renumber(places);
    return relationOf(rows, places.length);
  };
  return new NameEdges(
    paths,
    symbols,
    toSymbols(linked.map(({ uses }) => uses)),
    toSymbols(linked.map(({ forwards }) => forwards)),
    relationOf(Rows.of(linked.map(({ passages }) => passages)), paths.length),
  );
}

/** A sample that real code imports is code too. */
function activateSamples(files: Map<string, File>, entryPoints: EntryPoint[]): void {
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
