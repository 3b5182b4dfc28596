/** Adds tests, cycles and risk to linked files and projects. */

import {
  isOtherLanguage,
  sourceLanguageOf,
  type AssessedFile,
  type AssessedProject,
  type File,
  type Module,
  type Project,
  type Risk,
  type RiskReason,
} from '@ctxgraph/model';
import { at, groupBy, sortedUnique } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';
import { EdgeIndex } from '../compact/edge-index';
import { ECOSYSTEMS } from '../join/plugins';
import type { Linked } from '../link/link';
import { assessFiles } from './assess-files';
import { Doubts } from './doubts';
import { exampleProjects, exampleTest } from './examples';
import { hiddenUsers } from './hidden-users';
import { projectCycles } from './project-cycles';
import { projectRisk } from './project-risk';

/** @param hasStatedLink whether the config says that a file affects projects or tests. */
export function assess(
  linked: Linked,
  modules: Map<string, Module>,
  hasStatedLink: (path: string) => boolean,
): Pick<Analysis, 'files' | 'edges' | 'projects' | 'cycles'> {
  const { files, projects, unresolved } = linked;
  const doubts = new Doubts(files, unresolved, projects);
  const hidden = hiddenUsers(files, projects, doubts, modules);
  const examples = exampleProjects(projects);
  const assessed = assessFiles(linked, modules, doubts, hidden, {
    isExample: exampleTest(projects, examples),
    hasStatedLink,
  });
  const cycles = projectCycles(projects, files);
  const inCycle = new Set(cycles.flat());
  const filesOf = groupBy(assessed, ({ project }) => project);

  const assessProject = (project: Project): AssessedProject => {
    const own = filesOf.get(project.name) ?? [];

    const risk = projectRisk(project, own, {
      files: files as Map<string, AssessedFile>,
      examples,
      isInCycle: inCycle.has(project.name),
      hidden: hidden.ofProject(project.name),
    });
    // Which file of another language its users need is not known, but how many use its project is.
    const unknown: Risk = {
      level: 'unknown',
      reasons: [
        { kind: 'hidden', cause: 'unparsed' },
        ...risk.reasons.flatMap((reason): RiskReason[] =>
          reason.kind === 'users' ? [{ kind: 'project-users', projects: reason.projects }] : [],
        ),
      ],
    };
    for (const file of own.filter(({ path }) => isOtherLanguage(path))) file.risk = unknown;
    return {
      ...project,
      risk,
      isExample: examples.has(project.name),
      languages: languagesOf(project, own),
    };
  };

  return {
    // They were assessed in place.
    files: files as Map<string, AssessedFile>,
    edges: new EdgeIndex(assessed, linked.ids, linked.names, linked.plain),
    projects: new Map(projects.map((project) => [project.name, assessProject(project)])),
    cycles,
  };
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
