/** Paths that git once had, and that are gone. With that proof, no wording silences a mention. */

import { isFixture, withoutScriptEnding, type Graph } from '@ctxgraph/graph';
import { isShipped } from '@ctxgraph/knowledge';
import {
  at,
  folderOf,
  isInside,
  joinPath,
  leavesWorkspace,
  memo,
  nameOf,
  relativePath,
} from '@ctxgraph/workspace';
import type { Removal } from '../history/former-paths';
import { adviceOn, type Past } from '../history/past';
import type { Finding } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';
import { mentionsIn, type Mention } from '../reading/mentions';
import { percentDecoded } from '../reading/passages';
import { FILE_ENDING } from '../reading/path-set';
import type { Present } from '../reading/present';
import { rewritesAt } from '../reading/rewrite';
import { inMarkdown } from '../spelling/in-markdown';

interface Gone extends Removal {
  /** The folder from which the mention led there. */
  base: string;
  /** `meant`: the mention stood there before the removal. Otherwise it has the whole path, or only its end. */
  proof: 'meant' | 'exact' | 'namesake';
}

/** `undefined` if nothing can be said; otherwise the folder or file that a mention means or meant. */
type Meaning = { path: string } | Gone | undefined;

const SAYS_GONE =
  /^\S* (\w+ )?((was|were|has been|have been|is) (removed|deleted|renamed|moved|gone)|no longer)\b/;

