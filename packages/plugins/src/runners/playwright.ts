import {
  absolute,
  anyRegExp,
  escapeRegExp,
  isPlain,
  located,
  matcherOf,
  memberOf,
  namedBy,
  scriptNames,
  Settings,
  startedBy,
  type Arguments,
  type ConfigReader,
  type Convention,
  type Matcher,
  type Outcome,
  type Pattern,
  type ServerSigns,
  type SuitePart,
} from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asString,
  asStrings,
  closure,
  folderOf,
  globMatcher,
  isInside,
  joinPath,
  nameOf,
  parseJsonObject,
  type JsonObject,
} from '@ctxgraph/workspace';

const CONFIGS = scriptNames('playwright.config');
const TEST_MATCH = ['**/*.@(spec|test).?(c|m)[jt]s?(x)'];

export const playwright: Convention = {
  name: 'Playwright',
  standIns: {
    '@nx/playwright/preset': {
      nxE2EPreset: (_: unknown, options: unknown) => ({
        testDir: memberOf(options, 'testDir') ?? './src',
      }),
    },
  },
  nxPlugin: {
    plugin: '@nx/playwright/plugin',
    file: /^playwright\.config\.[cm]?[jt]s$/,
    name: namedBy('targetName', 'e2e'),
    command: 'playwright test',
  },
  runner: {
    start: ['playwright', 'test'],
    startsWith: startedBy(/^playwright$/, 'test'),
    imports: ['@playwright/test', 'playwright/test'],
    configs: /^playwright([.-][\w.-]+)?\.config(\.[\w-]+)?\.[cm]?[jt]s$/,
    argumentsFor: (config) => [
      CONFIGS.includes(nameOf(config)) ? [] : ['--config', nameOf(config)],
    ],
    optIn: (config, reader) =>
      projectsOf(reader.settings(config))
        .filter(isOptIn)
        .flatMap((project) => project.strings('name') ?? [])
        .map((name) => [`--project=${name}`]),
    options: {
      switches:
        /^(headed|ui|debug|quiet|list|fully-parallel|forbid-only|no-deps|pass-with-no-tests|last-failed|ignore-snapshots|fail-on-flaky-tests|x)$/,
      valued: /^(config|(add-)?reporter|output|grep.*|tsconfig|test-list.*|last-failed-file)$/,
      variadic: /^project$/,
      unfit:
        /^(ui.*|debug|headed|list|update-snapshots|only-changed|last-failed|shard|grep.*|test-list.*)$/,
      short: { c: 'config', g: 'grep', G: 'grep-invert', u: 'update-snapshots' },
    },
    executors: {
      '@nx/playwright:playwright': (options, root) => [
        '--config',
        asString(options.config) ?? root,
      ],
    },
    isForBrowsers: true,
    read,
    // Each path is a regular expression, and `--project` takes every later word.
    select: (paths, args) => [
      ...(args.some((arg) => /^--(project|trace|browser|shuffle)$/.test(arg))
        ? ['--reporter=list']
        : []),
      ...paths.map((path) => escapeRegExp(path).replace(/^-/, '\\-')),
    ],
    report: {
      ask: (folder) => ({
        args: ['--reporter=list,json'],
        // Before 1.45 only the second is known.
        env: {
          PLAYWRIGHT_JSON_OUTPUT_FILE: `${folder}/playwright.report`,
          PLAYWRIGHT_JSON_OUTPUT_NAME: `${folder}/playwright.report`,
        },
      }),
      read: readReport,
    },
  },
};

