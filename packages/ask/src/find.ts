/** Where a name is declared, its signature, and who uses it. */

import { capped, count } from '@ctxgraph/documents';
import { loadOutline, type Graph } from '@ctxgraph/graph';
import { didYouMean, got, nameOf, sortedUnique } from '@ctxgraph/workspace';

const SHOWN = { declarations: 12, users: 12 };

export async function findName(graph: Graph, name: string): Promise<string> {
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const uses = files.flatMap((user) =>
    [...user.uses, ...user.forwards].map((use) => ({ user, use })),
  );
  const declared = files.flatMap((file) =>
    file.declarations
      .filter(
        (each) =>
          each.name === name ||
          (each.name === 'default' && nameOf(file.path).split('.')[0] === name),
      )
      .map((each) => ({ file: file.path, symbol: each.name })),
  );
  // A barrel may have given it this name.
  const renamed = [
    ...uses.map(({ use }) => use),
    ...[...graph.projects.values()].flatMap(({ entries }) =>
      entries.flatMap(({ exports }) => exports),
    ),
  ].filter((each) => each.name === name);
  const found = [
    ...new Map(
      [...declared, ...renamed].map((each) => [`${each.file}#${each.symbol}`, each]),
    ).values(),
  ];
  const elsewhere = files
    .filter(({ publicNames }) => publicNames.includes(name))
    .slice(0, SHOWN.declarations)
    .map(
      ({ path, project }) =>
        `${path} declares it${project === null ? '' : `, in ${project}`}. Its language is not parsed, so its users are not known.`,
    );
  if (found.length + elsewhere.length === 0) {
    const names = new Set(
      files.flatMap(({ declarations }) => declarations.map((each) => each.name)),
    );
    return `No file exports "${name}". Names that are not exported are not known here.${didYouMean(name, names)}`;
  }

  const { outline, statementsOf } = await loadOutline();
  const described = found.slice(0, SHOWN.declarations).map(({ file: path, symbol }) => {
    const file = got(graph.files, path);
    const declaration = file.declarations.find((each) => each.name === symbol);
    const users = sortedUnique(
      uses
        .filter(({ use }) => use.file === path && use.symbol === symbol && !use.isPossible)
        .map(({ user }) => user.path),
    );
    const signature = statementsOf(outline(path, graph.workspace.files.read(path)), symbol)
      .map((statement) => statement.signature)
      .join('\n');
    return [
      `${path}#${symbol}: ${declaration?.kind ?? 'module'}${file.project === null ? '' : ` in ${file.project}`}, risk ${file.risk.level}.`,
      declaration?.doc?.summary,
      signature,
      users.length > 0
        ? `Used by ${count(users.length, 'file')}: ${capped(users, SHOWN.users)}.`
        : 'No file imports it by name.',
    ]
      .filter(Boolean)
      .join('\n');
  });
  const rest = found.slice(SHOWN.declarations).map(({ file }) => file);
  return [
    ...described,
    ...elsewhere,
    ...(rest.length > 0 ? [`Also in: ${capped(rest, 30)}.`] : []),
  ].join('\n\n');
}
