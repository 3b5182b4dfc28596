/** Adds tests, cycles and risk to linked files and projects. */

import { at, closure, got, groupBy, sortedUnique } from '@ctxgraph/workspace';
import { isOtherLanguage, sourceLanguageOf } from '../languages/endings';
import { ECOSYSTEMS } from '../languages/list';
import type { Linked } from '../link/link';
import type { AssessedFile, AssessedProject, File, Graph, Project, Risk } from '../model';
import type { Module } from '../parse/module';
import { assessFiles, isBeyondTests, isOutside, OUTSIDE } from './assess-files';
import { Doubts } from './doubts';
import { hiddenUsers, UNPARSED } from './hidden-users';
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
    const isApplication =
      project.parts.some((part) => part.isApplication) ||
      own.some(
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
          : own.some(({ entry }) => entry?.isRunFromOutside)
            ? 'is run from outside'
            : undefined,
      published: project.published,
      untested:
        project.parts.length === 0 &&
        own.some(({ untested }) => untested) &&
        own.every(isBeyondTests) &&
        !own.some(({ kind }) => kind === 'test'),
      inCycle: inCycle.has(project.name),
      hidden: hidden.ofProject(project.name),
    });
    // Which file of another language its users need is not known, but how far its project reaches is.
    const reach = risk.reasons.find((reason) => /^(used by|reaches) /.test(reason));
    const unknown: Risk = {
      level: 'unknown',
      reasons: [UNPARSED, ...(reach ? [`its project ${reach.replace(/^used/, 'is used')}`] : [])],
    };
    for (const file of own.filter(({ path }) => isOtherLanguage(path))) file.risk = unknown;
    return { ...project, risk, languages: languagesOf(project, own) };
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

function languagesOf({ manifest, parts }: Project, files: File[]): string[] {
  const found = new Set<string>();
  files.forEach(({ path, kind }) => {
    const language = kind === 'source' || kind === 'test' ? sourceLanguageOf(path) : undefined;
    if (language !== undefined) found.add(language);
  });
  // Both C and C++ have headers with the same ending.
  if (found.has('cpp') && !files.some(({ path }) => path.endsWith('.c'))) found.delete('c');
  const usual = ECOSYSTEMS.filter(
    ({ tool, languages }) =>
      parts.some((part) => part.tool === tool) && !languages.some((name) => found.has(name)),
  );
  if (manifest && !found.has('typescript')) found.add('javascript');
  return sortedUnique([...found, ...usual.map(({ languages }) => at(languages, 0))]);
}