function read(args: Arguments, cwd: string, reader: ConfigReader): SuitePart[] {
  const place = located(cwd, args.values('config')?.[0] ?? '.');
  const config = [place, ...CONFIGS.map((name) => joinPath(place, name))].find((path) =>
    reader.files.has(path),
  );
  const folder = config === undefined ? place : folderOf(config);
  const settings = reader.settings(config);
  const projects = projectsOf(settings);
  const named = (names: string[]): Settings[] =>
    projects.filter((project) =>
      globMatcher(names.map((name) => name.toLowerCase()))(
        (project.string('name') ?? '').toLowerCase(),
      ),
    );
  const before = (project: Settings): Settings[] =>
    args.values('no-deps')
      ? []
      : named([...(project.strings('dependencies') ?? []), ...(project.strings('teardown') ?? [])]);
  const chosen = args.values('project');
  const isWanted =
    args.positionals.length > 0
      ? anyRegExp(
          args.positionals.map((filter) => joinPath(filter).replace(/\*+/g, '.*')),
          'i',
        )
      : (): boolean => true;

  const filesOf = (project: Settings): Pick<SuitePart, 'root' | 'takes' | 'excludes'> => {
    // What a project spreads in is a device, which says nothing of files.
    const from = (key: string): Settings =>
      Object.hasOwn(asObject(project.value), key) ? project : settings;
    const root = located(folder, from('testDir').string('testDir') ?? '.');
    const matches = matcherFor(from('testMatch').patterns('testMatch') ?? TEST_MATCH);
    const excludes = matcherFor(from('testIgnore').patterns('testIgnore') ?? []);
    return {
      root,
      excludes,
      takes: (path) =>
        isInside(root, path) && /\.[cm]?[jt]sx?$/.test(path) && matches(path) && !excludes(path),
    };
  };
  const global = reader.locate(
    ['globalSetup', 'globalTeardown'].flatMap((key) => settings.strings(key) ?? []),
    folder,
  );
  const running = [
    ...closure(chosen ? named(chosen) : projects.filter((project) => !isOptIn(project)), before),
  ];
  const server = serverOf(new Settings(settings.value), running, folder);
  return running.map((project) => {
    const own = filesOf(project);
    const first = before(project)
      .map(filesOf)
      .flatMap(({ root, takes }) => reader.files.below(root).filter(takes));
    return {
      ...own,
      takes: (path) => own.takes(path) && isWanted(path),
      setup: [...global, ...first],
      server,
    };
  });
}

function projectsOf(settings: Settings): Settings[] {
  return (settings.list('projects') ?? [{}]).filter(isPlain).map((project) => settings.of(project));
}

/** Whether a project runs only when it is named, or when another depends on it. */
function isOptIn(project: Settings): boolean {
  return memberOf(project.value, 'default') === false;
}

function matcherFor(patterns: Pattern[]): Matcher {
  const globs = asStrings(patterns).map((glob) =>
    matcherOf(glob.startsWith('**/') ? glob : `**/${glob.replace(/^\.?\//, '')}`, true),
  );
  const matchesRegExp = anyRegExp(patterns.filter((pattern) => typeof pattern !== 'string'));
  return (path) => matchesRegExp(path) || globs.some((matches) => matches(absolute(path)));
}

function serverOf(settings: Settings, projects: Settings[], folder: string): ServerSigns {
  const servers = [settings, ...projects]
    .flatMap(({ value }) => settings.of(value).list('webServer') ?? [])
    .map((server) => settings.of(server));
  return {
    commands: servers.flatMap((server) =>
      (server.strings('command') ?? []).map((command) => ({
        command,
        cwd: located(folder, server.string('cwd') ?? '.'),
      })),
    ),
    urls: [
      ...(settings.in('use').strings('baseURL') ?? []),
      ...servers.flatMap((server) => [
        ...(server.strings('url') ?? []),
        ...(server.list('port') ?? []).map((port) => `:${String(port)}`),
      ]),
    ],
  };
}

function readReport(text: string): Outcome[] {
  const report = parseJsonObject('the report', text);
  const outcomesIn = (suite: JsonObject, path: string): Outcome[] => [
    ...asArray(suite.specs)
      .flatMap((spec) => asArray(asObject(spec).tests))
      .map((test): Outcome => {
        const { status } = asObject(test);
        return {
          path,
          status: status === 'skipped' ? status : status === 'unexpected' ? 'failed' : 'passed',
        };
      }),
    ...asArray(suite.suites).flatMap((inner) => outcomesIn(asObject(inner), path)),
  ];
  return asArray(report.suites)
    .map(asObject)
    .flatMap((suite) =>
      outcomesIn(suite, `${String(asObject(report.config).rootDir)}/${String(suite.file)}`),
    );
}
