/** Works out what each suite may run without importing it. */

import type { Driven, Drives, File, Suite } from '@ctxgraph/model';
import { got, groupBy, memo, nameOf, sortedUnique } from '@ctxgraph/workspace';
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
    const runs = this.#groupsOf(suite, drivers).map((group) => ({
      tests: group.drivers.map(({ test }) => test.path),
      starts: sortedUnique(this.#starts.of(suite, group, reasons).map(({ path }) => path)),
    }));
    const projects = [...reasons].map(([{ name }, reason]) => ({ project: name, reason }));
    const alike = groupBy(runs, ({ starts }) => starts.join('\0'));
    return {
      tests,
      projects,
      runs: [...alike.values()].map((same) => ({
        tests: same.flatMap((run) => run.tests),
        starts: same[0]?.starts ?? [],
      })),
    };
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
      ...disk.below(folder).filter((path) => files.has(path) && got(files, path).kind !== 'test'),
      ...used
        .flatMap((other) => [
          ...this.#entries.served(other, true),
          ...this.#entries.behindCommands(other),
        ])
        .map(({ path }) => path),
    ];
    return {
      tests,
      projects: [
        { project, folder, reason: 'it lives in' },
        ...used.map(({ name }): Driven => ({ project: name, reason: 'it depends on' })),
      ],
      runs: [{ tests, starts: sortedUnique(starts) }],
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
