/** Works out which projects a suite tests from outside. */

import {
  asStrings,
  firstOf,
  foldersUp,
  got,
  isInside,
  joinPath,
  leavesWorkspace,
  nameOf,
  type JsonObject,
  type Manifest,
} from '@ctxgraph/workspace';
import { CONVENTIONS } from '../conventions/list';
import type { ServerSigns } from '../conventions/runner';
import type { Driven, File, Project, Suite } from '../model';
import type { Module } from '../parse/module';
import { scriptTargets } from '../projects/from-manifests';
import type { Packages } from '../resolve/packages';
import { isSampleFolder } from '../samples';
import { scriptCalled } from '../scripts/script-calls';
import { shellCommands, type ShellCommand } from '../scripts/shell-commands';
import { driverTest, isTestProject } from './drivers';
import type { PlacedSuite } from './place-tests';

const SERVING_TARGET = /^(start|dev|serve|preview)([:-]|$)/;
/** Through these, one application hands work to another. */
const QUEUES = [
  'bull',
  'bullmq',
  'amqplib',
  'kafkajs',
  'nats',
  'pg-boss',
  'graphile-worker',
  '@nestjs/microservices',
  '@aws-sdk/client-sqs',
];
const MAX_HOPS = 3;

export function withDriven(
  suites: PlacedSuite[],
  files: Map<string, File>,
  projects: Project[],
  modules: Map<string, Module>,
  packages: Packages,
): Suite[] {
  const isDriver = driverTest(files, modules);
  const finder = new Applications(projects, files, packages.at('.'));
  return suites.map(({ server, options, ...suite }, id) => {
    const tests = suite.tests.filter(
      (path) => got(files, path).suite === id && (server !== undefined || isDriver(path)),
    );
    if (tests.length === 0) return { ...suite, drives: undefined };
    const inner =
      projects.some(({ root }) => root === suite.folder) || suite.folder === '.'
        ? undefined
        : packages.at(suite.folder);
    if (inner && !isTestProject(nameOf(suite.folder)))
      return { ...suite, drives: { tests, projects: finder.ofPackage(inner, suite.project) } };
    const homes = new Set([suite.project, ...tests.map((path) => got(files, path).project)]);
    return {
      ...suite,
      drives: { tests, projects: finder.drivenBy(suite.folder, homes, server, options) },
    };
  });
}

class Applications {
  readonly #byName: Map<string | null, Project>;
  readonly #withSource = new Set<string | null>();
  readonly #applications: Project[];

