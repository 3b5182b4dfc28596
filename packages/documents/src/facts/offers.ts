/** What a project offers to the others: the exports of its entries, and what they take past those. */

import type { Entry, Export, Project } from '@ctxgraph/graph';
import { closure, memo } from '@ctxgraph/workspace';
import type { Context } from './context';

export interface Offer {
  exported: Export;
  /** The entries that offer it; none if others import it from its file. */
  entries: Entry[];
  /** The entries' offers of the same declaration, under any name. */
  aliases: Offer[];
}

export function offersOf(context: Context, project: Project): Offer[] {
  const offers: Offer[] = [];
  const byFile = new Map<string, Map<string, Offer[]>>();
  for (const entry of project.entries) {
    entry.exports.forEach((exported) => {
      const bySymbol = memo(byFile, exported.file, () => new Map<string, Offer[]>());
      const aliases = memo(bySymbol, exported.symbol, () => []);
      const known = aliases.find((alias) => alias.exported.name === exported.name);
      if (known) {
        known.exported = exported;
        known.entries.push(entry);
        return;
      }
      const offer = { exported, entries: [entry], aliases };
      aliases.push(offer);
      offers.push(offer);
    });
  }
  context.filesOf(project.name).forEach(({ path: file, declarations }) => {
    const offered = byFile.get(file);
    declarations.forEach(({ name, kind, doc }) => {
      const isTaken =
        !offered?.has(name) &&
        context
          .usesOf(file, name)
          .some(({ user }) => user.project !== project.name && user.project !== null);
      if (isTaken)
        offers.push({
          exported: { name, file, symbol: name, kind, doc },
          entries: [],
          aliases: [],
        });
    });
  });
  return offers;
}

/** For each file that an exported namespace passes on, the name of that namespace. */
export function namespacesOf({ graph }: Context, { entries }: Project): Map<string, string> {
  const passedOnBy = (path: string): string[] => {
    const { imports = [], forwards = [] } = graph.files.get(path) ?? {};
    return [...imports.filter(({ names }) => names.includes('*')), ...forwards].map(
      ({ file }) => file,
    );
  };
  const names = new Map<string, string>();
  for (const entry of entries)
    for (const { name, file } of entry.exports.filter(({ symbol }) => symbol === '*'))
      for (const path of closure([file], (each) => (names.has(each) ? [] : passedOnBy(each))))
        if (path === file || !names.has(path)) names.set(path, name);
  return names;
}
