/** Names that others ask of an edited file, and that it does not export. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { capped, count } from '@ctxgraph/documents';
import type { File, Graph, Use } from '@ctxgraph/graph';
import { append, closure, got, once, tryGit } from '@ctxgraph/workspace';
import { formerImporters } from '../users/former-importers';

const SHOWN = 6;

/** @param offered what the file is known to have exported since the last commit. */
export function brokenImports(graph: Graph, path: string, offered: string[]): string[] {
  const { root, files: texts } = graph.workspace;
  const isGone = !existsSync(join(root, path));
  if (!isGone && !(graph.files.has(path) && texts.has(path))) return [];
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const lost = (isGone ? formerImporters(graph, path) : []).map((file) => got(graph.files, file));

  const committed = once(() => ({
    text: tryGit(root, 'cat-file', 'blob', `HEAD:./${path}`) ?? '',
  }));
  const isEdited = (): boolean => isGone || committed().text.trim() !== texts.read(path).trim();
  // Behind a barrel, a name could have been another file's.
  const former = once(() => wordsOf([isEdited() ? committed().text : '', ...offered].join()));
  const present = wordsOf(isGone ? '' : texts.read(path));
  const missed = new Set(files.flatMap(({ missing }) => missing));
  const passesOn = (file: File): boolean => /\bexport\b[^;]*\bfrom\b/.test(texts.read(file.path));
  const barrelsAbove = barrelFinder(graph, [
    path,
    ...lost.filter(passesOn).map((file) => file.path),
  ]);
  // The graph names the files that may be barrels. Their text is read only once something is broken.
  const [suspects, barrels] = [barrelsAbove(() => true), once(() => barrelsAbove(passesOn))];
  const isBroken = (user: File, from: string, name: string): boolean => {
    if (from === path && user.missing.includes(name)) return true;
    if (present.has(name) && !missed.has(name)) return false;
    const isDeclared = ({ file, symbol }: Use): boolean =>
      (symbol === '*' && !isGone) ||
      (graph.files.get(file)?.declarations ?? []).some((each) => each.name === symbol);
    const taken = [...user.uses, ...user.forwards].filter((use) => use.name === name);
    // A name that comes from an outside package leaves no trace here.
    const isFound =
      taken.some(isDeclared) || (taken.length === 0 && !isGone && !user.missing.includes(name));
    return (
      !isFound && former().has(name) && (isGone || user.missing.includes(name) || passesOn(user))
    );
  };
  const byName = new Map<string, File[]>();
  const importers = new Set([...suspects].flatMap((file) => graph.edges.importersOf(file)));
  files.forEach((user) => {
    if (!importers.has(user)) return;
    if (!isGone && user.missing.length + user.forwards.length === 0) return;
    user.imports.forEach(({ file, names }) => {
      if (!suspects.has(file)) return;
      for (const name of names)
        if (isBroken(user, file, name) && barrels().has(file)) append(byName, name, user);
    });
  });

  if (isGone) {
    const users = [...new Set([...lost, ...[...byName.values()].flat()])];
    return users.length > 0 ? [`${path} is gone, and is still imported by ${listed(users)}.`] : [];
  }
  return [...byName].map(([name, users]) => {
    const wasExported =
      offered.some((offer) => offer.split(' is ')[0] === name) ||
      (isEdited() && showsExport(committed().text, name));
    const by = listed([...new Set(users)]);
    return wasExported
      ? `${path} does not export ${name} now, which is still imported by ${by}.`
      : `${path} does not export ${name}, which is imported by ${by}.`;
  });
}

/** Knows the usual forms of an export. Where it misses one, the note only says less. */
function showsExport(text: string, name: string): boolean {
  const declared =
    /\bexport\s+(?:(?:declare|abstract|async|const|let|var|function|class|type|interface|enum|namespace|as)\s+|function\s*\*\s*|\*\s*)*([\w$]+)/g;
  const lists = [...text.matchAll(/\bexport\s+(?:type\s*)?\{([^{}]*)\}/g)].flatMap(
    ([, list = '']) => list.split(',').map((item) => item.trim().split(/\s+/).at(-1)),
  );
  const furtherVariables = [...text.matchAll(/\bexport\s+(?:const|let|var)\s[^;\n(<{[]*/g)].flatMap(
    ([line]) => line.match(/(?<=,\s*)[\w$]+(?=\s*=)/g) ?? [],
  );
  return (
    [...lists, ...furtherVariables].includes(name) ||
    [...text.matchAll(declared)].some((match) => match[1] === name)
  );
}

/** Finds some files and all that may pass their names on, through the files that a test accepts. */
function barrelFinder(
  { edges }: Graph,
  starts: string[],
): (accepts: (file: File) => boolean) => Set<string> {
  const mayPassOn = ({ inert, forwards, imports }: File): boolean =>
    !inert && (forwards.length > 0 || imports.some(({ names }) => names.includes('*')));
  return (accepts) =>
    closure(starts, (inner) =>
      edges
        .importersOf(inner)
        .filter(mayPassOn)
        .filter(accepts)
        .map(({ path }) => path),
    );
}

function wordsOf(text = ''): Set<string> {
  return new Set(text.match(/[\w$]+/g));
}

function listed(users: File[]): string {
  return `${count(users.length, 'file')}: ${capped(
    users.map(({ path }) => path),
    SHOWN,
  )}`;
}
