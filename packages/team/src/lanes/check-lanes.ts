/** Looks at all lanes, uncommitted work included: for files outside a lane, and for clashes that git would merge without a word. */

import { existsSync } from 'node:fs';
import {
  changesSince,
  claimTest,
  exportChangesOf,
  isLockfile,
  lanesUsedBy,
  type Changes,
  type FileChange,
  type Lane,
} from '@ctxgraph/ask';
import { storedText, withoutBlockText } from '@ctxgraph/documents';
import { ownerOf, type Graph, type LoadGraph, type Use } from '@ctxgraph/graph';
import {
  firstOf,
  git,
  got,
  inLayers,
  isDocument,
  joinPath,
  memo,
  sortedUnique,
  tryGit,
} from '@ctxgraph/workspace';
import { checkoutAt, commitIn, worktreeFolder } from './checkout';

export interface LaneCheck {
  version: 1;
  strays: { lane: string; file: string; owner: string | null }[];
  /** `lane` took away or changed what `file` uses in the lane `user`. */
  clashes: { lane: string; user: string; file: string; message: string }[];
  /** The lanes whose worktrees are gone. */
  missing: string[];
  /** A lane comes after those whose code it uses. */
  order: string[];
}

interface Opened {
  lane: Lane;
  graph: Graph;
  head: string;
  since: (ref: string) => Changes;
}

export async function checkLanes(lanes: Lane[], loadGraph: LoadGraph): Promise<LaneCheck> {
  const opened: Opened[] = [];
  // A killed `lane add` can leave a folder that is no worktree yet.
  const present = lanes.filter((lane) => existsSync(lane.path) && hasWorktree(lane));
  for (const lane of present) {
    const known = new Map<string, Changes>();
    opened.push({
      lane,
      graph: await loadGraph(lane.path),
      head: git(lane.path, 'rev-parse', 'HEAD').toString().trim(),
      since: (ref) => memo(known, ref, () => changesSince(lane.path, ref)),
    });
  }
  const clashes: LaneCheck['clashes'] = [];
  const compared = new Map<Changes, ReturnType<typeof exportChangesOf>>();
  for (const changer of opened)
    for (const user of opened.filter((other) => other !== changer))
      clashes.push(...(await clashesOf(changer, user, compared)));
  const uses = new Map(
    opened.map(({ lane, graph }) => [
      lane.name,
      [
        ...lanesUsedBy(
          graph,
          lane,
          opened.map((other) => other.lane),
        ).keys(),
      ],
    ]),
  );
  return {
    version: 1,
    strays: opened.flatMap((each) => straysOf(each, lanes)),
    clashes,
    missing: lanes.filter((lane) => !present.includes(lane)).map(({ name }) => name),
    order: inLayers([...uses.keys()], (name) => got(uses, name)).flat(),
  };
}

function hasWorktree(lane: Lane): boolean {
  const checkout = checkoutAt(worktreeFolder(lane));
  return checkout !== undefined && commitIn(checkout, 'HEAD') !== undefined;
}

function straysOf({ lane, graph, since }: Opened, lanes: Lane[]): LaneCheck['strays'] {
  const { files, textBefore } = since(lane.base);
  const isOwn = claimTest(lane);
  const notesIn = (text: string): string => withoutBlockText(text).replace(/\s+/g, ' ').trim();
  const isGenerated = ({ before, after }: FileChange): boolean =>
    isDocument(after ?? before ?? '') &&
    notesIn(before === undefined ? '' : textBefore(before)) ===
      notesIn(after === undefined ? '' : storedText(graph.workspace, after));
  return sortedUnique(
    files
      .filter((change) => !isGenerated(change))
      .flatMap(({ before, after }) => [before ?? [], after ?? []].flat()),
  )
    .filter((file) => !isOwn(file) && !isLockfile(file) && file !== 'node_modules')
    .map((file) => ({
      lane: lane.name,
      file,
      owner: lanes.find((other) => claimTest(other)(file))?.name ?? null,
    }));
}

