/** From the graph to what the page shows. */

import { basename } from 'node:path';
import { MOST_RELATED, recordJson, recordLine, Relations, type Impact } from '@ctxgraph/ask';
import { reasonTexts, suiteName } from '@ctxgraph/documents';
import {
  entryText,
  isOtherLanguage,
  type AssessedFile,
  type AssessedProject,
  type Graph,
} from '@ctxgraph/graph';
import type { KeptRecord, Scopes } from '@ctxgraph/knowledge';
import { at, got, memo } from '@ctxgraph/workspace';
import type { Coverage, FileId, FileRow, MapChange, MapData, ProjectRow, Text } from './map-data';

export interface MapOptions {
  change?: { base: string; impact: Impact } | undefined;
  focus?: string | undefined;
}

export function describeMap(graph: Graph, scopes: Scopes, { change, focus }: MapOptions): MapData {
  const edited = new Set(change?.impact.targets.map(({ target }) => target));
  const used = new Set([...graph.files.values()].flatMap(({ users }) => users));
  const files = [...graph.files.values()].filter(
    ({ path, kind, inert, users }) =>
      edited.has(path) ||
      path === focus ||
      users.length > 0 ||
      used.has(path) ||
      (!inert && kind !== 'asset'),
  );
  const ids = new Map(files.map(({ path }, id) => [path, id]));
  const idsOf = (paths: string[]): FileId[] => paths.flatMap((path) => ids.get(path) ?? []);
  const texts = new Map<string, Text>();
  const textsOf = (all: (string | undefined)[]): Text[] =>
    [...new Set(all)].flatMap((text) => (text ? memo(texts, text, () => texts.size) : []));
  const recordsOf = (records: KeptRecord[]): Text[] =>
    textsOf(records.map((record) => recordLine(recordJson(record))));
  const names = new Map([...graph.projects.keys()].map((name, id) => [name, id]));

  const relations = new Relations(graph);
  const likely = (paths: string[]): FileId[] =>
    idsOf(
      relations
        .rank([{ paths }])
        .slice(0, MOST_RELATED)
        .map(({ path }) => path),
    );
  const fileRow = (file: AssessedFile): FileRow => [
    file.path,
    file.kind,
    file.risk.level,
    coverageOf(file),
    isOtherLanguage(file.path) ? null : idsOf(file.users),
    idsOf(file.tests.nearest),
    textsOf([
      ...file.tests.projects
        .filter((name) => name !== file.project)
        .map((name) => `tests in ${name} reach it`),
      ...file.tests.suites.map(
        (id) => `may be covered by ${suiteName(at(graph.suites, id), file.project)}`,
      ),
    ]),
    textsOf(reasonTexts(file.risk)),
    recordsOf(scopes.ofFile(file.path)),
    textsOf([file.description, file.entry && `Entry point: ${entryText(file.entry)}.`]),
    file.kind === 'source' ? likely([file.path]) : [],
  ];
  const projectRow = (project: AssessedProject): ProjectRow => ({
    name: project.name,
    root: project.root,
    level: project.risk.level,
    dependencies: project.dependencies.map((edge) => [got(names, edge.project), edge.kind]),
    suites: textsOf(
      graph.suites
        .filter((suite) => suite.project === project.name && suite.tests.length > 0)
        .map((suite) => suiteName(suite, project.name)),
    ),
    reasons: textsOf(reasonTexts(project.risk)),
    records: recordsOf(scopes.ofProject(project)),
    notes: textsOf([project.description]),
  });
  return {
    title: basename(graph.workspace.root),
    files: files.map(fileRow),
    projects: [...graph.projects.values()].map(projectRow),
    texts: [...texts.keys()],
    change: change ? describeChange(change.base, change.impact, ids) : null,
    focus: focus ?? null,
  };
}

function coverageOf({ kind, runnable, tests, untested }: AssessedFile): Coverage {
  if (kind !== 'source') return 'other';
  if (untested) return 'untested';
  if (tests.reached) return 'reached';
  return runnable ? 'possible' : 'other';
}

function describeChange(
  base: string,
  { targets, exports = [] }: Impact,
  ids: Map<string, FileId>,
): MapChange {
  const edited = new Set(targets.map(({ target }) => target));
  const steps = new Map<FileId, number>();
  for (const { path, distance } of targets.flatMap(({ files }) => files)) {
    const id = ids.get(path);
    if (id !== undefined && !edited.has(path))
      steps.set(id, Math.min(distance, steps.get(id) ?? distance));
  }
  return {
    base,
    edited: [...edited],
    reached: [...steps].sort((a, b) => a[1] - b[1] || a[0] - b[0]),
    projects: [...new Set(targets.flatMap(({ projects }) => projects))],
    broken: exports
      .filter(({ verdict }) => verdict === 'breaking')
      .map(({ file, name, change, importers }) => ({
        file,
        what: `${name === '*' ? 'The file' : name} was ${change}`,
        importers,
      })),
  };
}
