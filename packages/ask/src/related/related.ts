/** The files that are likely to change along with a target. */

import { bareName, nearness, wordsIn, type AssessedFile, type Graph } from '@ctxgraph/graph';
import { compareText, folderOf, leavesWorkspace, memo } from '@ctxgraph/workspace';
import type { ExportChange } from '../exports/export-changes';
import { historyOf, type History } from '../history/co-changes';
import { isUsual } from '../history/companions';
import { isLockfile } from '../lanes/lanes';
import type { Target } from '../targets/targets';
import { formerImporters } from '../users/former-importers';
import { neighbourhoodOf, type Neighbourhood } from './neighbourhood';
import { reasonFor, type Ties } from './ties';

export interface Related {
  path: string;
  reason: string;
}

export interface Ranked {
  path: string;
  score: number;
  /** The changed file to which it is tied most closely, and how. */
  to: string;
  ties: Ties;
}

export const MOST_RELATED = 10;

/** `link` is given whole, `activity` for each unit of it, and the others times a share from 0 to 1. */
const WEIGHTS = {
  link: 1,
  fewUsers: 1.5,
  nearness: 1,
  name: 1.5,
  sameUses: 3,
  history: 3,
  activity: 0.5,
};
/** An import that an edit has broken has to change. */
const BROKEN = 100;
/** Below what the same folder gives, a tie is chance. */
const LEAST = 1;
/** A folder or a project stands for so many of its files, the most used first. */
const MOST_FILES = 30;

export class Relations {
  readonly #around: Neighbourhood;
  readonly #history: History;
  readonly #known = new Map<string, Ranked[]>();

  /** @param exportChanges what a comparison with a base has shown, if there was one. */
  constructor(
    private readonly graph: Graph,
    private readonly exportChanges: ExportChange[] = [],
  ) {
    this.#around = neighbourhoodOf(graph);
    this.#history = historyOf(graph);
  }

  /** All that is tied to the targets, likeliest first. Ties to several of their files add up. */
  rank(targets: Pick<Target, 'paths' | 'symbol'>[]): Ranked[] {
    const own = new Set(targets.flatMap(({ paths }) => paths));
    const usersOf = (path: string): number => this.graph.files.get(path)?.users.length ?? 0;
    const all = targets.flatMap(({ paths, symbol }) =>
      paths
        .toSorted((a, b) => usersOf(b) - usersOf(a))
        .slice(0, MOST_FILES)
        .flatMap((path) =>
          symbol
            ? this.#rankFor(path, symbol.affected)
            : memo(this.#known, path, () => this.#rankFor(path)),
        ),
    );
    const merged = new Map<string, Ranked>();
    for (const each of all.filter(({ path }) => !own.has(path)).sort(byScore)) {
      const known = merged.get(each.path);
      // Further ties count for less, or a file that all import would always come first.
      if (known) known.score += each.score / own.size;
      else merged.set(each.path, { ...each });
    }
    return [...merged.values()].sort(byScore);
  }

  /** @param untouched leaves out files that have changed already. */
  related(
    targets: Pick<Target, 'paths' | 'symbol'>[],
    untouched: (path: string) => boolean = () => true,
  ): Related[] {
    const isSingle = targets.flatMap(({ paths }) => paths).length === 1;
    return this.rank(targets)
      .filter(({ path }) => untouched(path))
      .slice(0, MOST_RELATED)
      .map(({ path, to, ties }) => ({ path, reason: reasonFor(ties, isSingle ? undefined : to) }));
  }

  /** Puts files in the order of {@link rank}, and those that it lacks last, as they came. */
  ordered<T>(
    target: Pick<Target, 'paths' | 'symbol'>,
    items: T[],
    pathOf: (item: T) => string,
  ): T[] {
    if (items.length < 2) return items;
    const places = new Map(this.rank([target]).map(({ path }, place) => [path, place]));
    const placeOf = (item: T): number => places.get(pathOf(item)) ?? places.size;
    return items.toSorted((a, b) => placeOf(a) - placeOf(b));
  }

  /** @param symbols the exports that are asked about, if not all. */
  #rankFor(path: string, symbols?: string[]): Ranked[] {
    const file = this.graph.files.get(path);
    const home = folderOf(path).split('/');
    const ranked: Ranked[] = [];
    for (const [other, ties] of this.#tiesOf(path, file, symbols)) {
      const candidate = this.graph.files.get(other);
      if (!candidate || other === path || !mayFollow(file, candidate, ties)) continue;
      const evidence =
        (ties.broken ? BROKEN : 0) +
        (ties.link ? WEIGHTS.link + WEIGHTS.fewUsers / Math.sqrt(ties.link.users) : 0) +
        WEIGHTS.nearness * nearness(home, folderOf(other).split('/')) +
        WEIGHTS.name * (ties.name?.share ?? 0) +
        WEIGHTS.sameUses * (ties.sameUses?.share ?? 0) +
        WEIGHTS.history * (ties.history?.strength ?? 0);
      if (evidence >= LEAST)
        ranked.push({
          path: other,
          to: path,
          ties,
          score: evidence + WEIGHTS.activity * this.#history.activity(other),
        });
    }
    return ranked;
  }

