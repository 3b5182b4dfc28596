/** What a change reaches. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { count, reasonTexts } from '@ctxgraph/documents';
import {
  compareLevels,
  entryText,
  isOtherLanguage,
  isOtherManifest,
  ownerOf,
  type Graph,
  type Risk,
  type RiskLevel,
} from '@ctxgraph/graph';
import { readOwners, scopesOf, type Owners } from '@ctxgraph/knowledge';
import {
  at,
  closure,
  got,
  InputError,
  isDocument,
  leavesWorkspace,
  nameOf,
  sortedUnique,
} from '@ctxgraph/workspace';
import {
  changedPackages,
  projectsUpdated,
  type ChangedPackage,
} from './dependencies/changed-packages';
import type { ExportChange } from './exports/export-changes';
import type { Changes } from './history/changes';
import { companionsOf, type Companion } from './history/companions';
import { statedLinks } from './links/stated-links';
import { Relations, type Related } from './related/related';
import { affectedByPart } from './targets/part-tests';
import { chainTo, Reach, type Reached, type Step } from './targets/reach';
import { recordJson, recordsOf, type RecordJson } from './targets/record-lines';
import { findTarget, subjectOf, type Question, type Target } from './targets/targets';
import { projectsInstalledBy } from './tests/dependency-tests';

export interface ReachedFile {
  path: string;
  distance: number;
  project: string | null;
  /** For a direct user: the exports that it takes. */
  names?: string[];
  /** Set for a route that runs inside the target, as in a layout or middleware, without importing it. */
  isWrapped?: true;
  /** Set for a test, or a helper of tests. */
  isTest?: true;
  /** Set if only types lead there. */
  typeOnly?: true;
  /** Set in examples and documentation sites, which are counted apart. */
  isExample?: true;
}

export interface TargetImpact extends Reaches {
  /** Likeliest to change too first, for this target alone. */
  related: Related[];
  /** The first of its own tests. */
  test?: string;
  /** The live ones that apply. */
  records: RecordJson[];
  /** Whose code it changes or reaches, by `CODEOWNERS`. */
  owners: string[];
}

interface Reaches {
  target: string;
  risk: RiskLevel;
  reasons: string[];
  /** For a single file that is an entry point: what loads it. */
  entry?: string;
  /** Nearest first; at one step, likeliest to change first. */
  files: ReachedFile[];
  /** The projects of those files, nearest first. */
  projects: string[];
  /** With `why`: the chain of uses from that file to the target. Empty if there is none. */
  why?: Pick<Step, 'user' | 'used' | 'kind' | 'symbol'>[];
}

export interface Impact {
  version: 1;
  /** For all the targets together. */
  related: Related[];
  targets: TargetImpact[];
  /** With a base: how the exports of the changed files differ. */
  exports?: ExportChange[];
  /** Submodules whose former commit the clone lacks, so that their exports could not be compared. */
  uncompared?: string[];
  /** With a base: the packages from outside that changed, if any did. */
  dependencies?: ChangedPackage[];
  companions: Companion[];
}

export async function impactOf(graph: Graph, question: Question, why?: string): Promise<Impact> {
  const { targets, changes } = await subjectOf(graph, question);
  const reach = new Reach(graph);
  const asked = why === undefined ? undefined : await findTarget(graph, why, question.cwd);
  if (asked && asked.paths.length === 0) throw new InputError(`${asked.name} has no files.`);

  const [scopes, owners] = [await scopesOf(graph), readOwners(graph.workspace)];
  const exports = changes && (await exportChangesOf(graph, changes, reach));
  const relations = new Relations(graph, exports);
  const changed = targets.flatMap(({ paths }) => paths);
  const touched = new Set(changes?.files.flatMap(({ after }) => after ?? []));
  const isUntouched = (path: string): boolean => !touched.has(path);
  // Where only versions of packages changed, the files near the manifest have no part in it.
  const relatedTo = (some: Target[]): Related[] =>
    relations.related(
      some.filter(({ dependencies }) => !dependencies?.isComplete),
      isUntouched,
    );
  const impacts = targets.map((target): TargetImpact => {
    const impact = impactOfTarget(graph, reach, target, asked);
    const direct = impact.files.filter(({ distance }) => distance === 1);
    const [test] =
      target.paths.length === 1 ? (graph.files.get(at(target.paths, 0))?.tests.own ?? []) : [];
    return {
      ...impact,
      files: relations
        .ordered(target, direct, ({ path }) => path)
        .concat(impact.files.slice(direct.length)),
      related: relatedTo([target]),
      ...(test !== undefined && { test }),
      records: recordsOf(scopes, target).map(recordJson),
      owners: owners ? ownersReached(graph, owners, target, impact) : [],
    };
  });
  const explained = new Set([
    ...changed,
    ...impacts.flatMap(({ files }) => files.map(({ path }) => path)),
    ...changed
      .flatMap((path) => graph.files.get(path) ?? [])
      .flatMap(({ imports, uses }) => [...imports, ...uses].map(({ file }) => file)),
  ]);
  const updates = targets.flatMap(({ dependencies }) => dependencies?.updates ?? []);
  return {
    version: 1,
    related: relatedTo(targets),
    targets: impacts,
    exports,
    ...(updates.length > 0 && { dependencies: changedPackages(graph, updates) }),
    ...(changes?.uncompared.length && { uncompared: changes.uncompared }),
    companions: companionsOf(graph, changed, explained),
  };
}

