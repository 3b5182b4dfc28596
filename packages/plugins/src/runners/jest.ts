import {
  absolute,
  anyRegExp,
  assign,
  commonRoot,
  escapeRegExp,
  globsFrom,
  isPlain,
  located,
  matcherOf,
  memberOf,
  merged,
  namedBy,
  scriptNames,
  searchRules,
  startedBy,
  type Arguments,
  type ConfigReader,
  type Convention,
  type Matcher,
  type Pattern,
  type Settings,
  type SuitePart,
} from '@ctxgraph/model';
import {
  asString,
  asStrings,
  folderOf,
  isInside,
  joinPath,
  nameOf,
  pathArgument,
  type JsonObject,
} from '@ctxgraph/workspace';
import { readJestReport } from './reports';

const CONFIGS = [...scriptNames('jest.config'), 'jest.config.json', 'package.json'];
const TEST_MATCH = ['**/__tests__/**/*.?([mc])[jt]s?(x)', '**/?(*.)+(spec|test).?([mc])[jt]s?(x)'];
const ENDINGS = ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node'];
const LOADED = [
  'setupFiles',
  'setupFilesAfterEnv',
  'globalSetup',
  'globalTeardown',
  'testEnvironment',
  'resolver',
  'snapshotSerializers',
  'snapshotResolver',
  'testRunner',
];
/** Settings that the command line can replace. */
const OVERRIDES = [
  ...LOADED,
  'rootDir',
  'roots',
  'testMatch',
  'testRegex',
  'testPathIgnorePatterns',
  'modulePathIgnorePatterns',
  'projects',
  'preset',
  'moduleFileExtensions',
];

const executor = (options: JsonObject, root: string): string[] => [
  '--config',
  asString(options.jestConfig) ??
    joinPath(root, asString(options.configPath ?? options.config) ?? '.'),
];
const everyProject = (): string[] => ['<rootDir>/*/**/jest.config.*'];

