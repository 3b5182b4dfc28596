/** What an agent in a lane has to know. */

import { capped, constraints, count } from '@ctxgraph/documents';
import type { AssessedFile, Graph } from '@ctxgraph/graph';
import type { Scopes } from '@ctxgraph/knowledge';
import {
  binaryAnywhere,
  folderOf,
  foldersUp,
  groupBy,
  joinPath,
  nameOf,
  shellLine,
  sortedUnique,
} from '@ctxgraph/workspace';
import { testCommandOf } from '../draft-plan';
import { claimTest, isGlob, type Lane } from '../lanes/lanes';
import { recordJson, recordLine } from '../targets/record-lines';

const SHOWN = { files: 12, names: 8, rules: 8, commands: 6, projects: 8 };

/** For each of the other lanes whose code this one uses, an example. */
export function lanesUsedBy(
  graph: Graph,
  lane: Pick<Lane, 'claims' | 'name'>,
  lanes: Pick<Lane, 'claims' | 'name'>[],
): Map<string, string> {
  const isOwn = claimTest(lane);
  const own = [...graph.files.values()].filter(({ path, inert }) => !inert && isOwn(path));
  const manifestsUsed = ({ path, project }: AssessedFile): string[] =>
    (graph.projects.get(project ?? '')?.parts ?? [])
      .filter(({ manifest }) => manifest === path)
      .flatMap(({ needs }) => needs.map(({ root }) => joinPath(root, nameOf(path))));
  const edges = own.flatMap((file) =>
    [...[...file.imports, ...file.uses].map((edge) => edge.file), ...manifestsUsed(file)].map(
      (used) => ({ user: file.path, used }),
    ),
  );
  return new Map(
    lanes
      .filter(({ name }) => name !== lane.name)
      .flatMap((other): [string, string][] => {
        const isTheirs = claimTest(other);
        const theirs = edges.filter(({ used }) => isTheirs(used));
        const [edge, more] = [theirs[0], new Set(theirs.map(({ used }) => used)).size - 1];
        return edge
          ? [
              [
                other.name,
                `${edge.user} uses ${edge.used}${more > 0 ? `; ${count(more, 'more file')} used` : ''}`,
              ],
            ]
          : [];
      }),
  );
}

export function laneBrief(graph: Graph, scopes: Scopes, lane: Lane, lanes: Lane[]): string {
  const { workspace } = graph;
  const isOwn = claimTest(lane);
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const own = files.filter(({ path }) => isOwn(path));
  const projects = [...new Set(own.map(({ project }) => project))].flatMap(
    (name) => graph.projects.get(name ?? '') ?? [],
  );
  const ctx = shellLine(binaryAnywhere(workspace, 'ctx'));

  const promises = lanes
    .filter((other) => other.name !== lane.name)
    .flatMap((other) => {
      const isTheirs = claimTest(other);
      const used = files
        .filter(({ path }) => isTheirs(path))
        .flatMap(({ uses, forwards, loads }) => [
          ...uses.filter(({ isPossible }) => !isPossible),
          ...forwards,
          ...loads.map((file) => ({ file, symbol: '*' })),
        ])
        .filter(({ file }) => isOwn(file));
      const lines = [...groupBy(used, ({ file }) => file)].map(
        ([file, taken]) =>
          `${file}: ${capped(sortedUnique(taken.map(({ symbol }) => symbol)), SHOWN.names)} (lane ${other.name})`,
      );
      const example =
        lines.length === 0 ? lanesUsedBy(graph, other, [lane]).get(lane.name) : undefined;
      return example === undefined ? lines : `What lane ${other.name} takes from here: ${example}`;
    });
  const outside = sortedUnique(own.flatMap(({ usedBy }) => usedBy)).filter(
    (name) => !projects.some((project) => project.name === name),
  );
  const places = lane.claims.map(({ pattern }) =>
    isGlob(pattern) ? folderOf(pattern.replace(/[*?{].*/, 'x')) : pattern,
  );
  const rules = [
    ...sortedUnique(
      [...places, ...projects.map(({ root }) => root)]
        .flatMap((place) => [...foldersUp(place)])
        .map((folder) => joinPath(folder, 'AGENTS.md')),
    ).filter((path) => workspace.files.has(path)),
    ...projects.flatMap((project) => constraints(graph, project, true).items),
    ...[...new Set(projects.flatMap((project) => scopes.ofProject(project)))].map((record) =>
      recordLine(recordJson(record)),
    ),
  ];
  const commands = projects.flatMap((project) => testCommandOf(graph, project) ?? []);

  const section = (heading: string, lines: string[], limit: number): string[] =>
    lines.length === 0
      ? []
      : [
          `${heading}:`,
          ...lines.slice(0, limit).map((line) => `- ${line}`),
          ...(lines.length > limit ? [`- and ${lines.length - limit} more`] : []),
        ];
  return [
    `Lane ${lane.name}, on the branch ${lane.branch} in ${lane.path}`,
    ...section(
      'Edit only these, and lockfiles and generated blocks',
      lane.claims.map(
        ({ pattern, except }) =>
          `${pattern}${except.length > 0 ? `, but not ${capped(except, 4)}` : ''}`,
      ),
      Infinity,
    ),
    ...section('Do not remove, move or break what other lanes use', promises, SHOWN.files),
    ...(outside.length > 0
      ? [`Other projects that use this code: ${capped(outside, SHOWN.projects)}.`]
      : []),
    ...section(
      'It uses code that other lanes may change',
      [...lanesUsedBy(graph, lane, lanes)].map(([name, example]) => `lane ${name}: ${example}`),
      SHOWN.files,
    ),
    ...section('Rules', [...new Set(rules)], SHOWN.rules),
    ...section(
      'Tests',
      [...commands.slice(0, SHOWN.commands), `${ctx} tests --base ${shellLine([lane.base])} --run`],
      Infinity,
    ),
    `Before you finish, run ${ctx} lane check.`,
  ].join('\n');
}