  constructor(
    private readonly projects: Project[],
    files: Map<string, File>,
    private readonly manifest: Manifest | undefined,
  ) {
    this.#byName = new Map(projects.map((project) => [project.name, project]));
    files.forEach(({ kind, project }) => {
      if (kind === 'source') this.#withSource.add(project);
    });
    this.#applications = projects.filter(
      (project) => this.#withSource.has(project.name) && isApplication(project),
    );
  }

  /** A package that is no project, such as an application that is kept for its tests. */
  ofPackage({ folder, dependencies }: Manifest, project: string | null): Driven[] {
    const used = this.projects.filter(
      ({ manifest }) => manifest?.name !== undefined && dependencies.has(manifest.name),
    );
    return [
      { project, folder, reason: 'it lives in' },
      ...used.map(({ name }) => ({ project: name, reason: 'it depends on' })),
    ];
  }

  drivenBy(
    folder: string,
    homeNames: Set<string | null>,
    server: ServerSigns | undefined,
    options: JsonObject | undefined,
  ): Driven[] {
    const found = new Map<Project, string>();
    const add = (projects: Project[], reason: string): void => {
      for (const project of projects)
        if (!found.has(project) && this.#withSource.has(project.name)) found.set(project, reason);
    };
    const homes = [...homeNames].flatMap((name) => this.#byName.get(name) ?? []);
    const named = (edges: { project: string }[]): Project[] =>
      edges.flatMap(({ project }) => this.#byName.get(project) ?? []);

    add(
      (server?.commands ?? []).flatMap(({ command, cwd }) => this.#startedBy(command, cwd, 0)),
      'its config starts',
    );
    add(
      asStrings(options?.devServerTarget).flatMap((target) => this.#namedBy(target, '.')),
      'its target starts',
    );
    add(
      named(
        homes.flatMap(({ nxDependencies }) => nxDependencies.filter(({ implicit }) => implicit)),
      ),
      'it depends on',
    );
    for (const home of homes) {
      const isForTests = this.#isForTests(home);
      if (!isForTests) add([home], 'it lives in');
      add(
        named(home.dependencies).filter(
          (other) => isForTests || this.#applications.includes(other),
        ),
        'it depends on',
      );
      if (!isForTests) continue;
      add(
        this.projects.filter(
          ({ root }) =>
            root !== '.' &&
            (isInside(root, home.root) || root === home.root.replace(/[-_.](e2e|tests?)$/, '')),
        ),
        'it lives beside',
      );
      add(
        Object.values(home.targets).flatMap(({ command = '' }) =>
          this.#startedBy(command, home.root, 0),
        ),
        'its scripts start',
      );
    }

    const hasApplication = (): boolean =>
      [...found.keys()].some(
        (project) =>
          this.#applications.includes(project) ||
          (homes.includes(project) && !isTestProject(project.name)),
      );
    const ports = (server?.urls ?? []).flatMap((url) => /:(\d+)/.exec(url)?.[1] ?? []);
    if (!hasApplication())
      add(
        this.#applications.filter((project) =>
          portsOf(project).some((port) => ports.includes(port)),
        ),
        'its address is that of',
      );
    // The libraries that a project of tests depends on are often only its client.
    const needsApplication = server
      ? homes.every(({ root }) => root === folder || folder === '.')
      : homes.length > 0 && homes.every((home) => this.#isForTests(home));
    if (found.size === 0 || (needsApplication && !hasApplication())) {
      const own = this.#applications.filter(({ root }) => !isSampleFolder(`${root}/`));
      add(
        own.length > 0 || found.size > 0 ? own : this.projects.filter(({ published }) => published),
        'nothing shows which project it drives, so it may be',
      );
    }
    const driven = [...found.keys()].filter((project) => this.#applications.includes(project));
    // An application calls the servers that it takes types from, and serves bundles that it never imports.
    const unseen = driven
      .flatMap(({ dependencies }) => dependencies)
      .filter(
        ({ project, kind }) =>
          kind === 'declared' ||
          kind === 'types' ||
          this.#applications.includes(got(this.#byName, project)),
      );
    add(named(unseen), 'the application that it drives depends on');
    const queues = new Set(driven.flatMap((project) => this.#queuesOf(project)));
    if (queues.size > 0)
      add(
        this.#applications.filter((other) =>
          this.#queuesOf(other).some((name) => queues.has(name)),
        ),
        'the application that it drives shares a queue with',
      );
    add(homes, 'it lives in');
    return [...found].map(([{ name }, reason]) => ({ project: name, reason }));
  }

  #isForTests({ name, root }: Project): boolean {
    return isTestProject(name) || isTestProject(nameOf(root)) || !this.#withSource.has(name);
  }

  #queuesOf(project: Project): string[] {
    const libraries = project.dependencies
      .filter(({ kind }) => kind === 'runtime')
      .map((edge) => got(this.#byName, edge.project));
    return [project, ...libraries].flatMap(({ manifest }) =>
      QUEUES.filter((name) => manifest?.dependencies.has(name)),
    );
  }

  /** The projects that a command names, or in which it runs a script. */
  #startedBy(script: string, folder: string, hops: number): Project[] {
    return shellCommands(script, folder).flatMap((command) => {
      const home = this.#holding(command.cwd);
      const inner = hops < MAX_HOPS ? this.#behindScript(command, hops) : [];
      const named = command.words
        .slice(1)
        .flatMap((word) => word.split(/[\s,]/))
        .flatMap((word) => this.#namedBy(word, command.cwd));
      if (inner.length + named.length > 0) return [...inner, ...named];
      // Without a filter, a task runner starts the task in every project that has it.
      const isEverywhere = /\b(turbo|run-many|lerna|-r|--recursive)\b/.test(
        command.words.join(' '),
      );
      if (isEverywhere)
        return this.#applications.filter((project) =>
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
        : this.#startedBy(targets[name]?.command ?? '', folder, hops + 1);
    });
    return started ?? [];
  }

  #namedBy(word: string, cwd: string): Project[] {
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

function isApplication(project: Project): boolean {
  if (project.published || isTestProject(project.name)) return false;
  const isImported = project.dependents.some(({ kind }) => kind === 'runtime');
  const serves = Object.entries(project.targets).some(
    ([name, { command = '' }]) =>
      SERVING_TARGET.test(name) &&
      !/--watch\b.*\bbuild|\bbuild\b.*--watch|^(tsc|tsup|tsdown)\b/.test(command),
  );
  // A client may import a constant from its server.
  const runsItself = /\b(node|tsx|bun|nest) /.test(project.targets.start?.command ?? '');
  return isImported
    ? serves && (project.entries.length === 0 || runsItself)
    : serves || frameworkPorts(project).length > 0;
}

function frameworkPorts({ manifest }: Project): string[] {
  return CONVENTIONS.flatMap(({ packages = [], port }) =>
    port && packages.some((name) => manifest?.dependencies.has(name)) ? String(port) : [],
  );
}

function portsOf(project: Project): string[] {
  const stated = Object.entries(project.targets)
    .filter(([name]) => SERVING_TARGET.test(name))
    .flatMap(
      ([, { command = '', options }]) =>
        /(?:-p|--port|PORT)[ =](\d+)/.exec(command)?.[1] ??
        (typeof options?.port === 'number' ? String(options.port) : []),
    );
  return stated.length > 0 ? stated : frameworkPorts(project);
}
