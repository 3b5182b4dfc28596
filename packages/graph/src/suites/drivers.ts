/** Tells the tests that run code without importing it, and by what means. */

import { isCode, isTypeTest, type File } from '@ctxgraph/model';
import { closure, memo } from '@ctxgraph/workspace';
import {
  CONTAINER_LIBRARY,
  DRIVER_GLOBALS,
  DRIVERS,
  HTTP_CLIENT,
  OPENS_PAGE,
  SENDS_REQUEST,
  SERVER,
} from '../join/plugins';
import { importSearch, realImports, takenBy, type Codebase } from './codebase';
import { BROWSER_RUNNERS, isForBrowsers } from './runners';

/**
 * Beside the packages' roles: `in-process` calls a server that the test imports, and `indirect`
 * imports source that starts processes.
 */
export type Means = keyof typeof DRIVERS | 'in-process' | 'indirect';

export interface Driver {
  test: File;
  means: Means[];
  /** The test, its helpers and its setup files. */
  code: File[];
  /** The files among them that start a process, a build or a container. */
  starters: File[];
}

interface Signs {
  means: Means[];
  calls: boolean;
  starts: boolean;
  helpers: File[];
  usesSource: boolean;
}

const END_TO_END = nameWithPart(
  'e2e',
  'end-to-end',
  'acceptance',
  'smoke',
  'integration-tests',
  ...BROWSER_RUNNERS,
);
const TEST_PROJECT = nameWithPart(
  'e2e',
  'tests?',
  'testing',
  'integration',
  'specs?',
  ...BROWSER_RUNNERS,
);
const FETCHES = /(await|return|=>) fetch\(/;
const STEERED = Object.keys(DRIVERS) as (keyof typeof DRIVERS)[];

function nameWithPart(...parts: string[]): RegExp {
  return new RegExp(`(^|[/._-])(${parts.join('|')})([/._-]|$)`);
}

export function isTestProject(name: string | null): boolean {
  return name !== null && TEST_PROJECT.test(name);
}

export function isEndToEnd(path: string): boolean {
  return END_TO_END.test(path);
}

export class Drivers {
  readonly #signs = new Map<File, Signs>();
  readonly #searched = new Map<RegExp, Map<string, boolean>>();
  readonly #leadsToServer: (starts: File[]) => boolean;
  readonly #leadsToProcess: (starts: File[]) => boolean;

  constructor(
    private readonly codebase: Codebase,
    private readonly isServer: (project: string | null) => boolean,
  ) {
    this.#leadsToServer = importSearch(codebase, SERVER);
    this.#leadsToProcess = importSearch(codebase, DRIVERS.process);
  }

  /** @param hasBrowser whether the runner of these tests steers one. */
  among(tests: File[], hasBrowser: boolean): Driver[] {
    const running = tests.filter(
      (test) => (hasBrowser || !isTypeTest(test.path)) && !this.#isCommentedOut(test),
    );
    const sure = new Set(running.filter((test) => hasBrowser || this.#drives(test)));
    // A test that imports a schema calls the server too, if it shares a client with one that imports nothing.
    const clients = new Set(
      [...sure]
        .filter((test) => !this.#signsOf(test).usesSource)
        .flatMap((test) => this.#imported(test).filter((file) => this.#calls(file))),
    );
    return running
      .filter(
        (test) =>
          sure.has(test) ||
          (clients.size > 0 && this.#imported(test).some((file) => clients.has(file))),
      )
      .map((test) => {
        const code = this.#withHelpers(test);
        return {
          test,
          code,
          means: this.#meansOf(test, code, hasBrowser),
          starters: code.filter((file) => this.#signsOf(file).starts),
        };
      });
  }

  #isCommentedOut({ path, runnable }: File): boolean {
    const { modules, textOf } = this.codebase;
    return !runnable && modules.get(path)?.imports.length === 0 && /\/[/*]/.test(textOf(path));
  }

  #drives(test: File): boolean {
    if (isEndToEnd(test.path) || this.#hasBrowserFixtures(test)) return true;
    const steers = (file: File): boolean => this.#signsOf(file).means.length > 0;
    // A setup file that starts a process, say for a database, makes no unit test a driver.
    if (this.#signsOf(test).usesSource) return this.#imported(test).some(steers);
    return (
      this.#withHelpers(test).some((file) => steers(file) || this.#signsOf(file).calls) ||
      this.#imported(test).some((file) => this.#calls(file))
    );
  }

  #meansOf(test: File, code: File[], hasBrowser: boolean): Means[] {
    const means = new Set(code.flatMap((file) => this.#signsOf(file).means));
    if (hasBrowser || this.#hasBrowserFixtures(test)) means.add('browser');
    if (means.has('browser')) {
      if (this.#onlyRequests(test)) means.add('http').delete('browser');
      return [...means].sort();
    }

    if (code.some((file) => this.#calls(file))) means.add('http');
    if (isEndToEnd(test.path)) {
      const text = this.codebase.textOf(test.path);
      if (DRIVER_GLOBALS.browser.test(text)) means.add('browser');
      if (DRIVER_GLOBALS.device.test(text)) means.add('device');
    }
    const { usesSource } = this.#signsOf(test);
    const isOutside = !usesSource || isTestProject(test.project);
    const isInServer = this.isServer(test.project);
    if (means.size === 0) {
      // Only its path says that it is end-to-end. What it imports may be the client of a server.
      if (isOutside || isInServer) means.add('http');
      if (isOutside) means.add('process');
    }
    if (!isOutside && !isInServer && isEndToEnd(test.path) && this.#leadsToProcess([test]))
      means.add('indirect');
    if (means.has('http') && this.#importsServer(test, code)) {
      means.delete('http');
      means.add('in-process');
    }
    return [...means].sort();
  }

  /** A runner for browsers can also call an API, without opening a page. */
  #onlyRequests(test: File): boolean {
    const code = this.#imported(test).filter(({ path }) => isCode(path));
    const has = (pattern: RegExp): boolean => code.some((file) => this.#holds(file, pattern));
    return !has(OPENS_PAGE) && has(SENDS_REQUEST);
  }

  /** Hundreds of tests share a helper, which is searched once. */
  #holds({ path }: File, pattern: RegExp): boolean {
    const known = memo(this.#searched, pattern, () => new Map<string, boolean>());
    return memo(known, path, () => pattern.test(this.codebase.textOf(path)));
  }

  /** A server that only a helper makes may be a stand-in, and one that is also started is not the imported one. */
  #importsServer(test: File, code: File[]): boolean {
    if (code.some((file) => file !== test && this.#startsOwnServer(file))) return false;
    const source = code
      .flatMap((file) => takenBy(this.codebase, file))
      .filter((file) => file.kind === 'source' && !isHelper(file));
    const makesOne = realImports(this.codebase, test).some((name) => SERVER.test(name));
    return source.length > 0 && (makesOne || this.#leadsToServer(source));
  }

  #startsOwnServer(file: File): boolean {
    return this.#signsOf(file).starts && this.#calls(file);
  }

  /** Browser tests often import their runner through a file of fixtures. */
  #hasBrowserFixtures(test: File): boolean {
    return takenBy(this.codebase, test).some(({ externals }) => externals.some(isForBrowsers));
  }

  #withHelpers(test: File): File[] {
    return [...closure([test], (file) => this.#signsOf(file).helpers)];
  }

  /** The test and the helpers that it imports, without its setup files. */
  #imported(test: File): File[] {
    return [
      ...closure([test], (file) =>
        this.#signsOf(file).helpers.filter(
          ({ path }) => file !== test || !test.loads.includes(path),
        ),
      ),
    ];
  }

  /** The parser notes `fetch` only in files that declare tests, so a helper is searched. */
  #calls(file: File): boolean {
    return (
      this.#signsOf(file).calls ||
      (file.kind !== 'test' && isCode(file.path) && this.#holds(file, FETCHES))
    );
  }

  /** A test that takes only `createServer` from Node makes a stand-in, and calls nothing. */
  #onlyServes({ path }: File): boolean {
    return (this.codebase.modules.get(path)?.imports ?? [])
      .filter(({ specifier }) => HTTP_CLIENT.test(specifier))
      .every(({ names }) =>
        names.every(({ name, typeOnly }) => typeOnly ?? name === 'createServer'),
      );
  }

  #signsOf(file: File): Signs {
    return memo(this.#signs, file, () => {
      const imports = realImports(this.codebase, file);
      const has = (pattern: RegExp): boolean => imports.some((name) => pattern.test(name));
      const means = STEERED.filter((each) => has(DRIVERS[each]));
      const used = takenBy(this.codebase, file);
      return {
        means,
        calls:
          this.codebase.modules.get(file.path)?.fetches === true ||
          (has(HTTP_CLIENT) && !this.#onlyServes(file)),
        starts: means.includes('process') || means.includes('build') || has(CONTAINER_LIBRARY),
        helpers: used.filter(isHelper),
        usesSource: used.some((other) => other.kind === 'source' && !isHelper(other)),
      };
    });
  }
}

function isHelper({ kind, project }: File): boolean {
  return kind === 'support' || (kind === 'source' && isTestProject(project));
}
