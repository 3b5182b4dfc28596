/** Tells the files that a test is about from those with which it only sets its scene. */

import { isTypeTest, type Declaration, type File, type Module, type Use } from '@ctxgraph/model';
import { at, NOTHING } from '@ctxgraph/workspace';
import { POSSIBLE } from '../compact/rows';
import { isTestProject } from '../suites/drivers';
import { bareName, nearness, topicFolders, wordsIn } from './likeness';
import type { UseGraph } from './use-graph';

/** A test that takes from more source files than this is not about each constant among them. */
const FEW = 2;

/** A test, with what it says of itself. */
export interface Test extends Pick<File, 'path' | 'project' | 'imports' | 'loads'> {
  /** Without those of files that only stand behind a namespace which it takes whole. */
  uses: Use[];
  /** The imported names that stand in its titles. */
  titled: string[];
}

export function testAt(
  id: number,
  { files, names, ids }: UseGraph,
  module: Module | undefined,
): Test {
  const { path, project, imports, loads } = at(files, id);
  const shown = new Set(imports.map(({ file }) => ids.get(file)));
  loads.forEach((file) => shown.add(ids.get(file)));
  names.forEachUse(id, (file, flags) => {
    if (!(flags & POSSIBLE)) shown.add(file);
  });
  const uses = names.usesWhere(id, (file) => shown.has(file));
  return { path, project, imports, loads, uses, titled: module?.titled ?? NOTHING };
}

/**
 * Another file's test often uses this one only to set up or to clean up. It tests it too if a title
 * names an export, or if it stands close by and calls one.
 */
export function testsAlongside(test: Test, { path, declarations }: File): boolean {
  const isClose = nearness(topicFolders(path), topicFolders(test.path)) >= 0.5;
  const isCalled = (symbol: string): boolean =>
    declarations.some(
      ({ name, kind }) =>
        name === symbol && (kind === 'function' || kind === 'class' || kind === 'component'),
    );
  return test.uses.some(
    ({ file, name, symbol }) =>
      file === path && (test.titled.includes(name) || (isClose && isCalled(symbol))),
  );
}

/**
 * Whether a test only sets its scene with a file: with a helper in a project of tests, with an enum,
 * or with constants of which neither its name nor a title speaks while it calls other code.
 */
export function isProp(test: Test, file: File, used: File[]): boolean {
  const takenFrom = ({ path, declarations }: File): (Declaration['kind'] | undefined)[] =>
    test.uses
      .filter((use) => use.file === path && !use.typeOnly)
      .map(({ symbol }) => declarations.find(({ name }) => name === symbol)?.kind);
  if (isTestProject(file.project)) return true;
  const kinds = takenFrom(file);
  if (kinds.length === 0 || kinds.some((kind) => kind !== 'enum' && kind !== 'value')) return false;
  const callsOthers = used.some(
    (other) =>
      other.kind === 'source' &&
      takenFrom(other).some((kind) => kind === 'function' || kind === 'class'),
  );
  const isOneOfMany = used.filter(({ kind }) => kind === 'source').length > FEW;
  return (
    kinds.every((kind) => kind === 'enum') || ((callsOthers || isOneOfMany) && !isMeant(test, file))
  );
}

/** Whether a test's name has a word of the file's, or one of its titles names an export. */
export function isMeant(test: Test, file: File): boolean {
  return (
    isTitled(test, file) ||
    wordsIn(bareName(file.path)).some((word) => wordsIn(bareName(test.path)).includes(word))
  );
}

export function isTitled(test: Test, file: File): boolean {
  return test.uses.some((use) => use.file === file.path && test.titled.includes(use.name));
}

/** Source that tests import and nothing else does is their helper, wherever it stands. */
export function importedOnlyByTests({ files, ids }: UseGraph, offered: Set<string>): Set<number> {
  const byTests = new Int32Array(files.length);
  const byOthers = new Uint8Array(files.length);
  files.forEach(({ kind, imports }) => {
    imports.forEach(({ file }) => {
      const id = ids.get(file) ?? -1;
      if (kind === 'test') byTests[id] = (byTests[id] ?? 0) + 1;
      else if (kind !== 'support') byOthers[id] = 1;
    });
  });
  const isHelper = (id: number): boolean =>
    byTests[id] !== 0 &&
    byOthers[id] === 0 &&
    !at(files, id).entry &&
    !offered.has(at(files, id).path);
  return new Set([...files.keys()].filter(isHelper));
}

/** `table.test.ts` is about each file in `table/` that it uses. */
export function isOfFolder(test: Test, { path }: File): boolean {
  return wordsIn(bareName(test.path)).join() === wordsIn(topicFolders(path).at(-1) ?? '').join();
}

/** The files whose real exports a test takes by name, or which it loads itself. */
export function usedBy({ path, uses, imports, loads }: Test, mocks: File['mocks']): string[] {
  const mocked = new Set(mocks.map(({ file }) => file));
  // A mocked barrel replaces the names that are asked of it.
  const replaced = new Set(imports.flatMap(({ file, names }) => (mocked.has(file) ? names : [])));
  const real = imports.filter(({ specifiers }) => specifiers.length > 0).map(({ file }) => file);
  const forTypes = isTypeTest(path);
  return [
    ...uses
      .filter(
        ({ file, name, typeOnly, isPossible }) =>
          (forTypes || !typeOnly) && !replaced.has(name) && (!isPossible || real.includes(file)),
      )
      .map(({ file }) => file),
    ...loads.filter((file) => real.includes(file)),
  ].filter((file) => !mocked.has(file));
}
