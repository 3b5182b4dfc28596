/** The "Public API" section: each export, its contract, and who uses it. */

import {
  isOutside,
  type Doc,
  type Entry,
  type Export,
  type File,
  type Project,
} from '@ctxgraph/graph';
import { compareText, groupBy, magnitude, pathWithin, sortedUnique } from '@ctxgraph/workspace';
import { code, sentence, some } from '../markdown/markdown';
import type { Context } from './context';
import { joinSentences } from './phrases';

interface Offer {
  exported: Export;
  /** The entries that offer it; none if others import it from its file. */
  entries: Entry[];
}

interface Users {
  users: string[];
  /** The projects that only pass its whole module on. */
  possible: string[];
  /** Set if a file outside every project names it. */
  hasStrayUser?: boolean;
}

const CONTRACT_LEADS = {
  deprecated: 'Deprecated',
  throws: 'Throws',
  pre: 'Requires',
  post: 'Ensures',
  sideeffect: 'Side effect',
};

const LEFT_OUT = 'Not listed: exports with no comment and no known user elsewhere.';

export interface PublicApi {
  lines: string[];
  /** By file, the names that other projects use: all of them, or those that no line is sure to hold. */
  used: (areLinesCut: boolean) => Map<string, string[]>;
}

export function publicApi(context: Context, project: Project): PublicApi {
  const ownerOf = ({ file }: Export): string | null | undefined =>
    context.graph.files.get(file)?.project;
  const offers = offersOf(context, project);
  const isOwn = ({ exported }: Offer): boolean =>
    !exported.outside && ownerOf(exported) === project.name;
  const namesOf = groupBy(offers, ({ exported }) => keyOf(exported));
  const here = offers
    .filter(({ exported }) => ownerOf(exported) === project.name)
    .map((offer) => ({
      offer,
      ...usersOf(context, project, offer, namesOf.get(keyOf(offer.exported)) ?? []),
    }));
  // By order of magnitude, so that a new user seldom moves a line.
  const rank = (users: string[]): number => magnitude(users.length);
  const declared = here.filter(({ offer }) => isOwn(offer));
  const own = declared
    .filter(({ offer, ...users }) => isWorthALine(context, offer, users))
    .sort(
      (a, b) =>
        rank(b.users) - rank(a.users) ||
        Number(a.offer.exported.kind === 'type') - Number(b.offer.exported.kind === 'type') ||
        compareText(a.offer.exported.name, b.offer.exported.name),
    )
    .map(({ offer, ...users }) => line(project, offer, users));

  // What is declared elsewhere is described there.
  const passedOn = groupBy(
    offers.filter((offer) => !isOwn(offer) && ownerOf(offer.exported) !== undefined),
    ({ exported }) => {
      const owner = ownerOf(exported);
      return exported.outside === undefined && owner
        ? context.linkTo(owner, project.root)
        : code(exported.outside ?? exported.file);
    },
  );
  const opaque = [...new Set(project.entries.flatMap((entry) => entry.opaque))];
  const lines = [
    ...[...passedOn]
      .sort(([a], [b]) => compareText(a, b))
      .map(
        ([source, group]) =>
          `Re-exported from ${source}: ${some(
            group.map(({ exported }) => code(exported.name)),
            8,
          )}`,
      ),
    ...(opaque.length > 0 ? [`Re-exported in full: ${some(opaque.map(code), 8)}`] : []),
    ...own,
    ...(own.length < declared.length ? [LEFT_OUT] : []),
  ];
  return {
    lines,
    used(areLinesCut) {
      const wanted = here
        .filter(({ offer, users }) => users.length > 0 && (areLinesCut || !isOwn(offer)))
        .map(({ offer }) => offer.exported);
      return new Map(
        [...groupBy([...wanted, ...takenFromOutside(context, project)], ({ file }) => file)].map(
          ([file, exports]) => [file, sortedUnique(exports.map(({ name }) => name))],
        ),
      );
    },
  };
}

/** Without a comment or a user, a line only repeats the entry point. A lone package's users cannot be known. */
function isWorthALine(context: Context, { exported }: Offer, { users, possible }: Users): boolean {
  return (
    context.graph.projects.size === 1 ||
    exported.doc !== undefined ||
    users.length + possible.length > 0 ||
    context.usesOf(exported.file, exported.symbol).some(({ user }) => user.project === null)
  );
}

/** Names that other projects import here, and that a package outside the workspace declares. No use leads to them. */
function takenFromOutside(context: Context, project: Project): Pick<Export, 'file' | 'name'>[] {
  const isTaker = ({ project: other }: File): boolean => other !== project.name && other !== null;
  return context
    .filesOf(project.name)
    .filter(({ usedBy, externals }) => usedBy.length > 0 && externals.length > 0)
    .flatMap(({ path: file }) =>
      context
        .importersOf(file)
        .filter(isTaker)
        .flatMap(({ imports, uses, forwards, missing }) =>
          (imports.find((edge) => edge.file === file)?.names ?? []).filter(
            (name) =>
              name !== '*' &&
              !missing.includes(name) &&
              ![uses, forwards].some((list) => list.some((use) => use.name === name)),
          ),
        )
        .map((name) => ({ file, name })),
    );
}

