/** The projects that a shell command starts. */

import { shellCommands, type Project, type ShellCommand } from '@ctxgraph/model';
import { firstOf, foldersUp, joinPath, leavesWorkspace, type Manifest } from '@ctxgraph/workspace';
import { scriptTargets } from '../projects/from-manifests';
import { SERVING_TARGET } from './applications';
import { isTestProject } from './drivers';
import { scriptCalled } from './script-calls';

const MAX_HOPS = 3;

export class StartedProjects {
  /** @param manifest that of the workspace's root. */
  constructor(
    private readonly projects: Project[],
    private readonly applications: Project[],
    private readonly manifest: Manifest | undefined,
  ) {}

  /** The projects that a command names, or in which it runs a script. */
  by(script: string, folder: string, hops = 0): Project[] {
    return shellCommands(script, folder).flatMap((command) => {
      const home = this.#holding(command.cwd);
      const inner = hops < MAX_HOPS ? this.#behindScript(command, hops) : [];
      const named = command.words
        .slice(1)
        .flatMap((word) => word.split(/[\s,]/))
        .flatMap((word) => this.namedBy(word, command.cwd));
      if (inner.length + named.length > 0) return [...inner, ...named];
      // Without a filter, a task runner starts the task in every project that has it.
      const isEverywhere = /\b(turbo|run-many|lerna|-r|--recursive)\b/.test(
        command.words.join(' '),
      );
      if (isEverywhere)
        return this.applications.filter((project) =>
          command.words.some((word) => SERVING_TARGET.test(word) && word in project.targets),
        );
      return home && home.root !== '.' && !isTestProject(home.name) ? [home] : [];
    });
  }

  /** What the script starts that a command calls. Yarn finds one with a colon in its name in any package. */
  #behindScript(command: ShellCommand, hops: number): Project[] {
    const isShared = command.words[0] === 'yarn' && command.words.slice(1, 3).join().includes(':');
    const folders = [
      command.cwd,
      ...(isShared ? ['.', ...this.projects.map(({ root }) => root)] : []),
    ];
    const started = firstOf(folders, (folder) => {
      const targets =
        this.projects.find(({ root }) => root === folder)?.targets ??
        scriptTargets(folder === '.' ? this.manifest : undefined, () => false);
      const [name] = scriptCalled(command, targets) ?? [];
      return name === undefined
        ? undefined
        : this.by(targets[name]?.command ?? '', folder, hops + 1);
    });
    return started ?? [];
  }

  namedBy(word: string, cwd: string): Project[] {
    const value = word.replace(/^--?[\w-]+=/, '').replace(/^\.\.\.|\^?\.\.\.$/g, '');
    const name = value.replace(/(?<=.):.*/, '');
    const byName = this.projects.filter(
      (project) => project.name === name || project.manifest?.name === name,
    );
    if (byName.length > 0) return /^(test|e2e|build|dev|start|run)$/.test(value) ? [] : byName;
    const byPath =
      value.includes('/') && !value.includes(':')
        ? this.#holding(joinPath(cwd, value).replace(/^dist\//, ''))
        : undefined;
    return byPath && byPath !== this.#holding(cwd) && byPath.root !== '.' ? [byPath] : [];
  }

  #holding(path: string): Project | undefined {
    return leavesWorkspace(path)
      ? undefined
      : firstOf(foldersUp(path), (folder) => this.projects.find(({ root }) => root === folder));
  }
}
