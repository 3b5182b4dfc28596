/** Adds tests, cycles and risk to linked files and projects. What a question does not ask for is not worked out. */

import {
  isOtherLanguage,
  sourceLanguageOf,
  type AssessedFile,
  type AssessedProject,
  type File,
  type Module,
  type Project,
  type Risk,
  type RiskLevel,
  type RiskReason,
} from '@ctxgraph/model';
import { at, got, groupBy, once, onceEach, sortedUnique } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';
import { EdgeIndex } from '../compact/edge-index';
import { ECOSYSTEMS } from '../join/plugins';
import type { Linked } from '../link/link';
import { fileAssessor } from './assess-files';
import { Doubts } from './doubts';
import { exampleProjects, exampleTest } from './examples';
import { hiddenUsers } from './hidden-users';
import { projectCycles } from './project-cycles';
import { projectRisk } from './project-risk';
import { compareLevels } from './risk';

/** @param hasStatedLink whether the config says that a file affects projects or tests. */
export function assess(
  linked: Linked,
  modules: Map<string, Module>,
  hasStatedLink: (path: string) => boolean,
): Pick<Analysis, 'files' | 'edges' | 'projects' | 'cycles'> {
  const { files, ids, projects, unresolved } = linked;
  const doubts = new Doubts(files, unresolved, projects);
  const hidden = hiddenUsers(files, projects, doubts, modules);
  const examples = exampleProjects(projects);
  const assessor = fileAssessor(linked, modules, doubts, hidden, {
    isExample: exampleTest(projects, examples),
    hasStatedLink,
  });
  const all: AssessedFile[] = [...files.values()];
  const cycles = projectCycles(projects, files);
  const inCycle = new Set(cycles.flat());
  const filesOf = groupBy(all, ({ project }) => project);
  const assessProject = (project: Project): [string, AssessedProject] => {
    const own = filesOf.get(project.name) ?? [];
    const risk = once(() =>
      projectRisk(project, own, {
        files,
        examples,
        isInCycle: inCycle.has(project.name),
        hidden: hidden.ofProject(project.name),
      }),
    );
    const languages = once(() => languagesOf(project, own));
    return [
      project.name,
      {
        ...project,
        get risk() {
          return risk();
        },
        isExample: examples.has(project.name),
        get languages() {
          return languages();
        },
      },
    ];
  };
  const assessed = new Map(projects.map(assessProject));
  const ofSchemas = once(() => risksOfSchemas(all, ids, assessor.risk));
  linked.shared.assessor = {
    ...assessor,
    risk: onceEach(all.length, (id) => {
      const { path, project, isGeneratorSource } = at(all, id);
      if (project !== null && isOtherLanguage(path)) return unparsedRisk(got(assessed, project));
      return isGeneratorSource ? got(ofSchemas(), id) : assessor.risk(id);
    }),
  };
  const edges = new EdgeIndex(all, ids, linked.names, linked.plain);
  return { files, edges, projects: assessed, cycles };
}

/** A change to a schema is one to all the code that is made from it. */
function risksOfSchemas(
  files: AssessedFile[],
  ids: Map<string, number>,
  byUsers: (id: number) => Risk,
): Map<number, Risk> {
  const risks = new Map<number, Risk>();
  const levelOf = (id: number): RiskLevel => (risks.get(id) ?? byUsers(id)).level;
  files.forEach((file, id) => {
    if (!file.isGeneratorSource) return;
    const levels = [id, ...file.users.map((path) => got(ids, path))].map(levelOf);
    risks.set(id, {
      level: at(levels.sort(compareLevels), 0),
      reasons: [{ kind: 'generator-source' }, ...byUsers(id).reasons],
    });
  });
  return risks;
}

/** Which file of another language its users need is not known, but how many use its project is. */
function unparsedRisk({ risk }: AssessedProject): Risk {
  return {
    level: 'unknown',
    reasons: [
      { kind: 'hidden', cause: 'unparsed' },
      ...risk.reasons.flatMap((reason): RiskReason[] =>
        reason.kind === 'users' ? [{ kind: 'project-users', projects: reason.projects }] : [],
      ),
    ],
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
