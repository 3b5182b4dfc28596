/** Adds tests, cycles and risk to linked files and projects. */

import { closure, got, groupBy } from '@ctxgraph/workspace';
import type { Linked } from '../link/link';
import type { AssessedFile, AssessedProject, Graph, Project } from '../model';
import type { Module } from '../parse/module';
import { assessFiles, isBeyondTests, isOutside, OUTSIDE } from './assess-files';
import { Doubts } from './doubts';
import { hiddenUsers } from './hidden-users';
import { projectCycles } from './project-cycles';
import { HIGH, riskOf } from './risk';

export function assess(
  linked: Linked,
  modules: Map<string, Module>,
): Pick<Graph, 'files' | 'projects' | 'cycles'> {
  const { files, projects, unresolved } = linked;
  const doubts = new Doubts(files, unresolved, projects);
  const hidden = hiddenUsers(files, projects, doubts, modules);
  const assessed = assessFiles(linked, doubts, hidden);
  const byName = new Map(projects.map((project) => [project.name, project]));
  const cycles = projectCycles(projects, files);
  const inCycle = new Set(cycles.flat());
  const filesOf = groupBy(assessed, ({ project }) => project);

  const assessProject = (project: Project): AssessedProject => {
    const own = filesOf.get(project.name) ?? [];

    const paths = own.flatMap(({ users }) => users);
    const reached = projectsReached(project, byName);
    const isApplication = own.some(
      ({ entry, kind }) =>
        kind === 'source' &&
        entry &&
        (!/script|ambient|worker|input/.test(entry.kind) ||
          /^(start|serve|dev)\b/.test(entry.name ?? '')),
    );
    const risk = riskOf({
      users: {
        projects: new Set([
          ...project.dependents.filter(({ kind }) => kind !== 'types').map((edge) => edge.project),
          ...own
            .flatMap((file) => file.usedBy)
            .filter((name) => !project.dependents.some((edge) => edge.project === name)),
        ]).size,
        files: 0,
      },
      reach: { projects: reached, files: 0 },
      projectsRunning: project.dependents.some(({ kind }) => kind !== 'types') ? reached : 0,
      loaded: isApplication
        ? 'has entry points'
        : paths.some((path) => isOutside(got(files, path)))
          ? OUTSIDE
          : undefined,
      published: project.published,
      untested:
        own.some(({ untested }) => untested) &&
        own.every(isBeyondTests) &&
        !own.some(({ kind }) => kind === 'test'),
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
