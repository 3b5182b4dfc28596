/** Turns the imports of one parsed file into links to other files. */

import { firstOf, folderOf, groupBy, joinPath, nameOf, type Files } from '@ctxgraph/workspace';
import type { FileImport, Links, Unresolved } from '../model';
import type { Import, ImportKind, Reexport } from '../parse/module';
import { findFile } from '../resolve/find-file';
import { candidateFiles, filesEndingLike, globbedFiles } from '../resolve/patterns';
import type { ResolvedModule } from '../resolve/resolve-all';
import type { Resolution, Resolver } from '../resolve/resolver';
import type { ExportTable } from './export-table';
import { LinkCollector, NOTHING } from './link-collector';

export interface Linking {
  files: Files;
  resolver: Resolver;
  table: ExportTable;
  /** The root of the project that holds a path, or `.`. */
  rootOf: (path: string) => string;
  isListed: (path: string) => boolean;
  unresolved: Unresolved[];
}

/** What a module re-exports of one of its imports. */
interface PassedOn {
  named: Reexport[];
  isAll: boolean;
}

const REAL_IMPORTS = new Set<ImportKind>(['static', 'dynamic', 'reexport']);

export function linkFile(path: string, module: ResolvedModule, linking: Linking): Links {
  const links = new LinkCollector(path, linking.table);
  const forwards =
    module.reexports.length > 0 ? groupBy(module.reexports, ({ from }) => from) : undefined;
  module.imports.forEach((statement, index) => {
    const target = module.targets[index];
    if (statement.kind === 'glob') linkGlob(path, statement, links, linking);
    else if (statement.kind === 'computed') noteComputed(path, statement, linking);
    else if (statement.kind === 'automock') linkManualMock(path, statement, target, links, linking);

    if (target?.kind === 'file') {
      const passedOn = {
        named: forwards?.get(index) ?? NOTHING,
        isAll: module.stars.includes(index),
      };
      const runs = linkTarget(statement, passedOn, target.path, links, linking.table);
      links.addImport(
        target.path,
        namesAskedFor(statement, passedOn),
        timingOf(statement, runs),
        REAL_IMPORTS.has(statement.kind) ? statement.specifier : undefined,
      );
      target.variants.forEach((variant) => {
        linkVariant(statement, variant, links, linking.table);
      });
    } else if (statement.kind === 'mention' || statement.kind === 'path') return;
    else if (target?.kind === 'external') links.externals.push(target.name);
    else if (target?.kind === 'unresolved') noteUnresolved(path, statement, target, links, linking);
  });
  return links.finish(linking.isListed);
}

/** @returns whether the import is needed at run time. */
function linkTarget(
  statement: Import,
  { named, isAll }: PassedOn,
  file: string,
  links: LinkCollector,
  table: ExportTable,
): boolean {
  const typeOnly = statement.typeOnly ?? false;
  // A mocked module is replaced, so the test does not reach it through the mock.
  if (statement.kind === 'mock' || statement.kind === 'automock') return true;

  if (statement.kind === 'path') {
    // Moving the file breaks the importer, but none of its code runs there.
    links.addPassage(file, true);
    return true;
  }

  const forwarded = named.map((reexport) =>
    links.addForward(file, reexport.imported, reexport.typeOnly),
  );
  if (statement.kind === 'reexport' && (forwarded.length > 0 || isAll)) {
    const isValue = (name: string): boolean => table.find(file, name)?.typeOnly === false;
    const starRuns =
      isAll &&
      (table.names(file).some(isValue) ||
        table.opaque(file).length > 0 ||
        table.names(file).length === 0);
    return !typeOnly && (starRuns || forwarded.includes(true));
  }

  if (statement.names.length > 0) {
    return statement.names
      .map((name) => links.addUse(file, typeOnly ? { ...name, typeOnly } : name))
      .includes(true);
  }
  if (typeOnly) links.addPassage(file, true);
  else links.addLoad(file);
  return !typeOnly;
}

