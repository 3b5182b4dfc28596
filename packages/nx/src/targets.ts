/** The targets that the plugin infers. `docs/runners.md` says why they have this shape. */

import { basename } from 'node:path';
import { BUILD } from '@ctxgraph/workspace';
import type { ProjectConfiguration, TargetConfiguration } from '@nx/devkit';
import {
  ANALYSIS_TARGET,
  BLOCKS_FOLDER,
  COPIES_FOLDER,
  COPY_TARGET,
  FACTS_FOLDER,
  fileNameFor,
  WORKSPACE_PROJECT,
} from './names';

export type Inputs = NonNullable<TargetConfiguration['inputs']>;

export interface Wiring {
  /** How Nx finds our executors. */
  collection: string;
  targetName: string;
  /** Inputs for the files in `.nxignore`, which the analysis reads too; `undefined` if Nx cannot hash them. */
  ignoredInputs: Inputs | undefined;
  /** Whether `nx affected` goes by the inputs of tasks, and not by projects. */
  selectsTasks: boolean;
}

/** Without this, Nx hashes every installed package into a third party's task. */
const NO_PACKAGES = { externalDependencies: [] };

export function documentsTarget(
  { collection, selectsTasks }: Wiring,
  projectRoot: string,
): TargetConfiguration {
  const name = fileNameFor(projectRoot);
  const [needed, folder] = selectsTasks
    ? [[COPY_TARGET, selectorFor(projectRoot)], COPIES_FOLDER]
    : [[ANALYSIS_TARGET], FACTS_FOLDER];
  return {
    executor: `${collection}:agents-md`,
    cache: true,
    dependsOn: needed.map((target) => ({ projects: [WORKSPACE_PROJECT.name], target })),
    inputs: [{ dependentTasksOutputFiles: `${folder}/${name}` }, NO_PACKAGES],
    outputs: [`{workspaceRoot}/${BLOCKS_FOLDER}/${name}`],
    metadata: { description: 'Bring AGENTS.md and INDEX.md up to date.' },
  };
}

/** @param projectRoots of the projects that have the target. */
export function workspaceProject(wiring: Wiring, projectRoots: string[]): ProjectConfiguration {
  const selection = wiring.selectsTasks ? taskSelection(projectRoots) : undefined;
  // Named so, the files select this project's tasks without listing it among the affected projects.
  const everything = wiring.selectsTasks ? { input: 'everything' } : 'everything';
  return {
    ...WORKSPACE_PROJECT,
    namedInputs: {
      everything: ['{workspaceRoot}/**/*', '!{workspaceRoot}/.ctx/**'],
      ...selection?.namedInputs,
    },
    targets: {
      [ANALYSIS_TARGET]: {
        executor: `${wiring.collection}:analyze`,
        cache: wiring.ignoredInputs !== undefined,
        // Options are hashed, so another version of ctx analyses anew.
        options: { build: BUILD },
        inputs: [everything, ...(wiring.ignoredInputs ?? []), NO_PACKAGES],
        outputs: [`{workspaceRoot}/${FACTS_FOLDER}`],
        metadata: { description: "Work out what every project's documents should say." },
      },
      // Not cached: it also reads history and ignored files, which no input can declare.
      'agents-check': {
        executor: `${wiring.collection}:check`,
        cache: false,
        inputs: [everything],
        metadata: { description: 'Fail on stale or false instructions, and on broken boundaries.' },
      },
      // Nx selects dependents of a change, but documents also follow their dependents. Any change
      // selects this task, which writes the documents of all projects.
      [wiring.targetName]: {
        ...documentsTarget({ ...wiring, selectsTasks: false }, WORKSPACE_PROJECT.root),
        // It is the one task that always sees the documents as they are.
        cache: false,
      },
      ...selection?.targets,
    },
  };
}

/**
 * Where Nx selects by task, it selects each task that hashes an output of a selected one. Any
 * change selects the analysis, so the projects' tasks hash a copy of its facts, made by a task that
 * has no inputs. Each project also gets an empty task that its files select, and that selects the
 * project's own task without adding those files to its hash.
 */
function taskSelection(
  projectRoots: string[],
): Required<Pick<ProjectConfiguration, 'namedInputs' | 'targets'>> {
  const copy: TargetConfiguration = {
    command: `node -e "fs.cpSync('${FACTS_FOLDER}', '${COPIES_FOLDER}', { recursive: true })"`,
    cache: false,
    dependsOn: [ANALYSIS_TARGET],
    inputs: [NO_PACKAGES],
    outputs: [`{workspaceRoot}/${COPIES_FOLDER}`],
    metadata: { description: "Hand the facts to the projects' tasks without selecting them all." },
  };
  const selector = (root: string): TargetConfiguration => ({
    executor: 'nx:noop',
    cache: false,
    inputs: [{ input: selectorFor(root) }, NO_PACKAGES],
    // Never written, but a task without outputs selects no other.
    outputs: [`{workspaceRoot}/${WORKSPACE_PROJECT.root}/${selectorFor(root)}`],
    metadata: { description: `Select the documents' task of ${root} when its files change.` },
  });
  const byRoot = <Value>(valueFor: (root: string) => Value): Record<string, Value> =>
    Object.fromEntries(projectRoots.map((root) => [selectorFor(root), valueFor(root)]));
  return {
    namedInputs: byRoot((root) => [`{workspaceRoot}/${filesOf(root)}`]),
    targets: { [COPY_TARGET]: copy, ...byRoot(selector) },
  };
}

function selectorFor(projectRoot: string): string {
  return `ctx-select-${basename(fileNameFor(projectRoot), '.json')}`;
}

/** A glob, in which `*` stands for any character that a glob could misread. */
function filesOf(projectRoot: string): string {
  return projectRoot === '.' ? '*' : `${projectRoot.replace(/[^\w/.-]+/g, '*')}/**/*`;
}
