/** Each export of a project, and who uses it. */

import { isOutside, type Entry, type Export, type File, type Project } from '@ctxgraph/graph';
import { compareText, groupBy, magnitude, sortedUnique } from '@ctxgraph/workspace';
import type { Context } from './context';
import { namespacesOf, offersOf, type Offer } from './offers';

export interface PublicExport {
  exported: Export;
  /** The first entry that offers it; none if others import it from its file. */
  entry: Entry | undefined;
  /** For one in no entry: the exported namespace that may hold it, as in `export * as tax`. */
  namespace: string | undefined;
  users: string[];
  /** The projects that only pass its whole module on. */
  possible: string[];
  /** Whether a file outside every project names it. */
  hasStrayUser: boolean;
}

/** A name that is declared elsewhere: in a project, or else in a package or a file. */
export interface PassedOn {
  name: string;
  source: string;
  isProject: boolean;
}

export interface PublicApi {
  /** Those that the project declares and that are worth a line, the most used first. */
  listed: PublicExport[];
  hasUnlisted: boolean;
  passedOn: PassedOn[];
  /** Specifiers of `export *` whose names we cannot see. */
  opaque: string[];
  /** By file, the names that other projects use, with or without those that are listed. */
  used: (withListed: boolean) => Map<string, string[]>;
}

export function publicApi(context: Context, project: Project): PublicApi {
  const here: PublicExport[] = [];
  const passedOn: PassedOn[] = [];
  const namespaces = namespacesOf(context, project);
  offersOf(context, project).forEach((offer) => {
    const { name, file, outside } = offer.exported;
    const owner = context.graph.files.get(file)?.project;
    if (owner === project.name) here.push(withUsers(context, project, offer, namespaces));
    if (owner === undefined || (owner === project.name && !outside)) return;
    const isProject = outside === undefined && owner !== null;
    passedOn.push({ name, source: outside ?? owner ?? file, isProject });
  });
  const declared = here.filter(({ exported }) => !exported.outside);
  const listed = declared.filter((each) => isWorthALine(context, each)).sort(byUse);
  return {
    listed,
    hasUnlisted: listed.length < declared.length,
    passedOn,
    opaque: [...new Set(project.entries.flatMap((entry) => entry.opaque))],
    used(withListed) {
      const wanted = here
        .filter(({ exported, users }) => users.length > 0 && (withListed || exported.outside))
        .map(({ exported }) => exported);
      return new Map(
        [...groupBy([...wanted, ...takenFromOutside(context, project)], ({ file }) => file)].map(
          ([file, exports]) => [file, sortedUnique(exports.map(({ name }) => name))],
        ),
      );
    },
  };
}

/** By order of magnitude, so that a new user seldom moves a line. */
function byUse(a: PublicExport, b: PublicExport): number {
  return (
    magnitude(b.users.length) - magnitude(a.users.length) ||
    Number(a.exported.kind === 'type') - Number(b.exported.kind === 'type') ||
    compareText(a.exported.name, b.exported.name)
  );
}

/** Without a comment or a user, a line only repeats the entry point. A lone package's users cannot be known. */
function isWorthALine(context: Context, { exported, users, possible }: PublicExport): boolean {
  return (
    context.graph.projects.size === 1 ||
    exported.doc !== undefined ||
    users.length + possible.length > 0 ||
    context.usesOf(exported.file, exported.symbol).some(({ user }) => user.project === null)
  );
}

function withUsers(
  context: Context,
  project: Project,
  { exported, entries, aliases }: Offer,
  namespaces: Map<string, string>,
): PublicExport {
  const [sure, possible] = [new Set<string>(), new Set<string>()];
  let hasStrayUser = false;
  context.usesOf(exported.file, exported.symbol).forEach(({ user, use }) => {
    if (user.project === project.name) return;
    // A use counts for the name that it asked for.
    if (use.name !== exported.name && aliases.some((alias) => alias.exported.name === use.name))
      return;
    if (user.project === null) hasStrayUser ||= isOutside(user) && !use.isPossible;
    else if (!use.isPossible) sure.add(user.project);
    // A test takes a whole module to spy on one name, or to keep the rest of what it mocks.
    else if (user.kind !== 'test' && user.kind !== 'support') possible.add(user.project);
  });
  // Uses of a namespace land on its members, so only the import statement shows its users.
  for (const { file } of exported.symbol === '*' ? entries : []) {
    for (const user of context.importersOf(file)) {
      if (user.project === null || user.project === project.name) continue;
      if (user.imports.some((edge) => edge.file === file && edge.names.includes(exported.name)))
        sure.add(user.project);
    }
  }
  return {
    exported,
    entry: entries[0],
    namespace: entries.length > 0 ? undefined : namespaces.get(exported.file),
    users: context.ranked([...sure]),
    possible: context.ranked([...possible].filter((name) => !sure.has(name))),
    hasStrayUser,
  };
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
