/** Adds tests, cycles and risk to linked files and projects. */

import { at, closure, groupBy, sortedUnique } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import type { AssessedFile, AssessedProject, Graph, Project } from '../model';
import type { Module } from '../parse/module';
import { changeReach } from './change-reach';
import { cyclesAmong } from './components';
import { Doubts } from './doubts';
import { fileCycles } from './file-cycles';
import { hiddenUsers, type HiddenUsers } from './hidden-users';
import { possibleReach } from './possible-reach';
import { ProjectSets } from './project-sets';
import { HIGH, MEDIUM, riskOf } from './risk';
import { testReach } from './test-reach';
import { directUsers, useGraphs } from './use-graph';

export function assess(
  linked: Linked,
  modules: Map<string, Module>,
): Pick<Graph, 'files' | 'projects' | 'cycles'> {
  const { files, projects, unresolved } = linked;
  const doubts = new Doubts(files, unresolved, projects);
  const hidden = hiddenUsers(files, projects, doubts, modules);
  const assessed = assessFiles(linked, doubts, hidden);
  const byName = new Map(projects.map((project) => [project.name, project]));
  const cycles = cyclesAmong(
    projects,
    ({ name }) => name,
    ({ dependencies }) =>
      dependencies.filter(({ kind }) => kind === 'runtime').map(({ project }) => project),
  );
  const inCycle = new Set(cycles.flat());
  const filesOf = groupBy(assessed, ({ project }) => project);

  const assessProject = (project: Project): AssessedProject => {
    const own = filesOf.get(project.name) ?? [];

    const risk = riskOf({
      users: {
        projects: new Set([
          ...project.dependents.map((edge) => edge.project),
          ...own.flatMap((file) => file.usedBy),
        ]).size,
        files: 0,
      },
      reach: { projects: projectsReached(project, byName), files: 0 },
      published: project.published,
      untested:
        own.some(({ untested }) => untested) &&
        own.every(
          (file) =>
            file.untested || file.kind !== 'source' || !(file.runnable || file.tests.reached),
        ),
      inCycle: inCycle.has(project.name),
      hidden: hidden.ofProject(project.name),
    });
    return { ...project, risk };
  };
  return {
    // They were assessed in place.
    files: files as Map<string, AssessedFile>,
    projects: new Map(projects.map((project) => [project.name, assessProject(project)])),
    cycles,
  };
}

function assessFiles(
  { files: byPath, projects, suites }: Linked,
  doubts: Doubts,
  hidden: HiddenUsers,
): AssessedFile[] {
  const files = [...byPath.values()];
  const sets = new ProjectSets(projects.map(({ name }) => name));
  const graphs = useGraphs(files);
  const reach = changeReach(graphs.withTypes, sets, MEDIUM.reach.files);
  const users = directUsers(graphs.withTypes);
  const possible = possibleReach(graphs.runtime, suites, doubts);
  const tests = testReach(graphs, sets, possible.suitesOf);
  const inCycle = new Set(fileCycles(byPath).flat());
  const published = publishedFiles(projects);

  return files.map((file, id) => {
    const spread = at(reach, id);
    const direct = users[id] ?? [];
    const others = direct.filter(({ project }) => project !== file.project && project !== null);
    const usedBy =
      others.length === 0 ? [] : sortedUnique(others.flatMap(({ project }) => project ?? []));
    const reached = at(tests, id);
    const untested =
      file.kind === 'source' && file.runnable && !reached.reached && !possible.mayBeTested(id);
    const risk = riskOf({
      users: {
        projects: usedBy.length,
        files: direct.filter(({ kind }) => kind === 'source').length,
      },
      reach: spread,
      published: published.has(file.path),
      untested,
      inCycle: inCycle.has(file.path),
      hidden: hidden.ofFile(file),
    });
    // Copying thousands of files would take longer than assessing them.
    return Object.assign(file, {
      risk,
      tests: reached,
      untested,
      users: direct.map(({ path }) => path),
      usedBy,
      projectsReached: spread.projects,
    });
  });
}

/** The entries of published projects, and the files that their exports come from or through. */
function publishedFiles(projects: Project[]): Set<string> {
  const paths = new Set<string>();
  for (const entry of projects.flatMap(({ published, entries }) => (published ? entries : []))) {
    paths.add(entry.file);
    entry.exports.forEach(({ file, via }) => {
      paths.add(file);
      via.forEach((barrel) => paths.add(barrel));
    });
  }
  return paths;
}

/** A change goes on through a dependent unless only that one's tests or tools use the project. */
function projectsReached(start: Project, byName: Map<string, Project>): number {
  const reached = new Set([start.name]);
  closure([start.name], (name) => {
    if (reached.size > HIGH.reach.projects) return [];
    const dependents = byName.get(name)?.dependents ?? [];
    for (const { project } of dependents) reached.add(project);
    return dependents
      .filter(({ kind }) => kind !== 'tests' && kind !== 'config')
      .map(({ project }) => project);
  });
  return reached.size - 1;
}
