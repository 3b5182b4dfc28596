/** Finds the workspace's suites, and the files that each takes. It reads configs, and no other code. */

import {
  at,
  folderOf,
  groupBy,
  isInside,
  joinPath,
  memo,
  sortedUnique,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { AliasRule } from '../conventions/alias-rules';
import type { ServerSigns, SuitePart } from '../conventions/runner';
import type { ReaderFor, TrackingReader } from '../evaluate/config-reader';
import { kindOf } from '../file-kind';
import type { Suite, SuiteStart } from '../model';
import { isCode } from '../parse/endings';
import type { Resolving } from '../resolve/resolve-all';
import { isFixture } from '../samples';
import type { Site } from '../sites';
import { parseArguments, type ParsedArguments } from './arguments';
import { launchesFor, launchesInManifest, launchesOf, type Launch } from './launches';
import { isRunnerConfig } from './runners';

/** A suite as its script and config state it. Linking adds what its tests reach. */
export interface StatedSuite extends Omit<Suite, 'tests' | 'drives'> {
  parts: StatedPart[];
  /** Files named like tests that it was told to leave out. */
  excluded: string[];
  server: ServerSigns | undefined;
  /** The options of its executor, which may name the application that it starts. */
  options: JsonObject | undefined;
}

export interface StatedPart {
  root: string;
  taken: string[];
  /** Taken if they hold tests. */
  inSource: string[];
  setup: string[];
  aliases: AliasRule[];
}

/** The keys that decide what a suite loads first, where the others decide what it takes. */
const SETUP_KEY = /setup|teardown|^(require|import|file|preload|supportFile|preset|extends)$/i;
const HARMLESS_KEY =
  /alias|mapper|transform|environment|resolver|serializers|^(runner|name|module(Paths|Directories))$/i;

export function readSuites(
  sites: Site[],
  code: string[],
  readerFor: ReaderFor,
  { files, ownership }: Resolving,
): StatedSuite[] {
  const isCovered = new Set(code);
  const below = new Map<string, string[]>();
  const codeBelow = (root: string): string[] =>
    memo(below, root, () => files.below(root).filter((path) => isCovered.has(path)));
  const suiteOf = (launch: Launch): StatedSuite => ({
    ...readSuite(launch, readerFor(launch.cwd, launch.env), codeBelow),
    project: ownership(launch.folder)?.name ?? null,
  });

  const scripted = sites.flatMap(({ folder, targets }) => launchesOf(folder, targets)).map(suiteOf);
  const used = new Set(scripted.flatMap(({ configs }) => configs));
  const unscripted = files.paths
    .filter(
      (path) =>
        isRunnerConfig(path) &&
        !used.has(path) &&
        !isFixture(path) &&
        (isCovered.has(path) || !isCode(path)),
    )
    .flatMap((config) => launchesFor(config, readerFor(folderOf(config))))
    .concat(
      sites.flatMap(({ manifest }) =>
        manifest && !used.has(joinPath(manifest.folder, 'package.json'))
          ? launchesInManifest(manifest)
          : [],
      ),
    )
    .map(suiteOf)
    .map((suite) => withoutOthersTests(suite, scripted));
  return distinct([...scripted, ...unscripted]);
}

/** A config that no script names may only be a base for those below it, whose tests are theirs. */
function withoutOthersTests(suite: StatedSuite, scripted: StatedSuite[]): StatedSuite {
  const inner = scripted.filter(
    ({ runner, folder }) =>
      runner === suite.runner && folder !== suite.folder && isInside(suite.folder, folder),
  );
  const isOwn = (path: string): boolean => !inner.some(({ folder }) => isInside(folder, path));
  return {
    ...suite,
    parts: suite.parts.map((part) => ({ ...part, taken: part.taken.filter(isOwn) })),
  };
}

function readSuite(
  launch: Launch,
  reader: TrackingReader,
  codeBelow: (root: string) => string[],
): Omit<StatedSuite, 'project'> {
  const { runner, cwd } = launch;
  const args = parseArguments(
    launch.args,
    runner.options,
    (word) => /\*|\.[cm]?[jt]sx?$/.test(word) || reader.files.hasFolder(joinPath(cwd, word)),
  );
  const parts = runner.read(
    { ...args, positionals: args.positionals.filter((word) => !word.includes('\0')) },
    cwd,
    reader,
  );

  // An outside package cannot know the workspace's own setup files.
  const unread = [...reader.unread]
    .filter(
      ([key, value]) =>
        !HARMLESS_KEY.test(key) && !(SETUP_KEY.test(key) && value.source().from !== undefined),
    )
    .map(([key]) => key);
  const isWide = unread.some((key) => !SETUP_KEY.test(key));
  const named = (root: string): string[] =>
    codeBelow(root).filter((path) => kindOf(path, false) === 'test');
  return {
    runner: launch.convention.name,
    folder: launch.folder,
    configs: [...reader.configs],
    setup: sortedUnique(parts.flatMap(({ setup }) => setup)),
    start: startOf(launch, args),
    unread:
      unread.length === 0
        ? undefined
        : {
            keys: unread,
            hidesSetup: unread.some((key) => SETUP_KEY.test(key)),
            hidesFiles: isWide,
          },
    parts: (parts.length === 0 && isWide
      ? [{ root: cwd, takes: (): boolean => false, setup: [] }]
      : parts
    ).map((part: SuitePart) => ({
      root: part.root,
      taken: sortedUnique([
        ...codeBelow(part.root).filter(part.takes),
        ...(isWide ? named(part.root).filter((path) => !part.excludes?.(path)) : []),
      ]),
      inSource: part.takesInSource ? codeBelow(part.root).filter(part.takesInSource) : [],
      setup: part.setup,
      aliases: part.aliases ?? [],
    })),
    excluded: parts.flatMap(({ root, excludes }) =>
      excludes
        ? codeBelow(root).filter((path) => excludes(path) && kindOf(path, true) === 'test')
        : [],
    ),
    server: parts.find(({ server }) => server)?.server,
    options: launch.executor?.options,
  };
}

function startOf(
  { target, executor, cwd, env, start, args, isLast, isComputed, before, isUsual = false }: Launch,
  parsed: ParsedArguments,
): SuiteStart {
  const isFit = parsed.isFit && isLast;
  return {
    target,
    takes:
      target === undefined || !isFit
        ? 'nothing'
        : executor
          ? 'options'
          : parsed.positionals.length > 0
            ? 'flags'
            : 'paths',
    isUsual,
    args,
    cwd,
    direct: isComputed ? undefined : { before, env, start, args: parsed.kept },
  };
}

/** Scripts such as `test`, `test:watch` and `test:coverage` start one suite. The handiest stands for it. */
function distinct(suites: StatedSuite[]): StatedSuite[] {
  const same = groupBy(suites, ({ runner, folder, configs, setup, parts }) =>
    JSON.stringify([runner, folder, configs, setup, parts.map(({ taken }) => taken)]),
  );
  return [...same.values()].flatMap((group) => {
    group.sort((a, b) => awkwardness(a) - awkwardness(b));
    // The `test` script may run one suite twice, with other variables.
    const usual = groupBy(
      group.filter(({ start }) => start.isUsual),
      ({ start }) => JSON.stringify(start.direct?.env),
    );
    return usual.size > 1 ? [...usual.values()].map((each) => at(each, 0)) : at(group, 0);
  });
}

/** Lower for a suite that is better to run a test with. */
export function awkwardness({
  start: { target, takes, isUsual },
  unread,
}: Pick<Suite, 'start' | 'unread'>): number {
  const isSpecial =
    target === undefined || /watch|debug|update|cov|\bci\b|\bui\b|dev|inspect|bench/.test(target);
  return (
    8 * Number(unread?.hidesFiles === true) +
    4 * Number(takes === 'nothing') +
    2 * Number(isSpecial) +
    Number(!isUsual) +
    Number(takes === 'flags') / 2 +
    (target?.length ?? 99) / 100
  );
}