/** The start of a sentence that forbids making the file that comes next. */
const FORBIDS =
  /\b(do not|don't|never) (create|add|recreate|reintroduce|restore)\s+((an?|the)\s+|([\w-]+\s+){1,4}(like|such as|called|named)\s+)?`$/i;
const BANS = /\b(not allowed|disallowed|forbidden|banned)\W*:.*$|\bno (separate |more |extra )?`$/i;

export function gonePaths(
  graph: Graph,
  file: InstructionFile,
  present: Present,
  past: Past,
): Finding[] {
  const roots = new Map(
    [...graph.projects.values()].map(({ manifest, name, root }) => [manifest?.name ?? name, root]),
  );
  const ownBases = present.basesOf(file.path);
  const meanings = new Map<Mention, Meaning>();
  const found = new Map<string, Finding>();

  for (const mention of mentionsIn(file)) {
    const root = mention.kind === 'span' ? roots.get(mention.text) : undefined;
    const contexts =
      mention.kind === 'link' ? [] : mention.above.flatMap((outer) => meanings.get(outer) ?? []);
    const folders = contexts.map(({ path }) => path).filter((path) => !FILE_ENDING.test(path));
    const bases = [...new Set([...folders, ...ownBases])];
    const meaning =
      root === undefined ? meaningOf(mention, bases, file, present, past) : { path: root };
    meanings.set(mention, meaning);
    // What is listed under a folder that is gone is mended with the folder.
    if (
      !meaning ||
      !('base' in meaning) ||
      contexts.some((outer) => 'base' in outer && outer.path === meaning.base)
    )
      continue;

    const { line, text, isSpelledOut } = mention;
    const isUnderGone = (other: Finding): boolean =>
      other.line === line && text.startsWith(other.subject);
    if (isSpelledOut && [...found.values()].some(isUnderGone)) continue;

    // A skill that ships with a package may mean a file of its users', and a reference an example.
    if (meaning.proof !== 'meant' && (file.isReference || isShipped(graph, file.path))) continue;

    // A rewrite would turn such a sentence round.
    const mayBeTrue = mayKnowIt(file, mention, meaning);
    const moved = mayBeTrue
      ? undefined
      : past.formerPaths().newPath(meaning, (path) => present.has(path));
    // Read from another folder that the text names, it leads to the new place already.
    if (bases.some((base) => joinPath(base, text).replace(/\/$/, '') === moved)) continue;
    const to =
      moved === undefined || isSpelledOut
        ? undefined
        : inMarkdown(file, mention, {
            kind: 'path',
            from: text,
            to: respelled(mention, meaning, moved),
          });
    const finding = memo(found, `${mention.line} ${meaning.path}`, (): Finding => ({
      rule: 'dead-path',
      severity: mayBeTrue ? 'warning' : 'error',
      file: file.path,
      line: mention.line,
      message: `${mention.text} does not exist.`,
      fix: adviceOn(meaning.commit, moved, to !== undefined),
      subject: mention.text,
      rewrites: [],
    }));
    finding.rewrites?.push(...rewritesAt(file, mention, text, to));
  }
  return [...found.values()];
}

/** Text may tell of the removal or forbid undoing it; or speak, if it is younger, of another file of the name. */
function mayKnowIt(
  file: InstructionFile,
  { line, column }: Mention,

  { proof, commit }: Gone,
): boolean {
  if (commit === undefined) return false;
  const lines = file.text.split('\n').slice(Math.max(0, line - 2), line);
  const own = lines.pop() ?? '';
  if (SAYS_GONE.test(own.slice(column)) || BANS.test(own.slice(0, column))) return true;
  return (
    proof === 'namesake' || FORBIDS.test([...lines, own.slice(0, column)].join('\n').slice(-200))
  );
}

function meaningOf(
  mention: Mention,
  allBases: string[],
  file: InstructionFile,
  present: Present,
  past: Past,
): Meaning {
  const { text, kind } = mention;
  const path = joinPath(percentDecoded(text).replace(/^\//, ''));
  const isRoute =
    text.startsWith('/') && !FILE_ENDING.test(text) && (kind !== 'span' || !/.\/./.test(text));
  if (isRoute || path === '.') return undefined;
  const bases = (text.startsWith('/') ? ['.'] : allBases).filter(
    (base) => !leavesWorkspace(joinPath(base, path)),
  );

  const hasSlash = text.includes('/');
  const isWord = !hasSlash && !/^\.\w|\.\w+$/.test(text) && kind !== 'link';
  const isPackage = text.startsWith('@') || present.packages.has(at(text.split('/'), 0));
  // A word means a folder only if it is called one, or cannot be told from one.
  if (
    isWord &&
    !mention.isCalledFolder &&
    kind === 'span' &&
    (isPackage || present.scripts.has(text))
  )
    return undefined;
  const readings = (paths: string[]): string[] =>
    paths.filter((other) => (hasSlash && !text.endsWith('/')) || nameOf(other) === nameOf(path));
  const wasMeant = ({ commit }: Removal): boolean =>
    past.saidBefore(commit, file.path, isWord ? at(file.text.split('\n'), mention.line - 1) : text);
  const isPlainlyPath =
    kind === 'link' ||
    (kind === 'span' && (!isWord || mention.isCalledFolder)) ||
    (kind === 'word' && hasSlash);

  let gone: Gone | undefined;
  for (const base of bases) {
    const place = joinPath(base, path);
    if (present.mayHave(place) || readings(present.paths.at(place)).length > 0)
      return { path: place };
    const removal = past.formerPaths().latest(readings(past.formerPaths().paths.at(place)));
    if (removal && wasMeant(removal)) return { ...removal, base, proof: 'meant' };
    gone ??= removal && {
      ...removal,
      base,
      proof: /.\/./.test(text) || kind === 'link' ? 'exact' : 'namesake',
    };
  }
  if (kind === 'link' || text.startsWith('../') || (kind === 'sample' && text.startsWith('./')))
    return isPlainlyPath ? gone : undefined;

  // Authors often give a path from some folder that they have in mind. The nearest fit is meant.
  const living = readings(present.paths.endingIn(path));
  const former =
    isPackage || (isWord && !mention.isCalledFolder)
      ? []
      : readings(past.formerPaths().paths.endingIn(path)).filter(
          (other) => !isFixture(other) && !present.has(other),
        );
  const goneIn = (scope: string): Gone | undefined => {
    const removal = past.formerPaths().latest(former.filter((other) => isInside(scope, other)));
    if (!removal || present.mayHave(removal.path)) return undefined;
    return {
      ...removal,
      base: joinPath(removal.path, ...path.split('/').map(() => '..')),
      proof: 'namesake',
    };
  };
  for (const scope of bases) {
    const near = living.filter((other) => isInside(scope, other) && !isFixture(other));
    if (near.length > 0) return near.length === 1 ? { path: at(near, 0) } : undefined;
    const meant = goneIn(scope);
    if (!meant || !wasMeant(meant)) continue;
    // A name that several files had while the text stood is that of a kind of file.
    const other = past
      .formerPaths()
      .latest(former.filter((each) => each !== meant.path && isInside(scope, each)));
    const isKind = other !== undefined && !hasSlash && !isWord && wasMeant(other);
    return isKind ? meant : { ...meant, proof: 'meant' };
  }
  if (living.length > 0 || !isPlainlyPath) return undefined;
  return gone ?? (kind === 'span' ? goneIn('.') : undefined);
}

/** The new path, written in the way of the old one. */
function respelled({ text, kind }: Mention, { base, path }: Gone, moved: string): string {
  const isBare = !text.replace(/\/$/, '').includes('/') && folderOf(path) === folderOf(moved);
  const isRelative = kind === 'link' || text.startsWith('../') || isInside(base, moved);
  const way = isBare ? nameOf(moved) : isRelative ? relativePath(base, moved) : moved;
  const lead = isRelative && !way.startsWith('../') ? (/^\.?\//.exec(text)?.[0] ?? '') : '';
  const hadEnding = nameOf(joinPath(percentDecoded(text))) === nameOf(path);
  return lead + (hadEnding ? way : withoutScriptEnding(way)) + (text.endsWith('/') ? '/' : '');
}