/** It takes the compiler, which is loaded only here. */
export async function exportChangesOf(
  graph: Graph,
  changes: Changes,
  reach = new Reach(graph),
): Promise<ExportChange[]> {
  return (await import('./exports/export-changes')).exportChanges(graph, changes, reach);
}

export function impactOfTarget(
  graph: Graph,
  reach: Reach,
  target: Target,
  asked?: Target,
): Reaches {
  const reached = reach.from(target, 'all');
  const { level, reasons } = riskOf(graph, target, reached);
  const entry = target.paths.length === 1 ? graph.files.get(at(target.paths, 0))?.entry : undefined;
  const links = statedLinks(
    graph,
    target.paths,
    reached.map(({ path }) => path),
  );
  const named = sortedUnique(links.flatMap(({ tests }) => tests))
    .filter((test) => !reached.some(({ path }) => path === test))
    .map((path): ReachedFile => ({ path, distance: 1, project: got(graph.files, path).project }));
  const isOnlyPackages = target.dependencies?.isComplete === true;
  const nearest = reached.find(({ path }) => asked?.paths.includes(path));
  return {
    target: target.name,
    risk: level,
    reasons,
    ...(entry && { entry: entryText(entry) }),
    files: reachedFiles(graph, target, reached, reach.from(target, 'live'))
      .concat(named)
      .sort((a, b) => a.distance - b.distance),
    projects: [
      ...new Set([
        ...reached.flatMap(({ path }) => graph.files.get(path)?.project ?? []),
        ...updatedProjects(graph, target),
        ...(isOnlyPackages ? [] : declaredDependents(graph, target)),
        ...links.flatMap(({ projects, tests }) => [
          ...projects.map(({ name }) => name),
          ...tests.flatMap((test) => graph.files.get(test)?.project ?? []),
        ]),
        ...(reached.length === 0 && !isOnlyPackages ? silentDependents(graph, target) : []),
      ]),
    ],
    ...(asked && {
      why: chainTo(reached, nearest?.path ?? '').map(({ user, used, kind, symbol }) => ({
        user,
        used,
        kind,
        symbol,
      })),
    }),
  };
}

function reachedFiles(
  graph: Graph,
  { paths }: Target,
  reached: Reached[],
  live: Reached[],
): ReachedFile[] {
  const [own, running] = [new Set(paths), new Set(live.map(({ path }) => path))];
  const home = graph.files.get(paths[0] ?? '');
  return reached.map(({ path, distance, step }) => {
    const { project, kind, uses, forwards, isExample } = got(graph.files, path);
    const taken =
      distance === 1
        ? [...uses, ...forwards].filter((use) => own.has(use.file) && !use.isPossible)
        : [];
    const names = sortedUnique(taken.map(({ symbol }) => symbol)).filter((name) => name !== '*');
    return {
      path,
      distance,
      project,
      ...(names.length > 0 && { names }),
      ...(distance === 1 && step.kind === 'wrap' && { isWrapped: true }),
      ...((kind === 'test' || kind === 'support') && { isTest: true }),
      ...(!running.has(path) && { typeOnly: true }),
      ...(isExample && !(home?.isExample && home.project === project) && { isExample }),
    };
  });
}