/** A variant is used like the file that it stands in for, as far as it has the same names. */
function linkVariant(
  statement: Import,
  file: string,
  links: LinkCollector,
  table: ExportTable,
): void {
  if (statement.typeOnly) return;
  const isLoad = statement.kind === 'static' || statement.kind === 'dynamic';
  if (statement.names.length === 0 && isLoad) links.addLoad(file);
  for (const name of statement.names) {
    if (name.name === '*' || table.find(file, name.name)) links.addUse(file, name);
  }
}

function namesAskedFor({ kind, names }: Import, { named, isAll }: PassedOn): string[] {
  if (kind === 'reexport') {
    const asked = named.map(({ imported }) => imported);
    return isAll ? ['*', ...asked] : asked;
  }
  // `flatMap` is slow, and seldom needed.
  return names.some(({ name }) => name === '*')
    ? names.flatMap(({ name, members }) => (name === '*' ? (members ?? name) : name))
    : names.map(({ name }) => name);
}

function timingOf({ kind }: Import, runs: boolean): FileImport['timing'] {
  if (!runs) return 'types';
  return kind === 'static' || kind === 'reexport' ? 'eager' : 'lazy';
}

function linkGlob(
  path: string,
  { specifier }: Import,
  links: LinkCollector,
  linking: Linking,
): void {
  const patterns = specifier.split('\n').filter(Boolean);
  for (const file of globbedFiles(patterns, path, linking.resolver, linking.files)) {
    links.addUse(file, { name: '*' });
    links.addImport(file, ['*'], 'lazy');
  }
}

/** `__mocks__` stands beside a mocked file; for a package, in the root of the test's project. */
function linkManualMock(
  path: string,
  { specifier }: Import,
  target: Resolution | undefined,
  links: LinkCollector,
  { files, rootOf }: Linking,
): void {
  const name = specifier.replace(/^node:/, '');
  const places = [
    ...(target?.kind === 'file'
      ? [joinPath(folderOf(target.path), '__mocks__', nameOf(target.path).replace(/\.\w+$/, ''))]
      : []),
    ...(specifier.startsWith('.')
      ? []
      : [rootOf(path), joinPath(rootOf(path), 'src'), '.'].map((root) =>
          joinPath(root, '__mocks__', name),
        )),
  ];
  const mock = firstOf(places, (place) => findFile(files, place));
  if (mock === undefined) return;
  links.addLoad(mock);
  links.addImport(mock, [], 'lazy');
}

function noteComputed(file: string, { specifier }: Import, linking: Linking): void {
  const { resolver, files, rootOf } = linking;
  const isOutside =
    /^(@[\w-]+\/)?\w[\w.-]*[/:]/.test(specifier) &&
    resolver.from(file)(specifier).kind !== 'unresolved';
  const candidates =
    candidateFiles(specifier, file, resolver, files) ?? (isOutside ? [] : { folder: rootOf(file) });
  linking.unresolved.push({ file, specifier, reason: 'computed', candidates });
}

function noteUnresolved(
  file: string,
  { specifier, typeOnly = false }: Import,
  { reason, path }: Extract<Resolution, { kind: 'unresolved' }>,
  links: LinkCollector,
  { rootOf, unresolved, files }: Linking,
): void {
  if (path !== undefined && reason !== 'missing') links.aims.push({ path, typeOnly });
  // A missing file hides no user. An unknown alias means a file of its project, an unmapped
  // entry one of its package, and generated code may import whatever is around it.
  let folder: string | undefined;
  if (path === undefined) folder = rootOf(file);
  else if (reason === 'no-source') folder = path;
  else if (reason === 'generated') folder = rootOf(path);
  const isData = /\.(json|s?css|less|svg|png|wasm|node|txt|md|html)(\?.*)?$/.test(specifier);
  const namesakes =
    folder !== undefined && reason !== 'generated' ? filesEndingLike(specifier, folder, files) : [];
  const candidates =
    folder === undefined || isData || namesakes.length > 0 ? namesakes : { folder };
  unresolved.push({ file, specifier, reason, aim: path, candidates });
}
