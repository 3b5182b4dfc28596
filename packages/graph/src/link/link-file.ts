/** Turns the imports of one parsed file into links to other files. */

import {
  isCode,
  isDeclarationFile,
  regExpOf,
  type FileImport,
  type Import,
  type ImportKind,
  type Reexport,
} from '@ctxgraph/model';
import {
  at,
  firstOf,
  folderOf,
  groupBy,
  joinPath,
  nameOf,
  NOTHING,
  pathWithin,
} from '@ctxgraph/workspace';
import { scansFiles } from '../join/plugins';
import { findFile } from '../resolve/find-file';
import { globbedFiles } from '../resolve/patterns';
import type { Resolution } from '../resolve/resolution';
import type { ResolvedModule } from '../resolve/resolve-all';
import type { ExportTable } from './export-table';
import { LinkCollector, type FileLinks } from './link-collector';
import type { Linking } from './linking';
import { noteComputed, noteUnresolved } from './unresolved';

/** What a module re-exports of one of its imports. */
interface PassedOn {
  named: Reexport[];
  isAll: boolean;
}

const REAL_IMPORTS = new Set<ImportKind>(['static', 'dynamic', 'reexport']);

export function linkFile(path: string, module: ResolvedModule, linking: Linking): FileLinks {
  const links = new LinkCollector(path, linking);
  const forwards =
    module.reexports.length > 0 ? groupBy(module.reexports, ({ from }) => from) : undefined;
  module.imports.forEach((statement, index) => {
    const target = module.targets[index];
    if (statement.kind === 'glob' || statement.kind === 'context')
      linkGlob(path, statement, links, linking);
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
        linkVariant(statement, passedOn, variant, links);
        // Edges between projects are made from imports.
        if (linking.rootOf(variant) !== linking.rootOf(target.path))
          links.addImport(variant, [], timingOf(statement, runs));
      });
      target.twins?.forEach((twin) => {
        links.addImport(twin, [], isDeclarationFile(twin) ? 'types' : timingOf(statement, runs));
        links.addPassage(twin, true);
      });
    } else if (statement.kind !== 'mention' && statement.kind !== 'path')
      linkBeyond(path, statement, target, links, linking);
  });
  for (const source of linking.generated.behindPath(path))
    links.addSource(source, isDeclarationFile(path));
  for (const { file, name } of linking.implicitUses(path, module)) {
    links.addUse(file, { name });
    // Nothing can see such a module half made, so it makes no cycle.
    links.addImport(file, [name], 'lazy');
  }
  return links.finish();
}

/** An import that reaches no file: of a package, of generated code, or of something that is lost. */
function linkBeyond(
  path: string,
  statement: Import,
  target: Resolution | undefined,
  links: LinkCollector,
  linking: Linking,
): void {
  const sources = statement.kind.endsWith('mock') ? [] : linking.generated.behind(target, path);
  const typeOnly =
    statement.typeOnly === true ||
    (statement.names.length > 0 && statement.names.every((name) => name.typeOnly));
  for (const source of sources) links.addSource(source, typeOnly);
  if (target?.kind === 'external') links.externals.push(target.name);
  else if (target?.kind === 'unresolved' && sources.length === 0)
    noteUnresolved(path, statement, target, links, linking);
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
    // Data is read. Moving code breaks the importer too, but none of it runs there.
    if (isCode(file)) links.addPassage(file, true);
    else links.addLoad(file);
    return true;
  }

  const forwarded = named.map((reexport) =>
    links.addForward(file, reexport.imported, reexport.typeOnly),
  );
  if (statement.kind === 'reexport' && (forwarded.length > 0 || isAll)) {
    return !typeOnly && ((isAll && table.hasValues(file)) || forwarded.includes(true));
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
  { named }: PassedOn,
  file: string,
  links: LinkCollector,
): void {
  if (statement.typeOnly) return;
  const isLoad = statement.kind === 'static' || statement.kind === 'dynamic';
  if (statement.names.length === 0 && isLoad) links.addLoad(file);
  for (const { imported, typeOnly } of named) {
    if (links.offers(file, imported))
      links.addForward(file, imported, typeOnly || isDeclarationFile(file));
  }
  for (const name of statement.names) {
    if (links.offers(file, name.name))
      links.addUse(file, isDeclarationFile(file) ? { ...name, typeOnly: true } : name);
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
  { specifier, kind, names }: Import,
  links: LinkCollector,
  linking: Linking,
): void {
  if (names.length === 0 && scansFiles(path)) return;
  const lines = specifier.split('\n');
  const filter = kind === 'context' ? regExpOf(at(lines.splice(1), 0)) : undefined;
  const found = globbedFiles(lines.filter(Boolean), path, linking.resolver, linking.files);
  // The pattern of a context sees paths from its folder, which start with `./`.
  const [base = '.'] = filter
    ? linking.resolver.pathsFor(at(lines, 0).replace(/(\*\*\/)?\*$/, '_'), path).map(folderOf)
    : [];
  for (const file of found.filter((each) => filter?.test(`./${pathWithin(base, each)}`) ?? true)) {
    // A glob that is only worked out, as by a build script, takes no names.
    if (names.length === 0) links.addLoad(file);
    else links.addUse(file, { name: '*' });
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