  #tiesOf(path: string, file: AssessedFile | undefined, symbols?: string[]): Map<string, Ties> {
    const all = new Map<string, Ties>();
    const tiesTo = (other: string): Ties => memo(all, other, (): Ties => ({}));
    const commits = this.#history.commitCount(path);
    // The one commit that added a file shows only what was written on the same day.
    for (const [other, coChange] of commits > 1 ? this.#history.coChanges(path) : [])
      tiesTo(other).history = { ...coChange, commits };
    for (const { file: changed, name, verdict, importers } of this.exportChanges)
      for (const user of changed === path && verdict === 'breaking' ? importers : [])
        (tiesTo(user).broken ??= []).push(...(name === '*' ? [] : [name]));
    if (!file) {
      for (const user of formerImporters(this.graph, path))
        if (leavesWorkspace(path)) tiesTo(user).link = { kind: 'user', names: [], users: 1 };
        else tiesTo(user).broken = [];
      return all;
    }

    for (const [other, link] of this.#linksOf(file, symbols)) tiesTo(other).link = link;
    const broken = this.#around.importersOf(path).filter(({ missing }) => missing.length > 0);
    for (const { path: user, missing, imports } of broken) {
      const asked = imports.find((edge) => edge.file === path)?.names ?? [];
      const lost = missing.filter((name) => asked.includes(name));
      if (lost.length > 0 && !tiesTo(user).broken)
        Object.assign(tiesTo(user), { broken: lost, mayBeOldFault: true });
    }
    if (file.kind !== 'source') return all;
    for (const other of this.#around.beside(path)) tiesTo(other.path).isBeside = true;
    for (const [other, similar] of this.#around.names().like(path))
      tiesTo(other).name = {
        ...similar,
        isOfFolder: similar.trait === 'index' || !wordsIn(bareName(other)).includes(similar.trait),
      };
    for (const [other, similar] of this.#around.uses().like(path)) tiesTo(other).sameUses = similar;
    return all;
  }

  /** The files that it uses, and those that use it or pass it on. */
  #linksOf(file: AssessedFile, symbols?: string[]): Map<string, NonNullable<Ties['link']>> {
    const { files } = this.graph;
    const links = new Map<string, NonNullable<Ties['link']>>();
    const usersOf = ({ users }: AssessedFile): number =>
      Math.max(1, users.filter((user) => files.get(user)?.kind === 'source').length);
    const namesFrom = (user: AssessedFile, used: string): string[] =>
      user.uses.filter((use) => use.file === used && !use.isPossible).map(({ symbol }) => symbol);

    const certain = file.uses.filter(({ isPossible }) => !isPossible);
    for (const path of new Set([...certain, ...file.imports].map((edge) => edge.file))) {
      const used = files.get(path);
      const names = namesFrom(file, path);
      // A barrel that names only pass through does not change with them.
      if (used && (names.length > 0 || !file.passages.some((each) => each.file === path)))
        links.set(path, { kind: 'import', names, users: usersOf(used) });
    }
    const [users, direct] = [usersOf(file), new Set(file.users)];
    for (const user of new Set([
      ...file.users.flatMap((path) => files.get(path) ?? []),
      ...this.#around.importersOf(file.path),
    ])) {
      const names = namesFrom(user, file.path);
      const isUser = direct.has(user.path);
      const isVague =
        names.length === 0 &&
        user.uses.some((use) => use.file === file.path) &&
        !user.imports.some((edge) => edge.file === file.path);
      if (
        !isVague &&
        (!symbols || names.length === 0 || names.some((name) => symbols.includes(name)))
      )
        links.set(user.path, { kind: isUser ? 'user' : 'barrel', names, users });
    }
    return links;
  }
}

/** Tests have a list of their own, and examples are counted apart. Neither is left out if it is broken. */
function mayFollow(file: AssessedFile | undefined, other: AssessedFile, ties: Ties): boolean {
  if (ties.broken) return true;
  if (other.isExample && !file?.isExample) return false;
  if (other.kind === 'source') return true;
  // Such as a spec or a manual that mostly changes with it.
  if (other.kind === 'asset' && ties.history && isUsual(ties.history) && !isLockfile(other.path))
    return true;
  return (
    ties.link !== undefined &&
    (other.kind === 'config' || (file !== undefined && file.kind !== 'source'))
  );
}

function byScore(a: Ranked, b: Ranked): number {
  return b.score - a.score || compareText(a.path, b.path);
}