export const jest: Convention = {
  name: 'Jest',
  mockers: ['jest'],
  standIns: {
    'jest-config': {
      defaults: {
        testMatch: TEST_MATCH,
        moduleFileExtensions: ENDINGS,
        testPathIgnorePatterns: [],
      },
    },
    '@nx/jest': { getJestProjects: everyProject, getJestProjectsAsync: everyProject },
    '@nx/jest/preset': { default: { testMatch: ['**/+(*.)+(spec|test).+(ts|js)?(x)'] } },
    'ts-jest': {
      createDefaultPreset: () => ({}),
      createDefaultEsmPreset: () => ({}),
      pathsToModuleNameMapper: () => ({}),
    },
  },
  nxPlugin: {
    plugin: '@nx/jest/plugin',
    file: /^jest\.config\.[cm]?[jt]s$/,
    name: namedBy('targetName', 'test'),
    command: 'jest',
  },
  runner: {
    start: ['jest'],
    startsWith: (words) =>
      startedBy(/^jest$/)(words) ||
      startedBy(/^(react-scripts|craco|react-app-rewired)$/, 'test')(words),
    manifestKey: 'jest',
    imports: ['@jest/globals'],
    configs:
      /^jest(?!-(puppeteer|playwright|mongodb|dynamodb|dynalite)\.)([.-][\w.-]+)?\.config(\.[\w-]+)?\.([cm]?[jt]s|json)$/,
    argumentsFor: (config) => [
      CONFIGS.includes(nameOf(config)) ? [] : ['--config', nameOf(config)],
    ],
    options: {
      switches:
        /^(ci|coverage|runInBand|passWithNoTests|verbose|silent|forceExit|detectOpenHandles|no-.*|watch(All)?|updateSnapshot|onlyChanged|runTestsByPath|logHeapUsage|colors?|collectCoverage|collectTests|onlyFailures|randomize|detectLeaks|workerThreads)$/,
      valued:
        /^(config|rootDir|testEnvironment|env|outputFile|changedSince|filter|preset|global(Setup|Teardown)|resolver|runner|test(Runner|Sequencer|ResultsProcessor)|collectCoverageFrom)$/,
      variadic:
        /^(projects|(select|ignore)Projects|roots|reporters|testMatch|testRegex|testPathPatterns?|(test|module|coverage|watch)PathIgnorePatterns|transformIgnorePatterns|module(Directories|FileExtensions|Paths)|snapshotSerializers|setupFiles.*|coverageReporters)$/,
      unfit:
        /^(watch(All)?|updateSnapshot|only(Changed|Failures)|changed.*|lastCommit|shard|testNamePattern|testPathPatterns?|findRelatedTests|outputFile|(list|collect)Tests|showConfig|clearCache)$/,
      short: {
        c: 'config',
        i: 'runInBand',
        u: 'updateSnapshot',
        o: 'onlyChanged',
        f: 'onlyFailures',
        env: 'testEnvironment',
        t: 'testNamePattern',
      },
    },
    executors: {
      '@nx/jest:jest': executor,
      '@nrwl/jest:jest': executor,
      '@angular-builders/jest:run': executor,
    },
    read,
    // Jest takes a path for a regular expression, and many of its options take every later word.
    select: (paths, args) => [
      // A part of the suite would miss the thresholds of the whole.
      ...(args.includes('--coverage') || args.includes('--collectCoverage')
        ? ['--coverage=false']
        : []),
      ...(args.length > 0 || paths.some((path) => /[^\w./@-]/.test(path))
        ? ['--runTestsByPath']
        : []),
      ...paths.map(pathArgument),
    ],
    selectInExecutor: (paths) => [`--testFile=${paths.map(escapeRegExp).join('|')}`],
    report: {
      ask: (folder) => ({ args: ['--json', `--outputFile=${folder}/jest.report`] }),
      read: readJestReport,
    },
    recording: {
      ask: (start) => ({
        args: ['--reporters=default', `--reporters=${start}`, '--coverage=false'],
      }),
      wrapper: /^\(\{"Object\.<anonymous>":function\([^)]*\)\{/,
    },
  },
};

interface JestProject {
  settings: Settings;
  /** Where its config stands. */
  folder: string;
}

function read(args: Arguments, folder: string, reader: ConfigReader): SuitePart[] {
  const own = projectAt(located(folder, args.values('config')?.[0] ?? '.'), reader);
  const given = OVERRIDES.flatMap((key) => (args.values(key) ? [[key, args.values(key)]] : []));
  const main = {
    ...own,
    settings: own.settings.of(assign(assign({}, own.settings.value), Object.fromEntries(given))),
  };
  const filters = [
    ...args.positionals,
    ...(args.values('testPathPatterns', 'testPathPattern') ?? []),
  ];
  const isWanted =
    filters.length > 0
      ? anyRegExp(
          filters.map((filter) => filter.replace(/^\.\//, '')),
          'i',
        )
      : (): boolean => true;
  return projectsOf(main, reader)
    .filter(({ settings }) => {
      const name = memberOf(settings.value, 'displayName');
      const label = String(memberOf(name, 'name') ?? name);
      return (
        args.values('selectProjects')?.includes(label) ??
        !args.values('ignoreProjects')?.includes(label)
      );
    })
    .map((project) => partOf(project, isWanted, reader));
}

/** @param place a config, or a folder in or above which one stands. */
function projectAt(place: string, reader: ConfigReader): JestProject {
  const config = reader.files.has(place)
    ? place
    : (reader.findUp(place, CONFIGS) ?? joinPath(place, 'package.json'));
  const settings = reader.settings(config, nameOf(config) === 'package.json' ? 'jest' : undefined);
  // The `jest` key may hold the path of a config, in place of the settings.
  if (nameOf(config) === 'package.json' && typeof settings.value === 'string') {
    const named = located(folderOf(config), settings.value);
    return { settings: reader.settings(named), folder: folderOf(named) };
  }
  return { settings, folder: folderOf(config) };
}

function rootOf({ settings, folder }: JestProject): string {
  return located(folder, settings.string('rootDir')?.replace('<rootDir>', '.') ?? '.');
}

function projectsOf(main: JestProject, reader: ConfigReader): JestProject[] {
  const listed = main.settings.list('projects');
  if (!listed?.length) return [main];
  const root = rootOf(main);
  const globs = asStrings(listed).map((glob) => glob.replace('<rootDir>', '.'));
  const matches = globsFrom(root, globs);
  const configs = reader.files
    .below(commonRoot(root, globs))
    .filter((path) => /jest|^package\.json$/.test(nameOf(path)));
  const places = new Set(
    [...configs.filter((path) => nameOf(path) !== 'package.json'), ...configs.map(folderOf)].filter(
      matches,
    ),
  );
  if (globs.some((glob) => joinPath(glob) === '.')) places.add(root);
  return [
    ...[...places].map((place) => projectAt(place, reader)),
    ...listed
      .filter(isPlain)
      .map((project) => ({ settings: main.settings.of(project), folder: root })),
  ];
}

/** A preset's setup files and mappings add to the project's; any other setting only fills a gap. */
function withPreset({ settings }: JestProject, root: string, reader: ConfigReader): Settings {
  const name = settings.string('preset')?.replace('<rootDir>', '.');
  const [path] = name === undefined ? [] : reader.locate([`${name}/jest-preset`, name], root);
  if (path === undefined) return settings;
  const preset = reader.settings(path).value;
  const joined = [
    'setupFiles',
    'setupFilesAfterEnv',
    'moduleNameMapper',
    'modulePathIgnorePatterns',
  ].map((key) => [key, merged(memberOf(preset, key), memberOf(settings.value, key))]);
  return settings.of([preset, settings.value, Object.fromEntries(joined)].reduce(assign, {}));
}

function partOf(project: JestProject, isWanted: Matcher, reader: ConfigReader): SuitePart {
  const root = rootOf(project);
  const settings = withPreset(project, root, reader);
  const inRoot = (text: string): string => text.replace(/<rootDir>\/?/g, `${absolute(root)}/`);
  const foldersAt = (key: string): string[] | undefined =>
    settings.strings(key)?.map((path) => located(root, inRoot(path)));
  const expressions = (key: string): Pattern[] =>
    (settings.patterns(key) ?? []).map((pattern) =>
      typeof pattern === 'string' ? inRoot(pattern) : pattern,
    );

  const roots = foldersAt('roots') ?? [root];
  const regExps = expressions('testRegex');
  // Before Jest 30, the usual names leave out `.mjs` and its like.
  const isTooNew: Matcher = (path) =>
    /\.[cm][jt]s$/.test(path) &&
    regExps.length === 0 &&
    settings.strings('testMatch') === undefined &&
    reader.isAtLeast('jest', 30, project.folder) === false;
  const matches =
    regExps.length > 0
      ? anyRegExp(regExps)
      : inOrder((settings.strings('testMatch') ?? TEST_MATCH).map(inRoot));
  const excludes = anyRegExp([
    ...expressions('testPathIgnorePatterns'),
    ...expressions('modulePathIgnorePatterns'),
  ]);
  const endings = settings.strings('moduleFileExtensions') ?? ENDINGS;
  const transforms = settings
    .entries('transform')
    .flatMap(([, transform]) => asStrings(transform).slice(0, 1));
  return {
    root: commonRoot(root, roots.map(absolute)),
    takes: (path) =>
      roots.some((folder) => isInside(folder, path)) &&
      matches(path) &&
      !isTooNew(path) &&
      !excludes(path) &&
      isWanted(path) &&
      endings.some((ending) => path.endsWith(`.${ending}`)),
    excludes,
    setup: reader.locate(
      [...LOADED.flatMap((key) => settings.paths(key)), ...transforms].map(inRoot),
      root,
    ),
    aliases: [
      // A mapping replaces the whole specifier.
      ...settings
        .entries('moduleNameMapper')
        .map(([find, to]) => ({ find: `^.*?(?:${find}).*$`, to: asStrings(to).map(inRoot) })),
      ...searchRules([
        ...(foldersAt('modulePaths') ?? []),
        ...(foldersAt('moduleDirectories') ?? []),
      ]),
    ],
  };
}

/** The last glob that matches decides, and one with a leading `!` says no. */
function inOrder(globs: string[]): Matcher {
  const rules = globs.map((glob) => {
    const takes = !/^!(?!\()/.test(glob);
    const pattern = takes ? glob : glob.slice(1);
    return {
      takes,
      matches: matcherOf(pattern.startsWith('/') ? absolute(located('.', pattern)) : pattern),
    };
  });
  return (path) =>
    rules.findLast(({ matches }) => matches(absolute(path)))?.takes ??
    rules.every(({ takes }) => !takes);
}