function keyOf({ file, symbol }: Pick<Export, 'file' | 'symbol'>): string {
  return `${file}\0${symbol}`;
}

/** What the entries export, and whatever else other projects take from the project's files. */
function offersOf(context: Context, project: Project): Offer[] {
  const offers = new Map<string, Offer>();
  const offered = new Set<string>();
  for (const entry of project.entries) {
    entry.exports.forEach((exported) => {
      const declaration = keyOf(exported);
      const key = `${declaration}\0${exported.name}`;
      offers.set(key, { exported, entries: (offers.get(key)?.entries ?? []).concat(entry) });
      offered.add(declaration);
    });
  }
  const reachedInto: Offer[] = [];
  const isOutsider = ({ project: other }: File): boolean =>
    other !== project.name && other !== null;
  context.filesOf(project.name).forEach(({ path: file, declarations }) => {
    declarations.forEach(({ name, kind, doc }) => {
      if (!context.usesOf(file, name).some(({ user }) => isOutsider(user))) return;
      const exported = { name, file, symbol: name, kind, doc };
      if (!offered.has(keyOf(exported))) reachedInto.push({ exported, entries: [] });
    });
  });
  return [...offers.values(), ...reachedInto];
}

/** @param aliases all offers of the same declaration: a use counts for the name that it asked for. */
function usersOf(
  context: Context,
  project: Project,
  { exported, entries }: Offer,
  aliases: Offer[],
): Users {
  const uses = context.usesOf(exported.file, exported.symbol);
  const isElsewhere = ({ user }: { user: File }): boolean => user.project !== project.name;
  if (exported.symbol !== '*' && !uses.some(isElsewhere)) return { users: [], possible: [] };
  const otherNames = aliases
    .map((alias) => alias.exported.name)
    .filter((name) => name !== exported.name);
  const throughUses = uses.filter(({ use }) => !otherNames.includes(use.name));
  // Uses of a namespace land on its members, so only the import statement shows its users.
  const throughImports = (exported.symbol === '*' ? entries : []).flatMap(({ file }) =>
    context
      .importersOf(file)
      .filter(({ imports }) =>
        imports.some((edge) => edge.file === file && edge.names.includes(exported.name)),
      ),
  );
  const projectsOf = (files: File[]): string[] =>
    context.ranked(
      files.flatMap((user) => user.project ?? []).filter((name) => name !== project.name),
    );
  const users = projectsOf([
    ...throughUses.filter(({ use }) => !use.isPossible).map(({ user }) => user),
    ...throughImports,
  ]);
  return {
    users,
    hasStrayUser: throughUses.some(({ user, use }) => isOutside(user) && !use.isPossible),
    // A test takes a whole module to spy on one name, or to keep the rest of what it mocks.
    possible: projectsOf(
      throughUses
        .map(({ user }) => user)
        .filter(({ kind }) => kind !== 'test' && kind !== 'support'),
    ).filter((name) => !users.includes(name)),
  };
}

function line(
  project: Project,
  { exported, entries }: Offer,
  { users, possible, hasStrayUser }: Users,
): string {
  const { name, kind, file, doc } = exported;
  const [entry] = entries;
  const isMain = entry?.specifier === (project.manifest?.name ?? project.entries[0]?.specifier);
  const place = [
    kind,
    code(pathWithin(project.root, file)),
    entry && !isMain && `from ${code(entry.specifier)}`,
    !entry && project.entries.length > 0 && 'in no entry point',
  ];
  const facts = joinSentences(
    ...docSentences(doc),
    users.length > 0
      ? `Used by ${some(users.map(code), 4)}.`
      : hasStrayUser && 'Used outside every project.',
    possible.length > 0 && `May be used by ${some(possible.map(code), 4)}, through a namespace.`,
  );
  return `${code(name)} (${place.filter(Boolean).join(', ')})${facts && `: ${facts}`}`;
}

function docSentences({ summary, contracts = [] }: Doc = {}): string[] {
  const promises = contracts.slice(0, 4).map(({ tag, text }) => {
    const lead = CONTRACT_LEADS[tag];
    if (text === '') return `${lead}.`;
    // "Throws `TaxError`" reads on; other text is a sentence of its own.
    return `${lead}${tag === 'throws' && /^[`a-z]/.test(text) ? '' : ':'} ${sentence(text)}`;
  });
  return [sentence(summary ?? ''), ...promises];
}
