/** The targets that the plugin infers. `docs/runners.md` says why they have this shape. */

import { BUILD } from '@ctxgraph/workspace';
import type { ProjectConfiguration, TargetConfiguration } from '@nx/devkit';
import {
  ANALYSIS_TARGET,
  BLOCKS_FOLDER,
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

export function documentsTarget({ collection }: Wiring, projectRoot: string): TargetConfiguration {
  const name = fileNameFor(projectRoot);
  return {
    executor: `${collection}:agents-md`,
    cache: true,
    dependsOn: [{ projects: [WORKSPACE_PROJECT.name], target: ANALYSIS_TARGET }],
    inputs: [{ dependentTasksOutputFiles: `${FACTS_FOLDER}/${name}` }, NO_PACKAGES],
    outputs: [`{workspaceRoot}/${BLOCKS_FOLDER}/${name}`],
    metadata: { description: 'Bring AGENTS.md and INDEX.md up to date.' },
  };
}

export function workspaceProject(wiring: Wiring): ProjectConfiguration {
  const own = documentsTarget(wiring, WORKSPACE_PROJECT.root);
  // Named so, the files select this project's tasks without listing it among the affected projects.
  const everything = wiring.selectsTasks ? { input: 'everything' } : 'everything';
  return {
    ...WORKSPACE_PROJECT,
    namedInputs: { everything: ['{workspaceRoot}/**/*', '!{workspaceRoot}/.ctx/**'] },
    targets: {
      [ANALYSIS_TARGET]: {
        executor: `${wiring.collection}:analyze`,
        cache: wiring.ignoredInputs !== undefined,
        // Options are hashed, so another version of ctx analyses anew.
        options: { build: BUILD, targetName: wiring.targetName },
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
      // affects this project, and so draws in the target of every other.
      [wiring.targetName]: {
        ...own,
        // It is the one task that always sees the documents as they are.
        cache: false,
        dependsOn: [
          ANALYSIS_TARGET,
          { projects: ['*', `!${WORKSPACE_PROJECT.name}`], target: wiring.targetName },
        ],
      },
    },
  };
}
