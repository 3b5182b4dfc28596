/** The projects that a suite may drive, each with what shows it. */

import { isSampleFolder, type Project, type ProjectEdge } from '@ctxgraph/model';
import { asStrings, at, closure, isInside, memo, once } from '@ctxgraph/workspace';
import { QUEUES } from '../join/plugins';
import { portsOf, type Applications } from './applications';
import type { Codebase } from './codebase';
import { isTestProject, type Driver, type Means } from './drivers';
import { isView } from './pages';
import type { PlacedSuite } from './place-tests';
import { routeFinder } from './route-finder';
import { StartedProjects } from './started-projects';

export type Reasons = Map<Project, string>;

export class DrivenProjects {
  readonly #started: StartedProjects;
  readonly #around = new Map<string, Reasons>();
  /** Code that asks where another package lies, as with `require.resolve`, does so to serve its files. */
  readonly #located = once(() => {
    const { modules, files, projects } = this.codebase;
    const byPackage = new Map(projects.map((project) => [project.manifest?.name, project]));
    const pairs: { from: string | null; to: Project }[] = [];
    modules.forEach(({ imports }, path) => {
      imports.forEach(({ kind, specifier }) => {
        if (kind !== 'path') return;
        const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
        const [file, to] = [files.get(path), name && byPackage.get(name)];
        if (to && file && file.kind !== 'config') pairs.push({ from: file.project, to });
      });
    });
    return pairs;
  });

  /** For the path of a request, the projects that have a route for it. */
  readonly #servers = once(() => {
    const entries = [...this.codebase.files.values()].filter(({ entry }) => entry);
    const routesOf = routeFinder(entries);
    return (request: string): (string | null)[] =>
      routesOf(request).map(({ id }) => at(entries, id).project);
  });

  constructor(
    private readonly codebase: Codebase,
    private readonly applications: Applications,
  ) {
    const { projects, resolver } = codebase;
    this.#started = new StartedProjects(projects, applications.all, resolver.packages.at('.'));
  }

  /** The projects that the tests of these homes are about, by where they live and what they declare. */
  around(homes: Project[]): Reasons {
    return memo(this.#around, homes.map(({ name }) => name).join('\0'), () =>
      this.#findAround(homes),
    );
  }

  #findAround(homes: Project[]): Reasons {
    const found: Reasons = new Map();
    const add = (projects: Project[], reason: string): void => {
      this.#add(found, projects, reason);
    };
    add(
      this.#named(
        homes.flatMap(({ nxDependencies }) => nxDependencies.filter(({ implicit }) => implicit)),
      ),
      'it depends on',
    );
    for (const home of homes) {
      const isForTests = this.applications.isForTests(home);
      if (!isForTests) add([home], 'it lives in');
      add(
        this.#named(home.dependencies).filter((other) => isForTests || this.#isApplication(other)),
        'it depends on',
      );
      if (!isForTests) continue;
      add(
        this.codebase.projects.filter(
          ({ root }) =>
            root !== '.' &&
            (isInside(root, home.root) || root === home.root.replace(/[-_.](e2e|tests?)$/, '')),
        ),
        'it lives beside',
      );
      add(
        Object.values(home.targets).flatMap(({ command = '' }) =>
          this.#started.by(command, home.root),
        ),
        'its scripts start',
      );
    }
    return found;
  }

  /** The projects that a browser, a device or HTTP calls may run. */
  servedTo({ folder, server, options }: PlacedSuite, homes: Project[], means: Means[]): Reasons {
    const { applications } = this;
    const found: Reasons = new Map();
    const add = (projects: Project[], reason: string, isChosen: boolean): void => {
      const runnable = projects.filter((each) => applications.canRun(means, each, isChosen));
      this.#add(found, runnable, reason);
    };
    this.#add(
      found,
      (server?.commands ?? []).flatMap(({ command, cwd }) => this.#started.by(command, cwd)),
      'its config starts',
    );
    add(
      asStrings(options?.devServerTarget).flatMap((target) => this.#started.namedBy(target, '.')),
      'its target starts',
      true,
    );
    // A task runner starts the phone application along with the rest, and no browser opens it.
    for (const project of found.keys())
      if (found.size > 1 && !applications.canRun(means, project, true)) found.delete(project);
    const isOfTests = homes.some((home) => applications.isForTests(home));
    this.around(homes).forEach((reason, project) => {
      // An application that imports a helper from a phone application does not open it.
      const isPhone = applications.platformOf(project) === 'phone';
      add([project], reason, !isPhone || isOfTests || homes.includes(project));
    });

    const hasApplication = (): boolean =>
      [...found.keys()].some(
        (project) =>
          this.#isApplication(project) || (homes.includes(project) && !isTestProject(project.name)),
      );
    const ports = (server?.urls ?? []).flatMap((url) => /:(\d+)/.exec(url)?.[1] ?? []);
    const listening = applications.all.filter((project) =>
      portsOf(project).some((port) => ports.includes(port)),
    );
    if (!hasApplication()) add(listening, 'its address is that of', listening.length === 1);
    // The libraries that a project of tests depends on are often only its client.
    const needsApplication = server
      ? homes.every(({ root }) => root === folder || folder === '.')
      : homes.length > 0 && homes.every((home) => applications.isForTests(home));
    if (found.size === 0 || (needsApplication && !hasApplication())) {
      const own = applications.all.filter(({ root }) => !isSampleFolder(`${root}/`));
      const guesses =
        own.length > 0 || found.size > 0
          ? own
          : this.codebase.projects.filter(({ published }) => published);
      const isOnlyChoice = !guesses.some((each) => applications.canRun(means, each, false));
      add(guesses, 'nothing shows which project it drives, so it may be', isOnlyChoice);
    }

    const driven = [...found.keys()].filter((project) => this.#isApplication(project));
    // An application calls the servers that it takes types from, and serves bundles that it never imports.
    const unseen = driven
      .flatMap(({ dependencies }) => dependencies)
      .filter(
        (edge) =>
          edge.kind === 'declared' ||
          edge.kind === 'types' ||
          this.#named([edge]).some((other) => this.#isApplication(other)),
      );
    add(this.#named(unseen), 'the application that it drives depends on', false);
    if (means.includes('browser'))
      add(this.#locatedBy([...homes, ...found.keys()]), 'the code that it runs serves', false);
    add(homes, 'it lives in', true);
    const hasPages = (project: Project): boolean => applications.sourceOf(project).some(isView);
    if (means.includes('browser') && driven.length > 0 && ![...found.keys()].some(hasPages))
      add(
        applications.all.filter((each) => hasPages(each) && !isSampleFolder(`${each.root}/`)),
        'the server that it drives has no pages, so it may open',
        false,
      );
    // With no other server in sight, an application for browsers has routes of its own.
    const onWeb = homes.filter((home) => applications.platformOf(home) === 'browser');
    if (found.size === 0) this.#add(found, onWeb, 'it lives in');
    return found;
  }

  /** The other applications whose addresses a browser opens, where none of the driven has them. */
  visitedBeside(driven: Project[], drivers: Driver[]): Reasons {
    const names = new Set<string | null>(driven.map(({ name }) => name));
    const visited = drivers
      .filter(({ means }) => means.includes('browser'))
      .flatMap(({ test }) => this.codebase.modules.get(test.path)?.requests ?? [])
      .filter((request) => request !== '/')
      .map((request) => this.#servers()(request))
      .filter((servers) => !servers.some((name) => names.has(name)))
      .flatMap((servers) => servers.flatMap((name) => this.applications.named(name) ?? []))
      .filter((each) => this.#isApplication(each) && !isSampleFolder(`${each.root}/`));
    return new Map(visited.map((project) => [project, 'its tests open an address of']));
  }

  /** The other applications to which these may hand work. */
  sharingQueues(projects: Project[]): Reasons {
    const queues = new Set(
      projects.filter((each) => this.#isApplication(each)).flatMap((each) => this.#queuesOf(each)),
    );
    const others = this.applications.all.filter(
      (other) =>
        queues.size > 0 &&
        !projects.includes(other) &&
        this.#queuesOf(other).some((name) => queues.has(name)),
    );
    return new Map(
      others.map((other) => [other, 'the application that it drives shares a queue with']),
    );
  }

  #locatedBy(projects: Project[]): Project[] {
    const running = closure(projects, (project) =>
      this.#named(
        project.dependencies.filter(
          ({ kind }) => kind === 'runtime' || (kind === 'tests' && projects.includes(project)),
        ),
      ),
    );
    const names = new Set<string | null>([...running].map(({ name }) => name));
    return this.#located().flatMap(({ from, to }) => (names.has(from) ? to : []));
  }

  #queuesOf(project: Project): string[] {
    const libraries = this.#named(project.dependencies.filter(({ kind }) => kind === 'runtime'));
    return [project, ...libraries.filter((each) => !this.#isApplication(each))].flatMap(
      ({ manifest }) => QUEUES.filter((name) => manifest?.dependencies.has(name)),
    );
  }

  #add(found: Reasons, projects: Project[], reason: string): void {
    for (const project of projects)
      if (!found.has(project) && this.applications.hasSource(project)) found.set(project, reason);
  }

  #named(edges: Pick<ProjectEdge, 'project'>[]): Project[] {
    return edges.flatMap(({ project }) => this.applications.named(project) ?? []);
  }

  #isApplication(project: Project): boolean {
    return this.applications.all.includes(project);
  }
}
