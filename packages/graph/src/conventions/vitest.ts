import {
  asString,
  asStrings,
  closure,
  folderOf,
  globMatcher,
  joinPath,
  nameOf,
  pathArgument,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { Settings } from '../evaluate/settings';
import { isPlain, located, memberOf, merged, unwrapped } from '../evaluate/values';
import { isTypeTest } from '../file-kind';
import { aliasRules } from './alias-rules';
import { namedBy, type Convention } from './convention';
import { commonRoot, globsFrom, treesFrom, type Matcher } from './matching';
import { readJestReport } from './reports';
import {
  scriptNames,
  startedBy,
  type Arguments,
  type ConfigReader,
  type SuitePart,
} from './runner';

const CONFIGS = scriptNames('vitest.config', 'vite.config');
const WORKSPACES = [...scriptNames('vitest.workspace', 'vitest.projects'), 'vitest.workspace.json'];
const INCLUDE = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
const TYPE_TESTS = ['**/*.{test,spec}-d.?(c|m)[jt]s?(x)'];
/** Vitest 4 dropped the last two, but could not run what is in them. */
const EXCLUDE = ['**/node_modules/**', '**/.git/**', '**/dist/**', '**/cypress/**'];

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
      /^(bench|list|init|related)$/.test(String(words[1]))
        ? 0
        : startedBy(/^vitest$/)(words) || startedBy(/^vp$/, 'test')(words),
    imports: ['vitest'],
    inlineSign: 'import.meta.vitest',
    configs: /^vite(st([.-][\w.-]+)?)?\.(config|workspace)(\.[\w-]+)?\.[cm]?[jt]s$/,
    argumentsFor: (config, { files }) =>
      /vitest[^/]*$/.test(config) || /\btest\s*:/.test(files.read(config))
        ? [[...CONFIGS, ...WORKSPACES].includes(nameOf(config)) ? [] : ['--config', nameOf(config)]]
        : [],
    options: {
      switches:
        /^(run|globals|coverage|typecheck|passWithNoTests|no-.*|watch|ui|update|isolate|dom|logHeapUsage)$/,
      valued: /^(config|root|dir|project|exclude|workspace|mode|reporter|outputFile.*)$/,
      unfit:
        /^(watch|ui|update|changed|shard|testNamePattern|outputFile|standalone|inspect.*|merge-reports)$/,
      subcommands: { run: 'fit', watch: 'unfit', dev: 'unfit' },
      short: { c: 'config', r: 'root', w: 'watch', u: 'update', t: 'testNamePattern' },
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
  },
};

function read(args: Arguments, folder: string, reader: ConfigReader): SuitePart[] {
  const cwd = located(folder, args.values('root')?.[0] ?? '.');
  const [config = reader.findUp(cwd, CONFIGS)] = reader.locate(args.values('config'), cwd);
  const settings = reader.settings(config);
  const test = settings.in('test');
  const [
    listing = WORKSPACES.map((name) => joinPath(folderOf(config ?? `${cwd}/_`), name)).find(
      (path) => reader.files.has(path),
    ),
  ] = reader.locate(args.values('workspace'), cwd);
  const listed =
    test.list('projects') ??
    test.list('workspace') ??
    (listing === undefined
      ? undefined
      : settings.of({ projects: reader.settings(listing).value }).list('projects'));
  const root = rootOf(settings, cwd);
  const projects = listed ? projectsOf(listed, settings, root, reader) : [{ settings, root }];

  const isWanted = globMatcher(
    args.values('project')?.map((name) => name.replaceAll('/', ':')) ?? [],
  );
  const hasOnlyNegations = args.values('project')?.every((name) => name.startsWith('!')) ?? true;
  return projects
    .filter((project) => {
      const name = nameOfProject(project, reader).replaceAll('/', ':');
      return hasOnlyNegations ? !args.values('project')?.includes(`!${name}`) : isWanted(name);
    })
    .map((project) =>
      partOf(project, args, listed ? reader.locate(test.strings('globalSetup'), root) : [], reader),
    );
}

interface VitestProject {
  settings: Settings;
  root: string;
}

function rootOf(settings: Settings, folder: string): string {
  return located(folder, settings.in('test').string('root') ?? settings.string('root') ?? '.');
}

function projectsOf(
  listed: unknown[],
  parent: Settings,
  root: string,
  reader: ConfigReader,
): VitestProject[] {
  const globs = asStrings(listed);
  const matches = globsFrom(root, globs);
  const inside = globs.length > 0 ? reader.files.below(commonRoot(root, globs)) : [];
  const folders = [
    ...closure(new Set(inside.map(folderOf)), (folder) => [folderOf(folder)]),
  ].filter(
    (folder) =>
      matches(folder) || (folder === root && globs.some((glob) => joinPath(glob) === '.')),
  );
  const named = [
    ...inside
      .filter((path) => /^vite(st)?[.-].*\.[cm]?[jt]s$/.test(nameOf(path)) && matches(path))
      .map((config) => ({ config, folder: folderOf(config) })),
    ...folders.map((folder) => ({
      folder,
      config: CONFIGS.map((name) => joinPath(folder, name)).find((path) => reader.files.has(path)),
    })),
  ].map(({ config, folder }) => ({ settings: reader.settings(config), folder }));
  const inline = listed
    .map((item) => unwrapped(item))
    .filter(isPlain)
    .map((project) => {
      const base =
        project.extends === true
          ? parent
          : reader.settings(reader.locate(asStrings(project.extends), root)[0]);
      return { settings: parent.of(merged(base.value, project)), folder: root };
    });
  return [...named, ...inline].map(({ settings, folder }) => ({
    settings,
    root: rootOf(settings, folder),
  }));
}

function nameOfProject({ settings, root }: VitestProject, { files }: ConfigReader): string {
  const name = memberOf(settings.in('test').value, 'name');
  return (
    asString(memberOf(name, 'label') ?? name) ??
    asString(files.readJson(joinPath(root, 'package.json'))?.name) ??
    nameOf(root)
  );
}

function partOf(
  { settings, root }: VitestProject,
  args: Arguments,
  shared: string[],
  reader: ConfigReader,
): SuitePart {
  const test = settings.in('test');
  const dir = located(root, args.values('dir')?.[0] ?? test.string('dir') ?? '.');
  const include = [
    ...(test.strings('include') ?? INCLUDE),
    ...(test
      .in('typecheck')
      .strings('include')
      ?.filter((glob) => isTypeTest(glob) || glob.includes('-d.')) ?? TYPE_TESTS),
  ];
  const excludes = treesFrom(dir, [
    ...(test.strings('exclude') ?? EXCLUDE),
    ...(args.values('exclude') ?? []),
  ]);
  const filters = args.positionals.map((filter) => joinPath(filter).toLowerCase());
  const matching = (globs: string[]): Matcher => {
    const matches = treesFrom(dir, globs);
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
    setup: [...shared, ...reader.locate(loaded, root)],
    aliases: [
      ...aliasRules(test, 'alias', root),
      ...aliasRules(settings.in('resolve'), 'alias', root),
    ],
  };
}
