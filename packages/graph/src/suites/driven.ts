/** Works out what each suite may run without importing it. */

import type { Driven, Drives, File, Suite } from '@ctxgraph/model';
import { at, got, memo, nameOf } from '@ctxgraph/workspace';
import { Applications } from './applications';
import type { Codebase } from './codebase';
import type { Reasons } from './driven-projects';
import { Drivers, isTestProject, type Driver } from './drivers';
import { EntryFiles } from './entry-files';
import { NamedFiles } from './named-files';
import type { PlacedSuite } from './place-tests';
import { StartedFiles } from './started-files';
import { Starts, type Group } from './starts';

export function withDriven(suites: PlacedSuite[], codebase: Codebase): Suite[] {
  const search = new Search(codebase);
  return suites.map(({ server, options, ...suite }, id) => {
    const tests = suite.tests
      .map((path) => got(codebase.files, path))
      .filter((test) => test.suite === id);
    return { ...suite, drives: search.drivesOf({ ...suite, server, options }, tests) };
  });
}

class Search {
  readonly #applications: Applications;
  readonly #drivers: Drivers;
  readonly #starts: Starts;
  readonly #started: StartedFiles;
  readonly #entries: EntryFiles;
  readonly #ids = new Map<File[], number[]>();

  constructor(private readonly codebase: Codebase) {
    const applications = (this.#applications = new Applications(codebase));
    this.#drivers = new Drivers(codebase, (project) =>
      applications.all.some(({ name }) => name === project),
    );
    const named = new NamedFiles(codebase);
    this.#started = new StartedFiles(codebase, named);
    this.#entries = new EntryFiles(codebase, applications, named);
    this.#starts = new Starts(codebase, applications, named, this.#entries);
  }

  drivesOf(suite: PlacedSuite, all: File[]): Drives | undefined {
    const drivers = this.#drivers.among(all, suite.server !== undefined);
    if (drivers.length === 0) return undefined;
    const tests = drivers.map(({ test }) => test.path);
    const inner = this.#innerPackage(suite, tests);
    if (inner) return inner;

    const reasons: Reasons = new Map();
    const runs = new Map<string, Drives['runs'][number]>();
    for (const group of this.#groupsOf(suite, drivers)) {
      const ids = this.#idsOf(this.#starts.of(suite, group, reasons));
      const run = memo(runs, ids.join(), () => ({ tests: [], starts: this.#pathsOf(ids) }));
      for (const { test } of group.drivers) run.tests.push(test.path);
    }
    const projects = [...reasons].map(([{ name }, reason]) => ({ project: name, reason }));
    return { tests, projects, runs: [...runs.values()] };
  }

  /** In order, and each once. The same long lists come again for every group and suite. */
  #idsOf(lists: File[][]): number[] {
    const { ids, names } = this.codebase;
    const isIn = new Uint8Array(names.paths.length);
    for (const list of lists)
      memo(this.#ids, list, () => list.map(({ path }) => got(ids, path))).forEach(
        (id) => (isIn[id] = 1),
      );
    const found: number[] = [];
    for (let id = isIn.indexOf(1); id >= 0; id = isIn.indexOf(1, id + 1)) found.push(id);
    return found;
  }

  #pathsOf(ids: number[]): string[] {
    const { paths } = this.codebase.names;
    return ids.map((id) => at(paths, id));
  }

  /** A package that is no project, such as an application that is kept for its tests. */
  #innerPackage({ folder, project }: PlacedSuite, tests: string[]): Drives | undefined {
    const { projects, resolver, disk, files } = this.codebase;
    const isInner = folder !== '.' && !projects.some(({ root }) => root === folder);
    const manifest = isInner ? resolver.packages.at(folder) : undefined;
    if (!manifest || isTestProject(nameOf(folder))) return undefined;
    const used = projects.filter(
      (other) =>
        other.manifest?.name !== undefined && manifest.dependencies.has(other.manifest.name),
    );
    const starts = [
      disk
        .below(folder)
        .flatMap((path) => files.get(path) ?? [])
        .filter(({ kind }) => kind !== 'test'),
      ...used.flatMap((other) => [
        this.#entries.served(other, true),
        this.#entries.behindCommands(other),
      ]),
    ];
    return {
      tests,
      projects: [
        { project, folder, reason: 'it lives in' },
        ...used.map(({ name }): Driven => ({ project: name, reason: 'it depends on' })),
      ],
      runs: [{ tests, starts: this.#pathsOf(this.#idsOf(starts)) }],
    };
  }

  #groupsOf(suite: PlacedSuite, drivers: Driver[]): Group[] {
    const groups = new Map<string, Group>();
    for (const driver of drivers) {
      const { test, means, starters } = driver;
      const homes = [...new Set([suite.project, test.project])].flatMap(
        (name) => this.#applications.named(name) ?? [],
      );
      const folders = [...new Set([suite.start.cwd, ...homes.map(({ root }) => root)])];
      const started = starters.length > 0 ? this.#started.by(driver, folders) : undefined;
      const key = JSON.stringify([
        test.project,
        means,
        starters.map(({ path }) => path),
        started && [started.isKnown, started.scripts, started.files.map(({ path }) => path)],
      ]);
      memo(groups, key, () => ({ drivers: [], means, homes, folders, started })).drivers.push(
        driver,
      );
    }
    return [...groups.values()];
  }
}