async function clashesOf(
  changer: Opened,
  user: Opened,
  compared: Map<Changes, ReturnType<typeof exportChangesOf>>,
): Promise<LaneCheck['clashes']> {
  const fork = tryGit(changer.lane.path, 'merge-base', changer.head, user.head);
  if (fork === undefined) return [];
  const [theirs, ours] = [changer.since(fork), user.since(fork)];
  const moves = new Map(
    theirs.files.flatMap(({ before, after }) =>
      before === undefined ? [] : [[before, after] as const],
    ),
  );
  const earlier = new Map(
    ours.files.flatMap(({ before, after }) =>
      after === undefined ? [] : [[after, before] as const],
    ),
  );
  const isUsers = claimTest(user.lane);
  const manifestOf = (file: string): string =>
    joinPath(ownerOf(user.graph, file)?.root ?? '.', 'package.json');
  // What the changing lane has edited itself, it has seen to.
  const candidates = [...user.graph.files.values()].filter(
    ({ path, inert, imports, uses, forwards }) =>
      !inert &&
      (earlier.has(path) || (isUsers(path) && !moves.has(path))) &&
      [...imports, ...uses, ...forwards].some(
        ({ file }) => moves.has(file) || moves.has(manifestOf(file)),
      ),
  );
  if (candidates.length === 0) return [];

  const [there, here] = [await changer.graph.names(), await user.graph.names()];
  const broken = (
    await memo(compared, theirs, () => exportChangesOf(changer.graph, theirs))
  ).filter(({ change, verdict }) => change === 'changed' && verdict === 'breaking');
  return candidates.flatMap(({ path, imports, uses, forwards }) => {
    const lost = imports
      .filter(({ file }) => !earlier.has(file) || earlier.get(file) !== undefined)
      .flatMap(({ file, specifiers, names }) => {
        const target =
          moves.has(file) && moves.get(file) !== file
            ? firstOf(specifiers, (specifier) => there.resolve(specifier, path))
            : file;
        if (target === undefined)
          return moves.get(file) === undefined
            ? `removes ${file}`
            : `moves ${file} to ${String(moves.get(file))}`;
        const manifest = manifestOf(file);
        const closed = specifiers.find(
          (specifier) =>
            moves.has(manifest) &&
            !earlier.has(manifest) &&
            !specifier.startsWith('.') &&
            there.resolve(specifier, path) === undefined,
        );
        if (closed !== undefined) return `takes ${closed} out of ${manifest}`;
        const taken = [...names, ...uses.filter(isCertain).map(({ name }) => name)];
        const kept = new Set(there.exportsOf(target).map(({ name }) => name));
        const exported = here.exportsOf(file);
        // They came through `export *` of a package from outside.
        const unseen = names.filter(
          (name) =>
            !exported.some((each) => each.name === name) &&
            !here.lacks(file, name) &&
            there.lacks(target, name) &&
            !earlier.has(file),
        );
        return exported
          .filter(
            ({ name, file: home }) =>
              taken.includes(name) &&
              !kept.has(name) &&
              [file, home, ...here.barrelsOf(file, name)].some((step) => moves.has(step)) &&
              !isAddedBy(ours, earlier, home, name),
          )
          .map(({ name, file: home }) => `removes ${name} from ${moves.has(home) ? home : file}`)
          .concat(unseen.map((name) => `removes ${name} from ${file}`));
      });
    // A file that used it before and was edited since may have been adapted.
    const isUnadapted = (name: string): boolean =>
      !earlier.has(path) || isAddedBy(ours, earlier, path, name);
    const changed = broken
      .filter(({ file, name }) =>
        [...uses.filter(isCertain), ...forwards].some(
          (use) =>
            (moves.get(use.file) ?? use.file) === file &&
            use.symbol === name &&
            isUnadapted(use.name),
        ),
      )
      .map(({ file, name }) => `changes ${name} in ${file} in a way that breaks callers`);
    return [...new Set([...lost, ...changed])].map((what) => ({
      lane: changer.lane.name,
      user: user.lane.name,
      file: path,
      message: `${changer.lane.name} ${what}, which ${user.lane.name} uses in ${path}.`,
    }));
  });
}

/** A file that takes a whole module, as a mock does, names none of its exports. */
function isCertain({ isPossible }: Use): boolean {
  return isPossible !== true;
}

/** Whether a lane brought a name into a file. */
function isAddedBy(
  { textBefore }: Changes,
  earlier: Map<string, string | undefined>,
  path: string,
  name: string,
): boolean {
  const before = earlier.get(path);
  return (
    earlier.has(path) &&
    (before === undefined ||
      !textBefore(before)
        .match(/[\w$]+/g)
        ?.includes(name))
  );
}

export function laneCheckText({ strays, clashes, missing, order }: LaneCheck): string {
  if (order.length + missing.length === 0) return 'There are no lanes.';
  const problems = [
    ...strays.map(
      ({ lane, file, owner }) =>
        `stray: ${lane} changes ${file}, which is ${owner === null ? 'outside its lane' : `in the lane ${owner}`}.`,
    ),
    ...clashes.map(({ message }) => `clash: ${message}`),
    ...missing.map(
      (name) => `missing: the worktree of ${name} is gone. Run "ctx lane remove ${name}".`,
    ),
  ];
  return [
    ...(problems.length > 0 ? problems : ['No lane strays, and none breaks what another imports.']),
    `Merge in this order: ${order.join(', ')}.`,
  ].join('\n');
}
