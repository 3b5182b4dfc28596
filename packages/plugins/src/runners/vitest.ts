import {
  aliasRules,
  commonRoot,
  globsFrom,
  isTypeTest,
  located,
  merged,
  namedBy,
  startedBy,
  treesFrom,
  unwrapped,
  type Arguments,
  type ConfigReader,
  type Convention,
  type Matcher,
  type SuitePart,
} from '@ctxgraph/model';
import {
  asString,
  folderOf,
  joinPath,
  nameOf,
  pathArgument,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { readJestReport } from './reports';
import { storiesOf, type Stories } from './storybook';
import { CONFIGS, vitestProjects, WORKSPACES, type VitestProject } from './vitest-projects';

const INCLUDE = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
const TYPE_TESTS = ['**/*.{test,spec}-d.?(c|m)[jt]s?(x)'];
const EXCLUDED_BEFORE_4 = '**/cypress/**';
/** Vitest 4 dropped `dist` too, but what a build put there is no test to edit. */
const EXCLUDE = ['**/node_modules/**', '**/.git/**', '**/dist/**', EXCLUDED_BEFORE_4];

const executor = (options: JsonObject, root: string): string[] => {
  const config = asString(options.configFile ?? options.config);
  const path = config && (config.startsWith(`${root}/`) ? config : joinPath(root, config));
  return ['run', '--root', root, ...(path ? ['--config', relativePath(root, path)] : [])];
};

const configApi = {
  mergeConfig: (first: unknown, second: unknown) => merged(unwrapped(first), unwrapped(second)),
  defineConfig: (config: unknown) => config,
  defineProject: (config: unknown) => config,
  defineWorkspace: (projects: unknown) => projects,
  configDefaults: { include: INCLUDE, exclude: EXCLUDE },
  defaultInclude: INCLUDE,
  defaultExclude: EXCLUDE,
};

export const vitest: Convention = {
  name: 'Vitest',
  mockers: ['vi', 'vitest'],
  standIns: { 'vitest/config': configApi, vite: configApi },
  nxPlugin: {
    plugin: '@nx/vitest',
    file: /^vite(st)?\.config\.[cm]?[jt]s$/,
    holds: /\btest\s*:/,
    name: namedBy('testTargetName', 'test'),
    command: 'vitest',
  },
  runner: {
    start: ['vitest', 'run'],
    startsWith: (words) =>
      /^(bench|list|init|related|doctor|complete)$/.test(String(words[1]))
        ? 0
        : startedBy(/^vitest$/)(words) || startedBy(/^vp$/, 'test')(words),
    imports: ['vitest'],
    inlineSign: 'import.meta.vitest',
    configs: /^vite(st([.-][\w.-]+)?)?\.(config|workspace)(\.[\w-]+)?\.[cm]?[jt]s$/,
    argumentsFor(config, { files, isAtLeast }) {
      if (WORKSPACES.includes(nameOf(config)))
        return isAtLeast('vitest', 4, folderOf(config)) ? [] : [[]];
      return /vitest[^/]*$/.test(config) || /\btest\s*:/.test(files.read(config))
        ? [CONFIGS.includes(nameOf(config)) ? [] : ['--config', nameOf(config)]]
        : [];
    },
    options: {
      switches:
        /^(run|globals|coverage|typecheck|passWithNoTests|no-.*|watch|ui|update|isolate|dom|logHeapUsage|allowOnly|hideSkippedTests|detectAsyncLeaks|fsModuleCache|sinceLastRun|lastFailed|clearCache)$/,
      valued:
        /^(config|root|dir|project|exclude|workspace|mode|reporter|outputFile.*|tagsFilter|execArgv)$/,
      unfit:
        /^(watch|ui|update|changed|since-?last-?run|last-?failed|shard|test-?name-?pattern|tags-?filter|list-?tags|clear-?cache|outputFile|standalone|inspect.*|merge-?reports)$/i,
      subcommands: { run: 'fit', watch: 'unfit', dev: 'unfit' },
      short: {
        c: 'config',
        r: 'root',
        p: 'project',
        w: 'watch',
        u: 'update',
        t: 'testNamePattern',
      },
    },
    executors: { '@nx/vite:test': executor, '@nx/vitest:test': executor },
    read,
    once: (args) =>
      args.some((arg) => /^(run|--run|--watch=false|--no-watch)$/.test(arg)) ? [] : ['--run'],
    select: (paths, args) => [
      // A part of the suite would miss the thresholds of the whole.
      ...(args.includes('--coverage') ? ['--coverage.enabled=false'] : []),
      // An option such as `--silent` would take the first path for its value.
      ...(/^(--run|--.*=.*|[^-].*|)$/.test(args.at(-1) ?? '') ? [] : ['--no-watch']),
      ...(paths.some(isTypeTest) && !args.some((arg) => arg.startsWith('--typecheck'))
        ? ['--typecheck.enabled=true']
        : []),
      ...paths.map(pathArgument),
    ],
    selectInExecutor: (paths) => paths.map((path) => `--testFile=${path}`),
    selectsFolders: true,
    report: {
      ask: (folder) => ({
        args: [
          '--reporter=default',
          '--reporter=json',
          `--outputFile.json=${folder}/vitest.report`,
        ],
      }),
      read: readJestReport,
    },
    recording: {
      ask: (start) => ({ args: [`--reporter=${start}`, '--coverage.enabled=false'] }),
      wrapper: /^'use strict';async \([^)]*\)=>\{\{/,
      unseenKeys: /globalSetup|extends/,
    },
  },
};

function read(args: Arguments, folder: string, reader: ConfigReader): SuitePart[] {
  return vitestProjects(args, folder, reader).map((project) =>
    partOf(project, args, storiesOf(project.settings, folder, reader), reader),
  );
}

function partOf(
  { settings, root, isListed, globalSetup = [] }: VitestProject,
  args: Arguments,
  stories: Stories | undefined,
  reader: ConfigReader,
): SuitePart {
  const test = settings.in('test');
  // `--dir` reaches no listed project.
  const given = isListed ? undefined : args.values('dir')?.[0];
  const dir = located(stories?.root ?? root, given ?? test.string('dir') ?? '.');
  const include = stories?.include ?? [
    ...(test.strings('include') ?? INCLUDE),
    ...(test
      .in('typecheck')
      .strings('include')
      ?.filter((glob) => isTypeTest(glob) || glob.includes('-d.')) ?? TYPE_TESTS),
  ];
  const listed = test.strings('exclude') ?? EXCLUDE;
  // A config may spread the defaults into its own list.
  const hasOldDefault =
    EXCLUDE.every((glob) => listed.includes(glob)) && reader.isAtLeast('vitest', 4, root) === true;
  const excludes = treesFrom(dir, [
    ...(hasOldDefault ? listed.toSpliced(listed.indexOf(EXCLUDED_BEFORE_4), 1) : listed),
    ...(args.values('exclude') ?? []),
    ...(stories ? ['**/*.mdx'] : []),
  ]);
  const filters = args.positionals.map((filter) => joinPath(filter).toLowerCase());
  const matching = (globs: string[]): Matcher => {
    const matches = globsFrom(dir, globs);
    return (path) =>
      matches(path) &&
      !excludes(path) &&
      (filters.length === 0 || filters.some((filter) => path.toLowerCase().includes(filter)));
  };
  const inSource = test.strings('includeSource');
  const loaded = [
    'setupFiles',
    'globalSetup',
    'snapshotSerializers',
    'environment',
    'runner',
  ].flatMap((key) => test.paths(key));
  return {
    root: commonRoot(dir, include),
    takes: matching(include),
    excludes,
    ...(inSource && { takesInSource: matching(inSource) }),
    setup: [
      ...globalSetup,
      ...reader.locate(loaded, root),
      ...(stories ? [...stories.setup, ...reader.locate(loaded, stories.root)] : []),
    ],
    aliases: [
      ...aliasRules(test, 'alias', root),
      ...aliasRules(settings.in('resolve'), 'alias', root),
    ],
  };
}