/** The same answer, as far as a number of steps. */
export function withinDepth(impact: Impact, depth: number): Impact {
  const targets = impact.targets.map((target) => {
    const files = target.files.filter(({ distance }) => distance <= depth);
    const holds = (all: ReachedFile[], name: string): boolean =>
      all.some(({ project }) => project === name);
    const projects = target.projects.filter(
      (name) => holds(files, name) || !holds(target.files, name),
    );
    return { ...target, files, projects };
  });
  return { ...impact, targets };
}

/** Those of the change itself first, and then by nearness. A project of another language counts by its manifest. */
function ownersReached(
  graph: Graph,
  owners: Owners,
  { paths }: Target,
  { files, projects }: Reaches,
): string[] {
  const manifests = projects.flatMap((name) =>
    got(graph.projects, name).parts.map(({ manifest }) => manifest),
  );
  return [
    ...new Set([...paths, ...files.map(({ path }) => path), ...manifests].flatMap(owners.of)),
  ];
}

function updatedProjects(graph: Graph, { name, dependencies }: Target): string[] {
  if (!dependencies) return [];
  return dependencies.unreadable === undefined
    ? projectsUpdated(graph, dependencies.updates)
    : projectsInstalledBy(graph, name).map((project) => project.name);
}

/** Where no import shows who uses a file or a project, the project graph still does. */
function declaredDependents(graph: Graph, { project, paths }: Target): string[] {
  const unread = paths.filter((path) => nameOf(path) === 'package.json');
  const ofParts = project
    ? []
    : paths
        .filter((path) => !/\.mdx?$/.test(path))
        .flatMap(
          (path) =>
            affectedByPart(graph, path)?.projects.filter((each) => each !== ownerOf(graph, path)) ??
            [],
        );
  const starts = project ? [project] : unread.flatMap((path) => ownerOf(graph, path) ?? []);
  const dependentsOf = (name: string): string[] =>
    graph.projects.get(name)?.dependents.map((edge) => edge.project) ?? [];
  return [
    ...ofParts.map(({ name }) => name),
    ...closure(
      starts.flatMap(({ name }) => dependentsOf(name)),
      dependentsOf,
    ),
  ];
}

/** Who may use a file that nothing imports, such as a shared tsconfig or stylesheet. */
function silentDependents(graph: Graph, { paths }: Target): string[] {
  return paths
    .filter((path) => graph.files.get(path)?.risk.level === 'unknown' && !/\.mdx?$/.test(path))
    .flatMap((path) => ownerOf(graph, path)?.dependents ?? [])
    .filter(({ kind }) => kind === 'config' || kind === 'declared')
    .map(({ project }) => project);
}

function riskOf(
  graph: Graph,
  { project, paths, dependencies }: Target,
  reached: Reached[],
): { level: RiskLevel; reasons: string[] } {
  if (dependencies?.unreadable !== undefined)
    return { level: 'unknown', reasons: [dependencies.unreadable] };
  if (dependencies?.isComplete) {
    const names = new Set(dependencies.updates.map(({ name }) => name));
    return names.size === 0
      ? { level: 'low', reasons: ['it changes no package that any code gets'] }
      : { level: 'unknown', reasons: [`it changes ${count(names.size, 'package')}`] };
  }
  const risks = paths.flatMap((path) => graph.files.get(path)?.risk ?? []);
  const unparsed: Risk = { level: 'unknown', reasons: [{ kind: 'hidden', cause: 'unparsed' }] };
  const known =
    project?.risk ??
    risks.sort((a, b) => compareLevels(a.level, b.level))[0] ??
    (paths.some(isOtherLanguage) ? unparsed : undefined);
  if (known) return { level: known.level, reasons: reasonTexts(known) };
  if (paths.some(isOtherManifest)) return { level: 'unknown', reasons: ['it defines a project'] };
  if (paths.every(leavesWorkspace))
    return { level: 'unknown', reasons: ['it lies above the workspace root'] };
  if (paths.every(isDocument)) return { level: 'low', reasons: ['it is for agents to read'] };
  if (paths.some((path) => existsSync(join(graph.workspace.root, path)))) {
    return {
      level: 'unknown',
      reasons: ['it is ignored, excluded or secret, so not in the graph'],
    };
  }
  return reached.length > 0
    ? { level: 'high', reasons: ['deleted, and still imported'] }
    : { level: 'low', reasons: ['deleted, and no longer imported'] };
}
