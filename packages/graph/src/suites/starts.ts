/** The files at which some tests may start code, by their means. */

import type { File, Project } from '@ctxgraph/model';
import { folderOf, memo, once } from '@ctxgraph/workspace';
import { SERVING_TARGET, type Applications } from './applications';
import type { Codebase } from './codebase';
import { runInContainers } from './containers';
import { DrivenProjects, type Reasons } from './driven-projects';
import { isEndToEnd, isTestProject, type Driver, type Means } from './drivers';
import type { EntryFiles } from './entry-files';
import type { Named, NamedFiles } from './named-files';
import { addressesIn, answering, needsRequest } from './pages';
import type { PlacedSuite } from './place-tests';
import type { Started } from './started-files';

/** Tests of one suite and project that have the same means, and start the same things. */
export interface Group {
  drivers: Driver[];
  means: Means[];
  homes: Project[];
  /** The folders in which they may run a command. */
  folders: string[];
  started: Started | undefined;
}

export class Starts {
  readonly #projects: DrivenProjects;
  readonly #prepared = new Map<PlacedSuite, Named[]>();

  constructor(
    private readonly codebase: Codebase,
    private readonly applications: Applications,
    private readonly named: NamedFiles,
    private readonly entries: EntryFiles,
  ) {
    this.#projects = new DrivenProjects(codebase, applications);
  }

  /** The files at which a group's tests may start code. The projects that they drive go into `reasons`. */
  of(suite: PlacedSuite, group: Group, reasons: Reasons): File[][] {
    const { means, homes, started, drivers } = group;
    const starts: File[][] = [];
    const drive = (projects: Reasons, filesOf: (project: Project) => File[]): void => {
      projects.forEach((reason, project) => {
        if (!reasons.has(project)) reasons.set(project, reason);
        starts.push(filesOf(project));
      });
    };
    const addresses = once(() =>
      [...new Set(drivers.flatMap(({ code }) => code))].flatMap(({ path }) =>
        addressesIn(this.codebase.textOf(path)),
      ),
    );
    const served = (project: Project): File[] => {
      const all = this.entries.served(project, homes.includes(project));
      const isOnDevice =
        means.includes('device') && this.applications.platformOf(project) !== 'other';
      return means.includes('browser') || isOnDevice ? all : answering(all, addresses);
    };

    // Below the level of an end-to-end test, a queue is a stand-in.
    const feedsQueues =
      means.some((each) => each === 'browser' || each === 'device') ||
      drivers.some(({ test }) => isEndToEnd(test.path) || isTestProject(test.project));
    const consuming = (project: Project): File[] =>
      this.entries.served(project, false).filter((file) => !needsRequest(file));

    const callsServer = means.some((each) => /^(browser|device|http)$/.test(each));
    if (callsServer) {
      const driven = this.#projects.servedTo(suite, homes, means);
      drive(driven, served);
      const workers: Reasons = feedsQueues
        ? this.#projects.sharingQueues([...driven.keys()])
        : new Map<Project, string>();
      for (const project of workers.keys())
        if (!this.applications.canRun(means, project, false)) workers.delete(project);
      drive(workers, consuming);
      drive(this.#projects.visitedBeside([...driven.keys()], drivers), served);
    }
    if (means.includes('in-process') && feedsQueues)
      drive(this.#projects.sharingQueues(homes), consuming);
    if (means.includes('indirect'))
      drive(this.#because(homes, 'it lives in'), (home) => this.entries.behindCommands(home));
    if (means.includes('build') || (means.includes('process') && !started?.isKnown)) {
      // Beside a browser or HTTP calls, an unknown process is the server, or a command.
      const filesOf = (project: Project): File[] =>
        callsServer || !means.includes('process')
          ? this.entries.behindCommands(project)
          : this.entries.startable(project);
      drive(this.#startedBlindly(homes, means), filesOf);
    }

    const prepared = callsServer
      ? memo(this.#prepared, suite, () => this.#preparations(suite))
      : [];
    const texts = [...prepared, ...(started ? [started] : [])].flatMap((each) => each.texts);
    const folders = [...group.folders, ...drivers.flatMap(foldersOfStarters)];
    const contained = runInContainers(
      [...new Set(texts)],
      [...new Set(folders)],
      this.codebase.disk,
      this.named,
    );
    for (const { files, scripts } of [...prepared, ...contained, ...(started ? [started] : [])]) {
      starts.push([...files].filter(({ kind }) => kind === 'source' || kind === 'support'));
      const commands = [...files].filter(({ entry }) => entry?.kind === 'command');
      const owners = commands.flatMap(({ project }) => this.applications.named(project) ?? []);
      drive(this.#because(owners, 'it starts a command of'), (owner) =>
        this.entries.behindCommands(owner),
      );
      const serving = this.applications.all.filter(
        (each) =>
          scripts.some(({ folder, name }) => folder === each.root && SERVING_TARGET.test(name)) &&
          this.applications.canRun(means, each, true),
      );
      drive(this.#because(serving, 'it starts'), served);
    }
    return starts;
  }

  /** The projects in which a test may start a program that it does not name. */
  #startedBlindly(homes: Project[], means: Means[]): Reasons {
    // Source that imports a helper from another application does not start that application.
    const imported = homes
      .filter((home) => !this.applications.isForTests(home))
      .flatMap(({ dependencies }) =>
        dependencies.filter(({ kind }) => kind === 'runtime' || kind === 'types'),
      );
    const around = [...this.#projects.around(homes)].filter(
      ([project]) =>
        homes.includes(project) ||
        (!imported.some((edge) => edge.project === project.name) &&
          (means.includes('build') ||
            !/phone|browser/.test(this.applications.platformOf(project)))),
    );
    if (around.length > 0) return new Map(around);
    const withCommands = this.codebase.projects.filter((project) =>
      this.applications.sourceOf(project).some(({ entry }) => entry?.kind === 'command'),
    );
    return this.#because(withCommands, 'nothing shows which command it starts, so it may be in');
  }

  /** What the suite's own script and its config run around the tests. */
  #preparations({ folder, start, server }: PlacedSuite): Named[] {
    return [
      this.named.inScripts(start.target === undefined ? [] : [{ folder, name: start.target }]),
      ...(server?.commands ?? []).map(({ command, cwd }) => this.named.inText(command, [cwd])),
    ];
  }

  #because(projects: Project[], reason: string): Reasons {
    return new Map(projects.map((project) => [project, reason]));
  }
}

function foldersOfStarters({ starters }: Driver): string[] {
  return starters.map(({ path }) => folderOf(path));
}
