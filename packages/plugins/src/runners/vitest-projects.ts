/** Which config Vitest finds, and the projects that it lists. Both changed between major versions. */

import {
  absolute,
  commonRoot,
  escapeRegExp,
  globsFrom,
  isPlain,
  located,
  memberOf,
  merged,
  scriptNames,
  unwrapped,
  type Arguments,
  type ConfigReader,
  type Settings,
} from '@ctxgraph/model';
import {
  asString,
  asStrings,
  closure,
  folderOf,
  joinPath,
  nameOf,
  type JsonObject,
} from '@ctxgraph/workspace';

export const CONFIGS = scriptNames('vitest.config', 'vite.config');
export const WORKSPACES = [
  ...scriptNames('vitest.workspace', 'vitest.projects'),
  'vitest.workspace.json',
];

export interface VitestProject {
  settings: Settings;
  root: string;
  /** What `--project` can call it: its own name last, after those of the configs that list it. */
  names: string[];
  /** Set if a config lists it. */
  isListed?: true;
  /** The files that the root config runs once, before all projects. */
  globalSetup?: string[];
}

interface ProjectConfig extends VitestProject {
  config: string | undefined;
}

interface Reading {
  reader: ConfigReader;
  isAtLeast: (major: number) => boolean;
}

/** The projects that a start would run. Where the version decides and cannot be told, those of each version. */
export function vitestProjects(
  args: Arguments,
  folder: string,
  reader: ConfigReader,
): VitestProject[] {
  const doubts: number[] = [];
  const assuming = (assumed: number): VitestProject[] =>
    projectsOfStart(args, folder, {
      reader,
      isAtLeast(major) {
        const known = reader.isAtLeast('vitest', major, folder);
        if (known === undefined) doubts.push(major);
        return known ?? assumed >= major;
      },
    });
  const oldest = assuming(0);
  return [...oldest, ...(doubts.length > 0 ? assuming(Infinity) : [])].filter((project) =>
    isChosen(project, args.values('project') ?? []),
  );
}

function projectsOfStart(args: Arguments, folder: string, reading: Reading): VitestProject[] {
  const { reader, isAtLeast } = reading;
  const cwd = located(folder, args.values('root')?.[0] ?? '.');
  const nearest = reader.findUp(cwd, CONFIGS);
  // From Vitest 5, no config is taken from a folder above.
  const [config = nearest && folderOf(nearest) !== cwd && isAtLeast(5) ? undefined : nearest] =
    reader.locate(args.values('config'), cwd);
  const main = projectAt(config, cwd, [], reader);
  const test = main.settings.in('test');
  const listed =
    test.list('projects') ?? test.list('workspace') ?? workspaceOf(main, args, cwd, reading);
  if (!listed) return [main];
  const globalSetup = reader.locate(test.strings('globalSetup'), main.root);
  return projectsListedBy({ ...main, names: [] }, listed, [config], reading).map((project) => ({
    ...project,
    isListed: true,
    globalSetup,
  }));
}

/** The list in a workspace file, which Vitest 4 no longer reads. */
function workspaceOf(
  { config, settings }: ProjectConfig,
  args: Arguments,
  cwd: string,
  { reader, isAtLeast }: Reading,
): unknown[] | undefined {
  const [listing = fileIn(config === undefined ? cwd : folderOf(config), WORKSPACES, reader)] =
    reader.locate(args.values('workspace'), cwd);
  return listing === undefined || isAtLeast(4)
    ? undefined
    : settings.of({ projects: reader.settings(listing).value }).list('projects');
}

/** @param chain the configs through which this list was reached, which must not be opened again. */
function projectsListedBy(
  parent: ProjectConfig,
  listed: unknown[],
  chain: (string | undefined)[],
  reading: Reading,
): VitestProject[] {
  const { reader, isAtLeast } = reading;
  const named = placesOf(asStrings(listed), parent.root, reader).flatMap(({ config, folder }) => {
    const project = projectAt(config, folder, parent.names, reader);
    const test = project.settings.in('test');
    // From Vitest 5, a listed config that lists projects stands for those.
    const isContainer =
      !chain.includes(config) &&
      isPlain(test.value) &&
      Object.hasOwn(test.value, 'projects') &&
      isAtLeast(5);
    const inner = isContainer ? test.list('projects') : undefined;
    return inner ? projectsListedBy(project, inner, [...chain, config], reading) : project;
  });
  const inline = listed
    .map((item) => unwrapped(item))
    .filter(isPlain)
    .map((options, index) => inlineProject(options, index, parent, reading));
  return [...named, ...inline];
}

/** The configs and folders that the globs of a list match. */
function placesOf(
  listed: string[],
  root: string,
  reader: ConfigReader,
): { config: string | undefined; folder: string }[] {
  if (listed.length === 0) return [];
  const globs = listed.map((glob) => glob.replace('<rootDir>', absolute(root)));
  const matches = globsFrom(root, globs);
  const inside = reader.files.below(commonRoot(root, globs));
  const folders = [
    ...closure(new Set(inside.map(folderOf)), (folder) => [folderOf(folder)]),
  ].filter(
    (folder) =>
      matches(folder) || (folder === root && globs.some((glob) => joinPath(glob) === '.')),
  );
  return [
    ...inside
      .filter((path) => /^vite(st)?[.-].*\.[cm]?[jt]s$/.test(nameOf(path)) && matches(path))
      .map((config) => ({ config, folder: folderOf(config) })),
    ...folders.map((folder) => ({ folder, config: fileIn(folder, CONFIGS, reader) })),
  ];
}

function projectAt(
  config: string | undefined,
  folder: string,
  outer: string[],
  reader: ConfigReader,
): ProjectConfig {
  const settings = reader.settings(config);
  const name =
    labelOf(settings) ??
    asString(reader.files.readJson(joinPath(folder, 'package.json'))?.name) ??
    nameOf(folder);
  return { config, settings, root: rootOf(settings, folder), names: within(outer, name) };
}

function inlineProject(
  options: JsonObject,
  index: number,
  parent: ProjectConfig,
  { reader, isAtLeast }: Reading,
): VitestProject {
  // From Vitest 5, it inherits unless it says otherwise.
  const base =
    (options.extends ?? isAtLeast(5)) === true
      ? parent.settings
      : reader.settings(reader.locate(asStrings(options.extends), parent.root)[0]);
  const own = parent.settings.of(options);
  return {
    settings: own.of(merged(base.value, options)),
    // Neither the root nor the name is inherited.
    root: rootOf(own, parent.root),
    names: within(parent.names, labelOf(own) ?? String(index)),
  };
}

function fileIn(folder: string, names: string[], { files }: ConfigReader): string | undefined {
  return names.map((name) => joinPath(folder, name)).find((path) => files.has(path));
}

function rootOf(settings: Settings, folder: string): string {
  return located(folder, settings.in('test').string('root') ?? settings.string('root') ?? '.');
}

function labelOf(settings: Settings): string | undefined {
  const name = memberOf(settings.in('test').value, 'name');
  return asString(memberOf(name, 'label') ?? name);
}

/** The project `unit` of the project `app` is called `app (unit)`. */
function within(outer: string[], name: string): string[] {
  return [...outer, outer.length === 0 ? name : `${String(outer.at(-1))} (${name})`];
}

/** @param filters names, in which `*` stands for anything and a leading `!` leaves out. */
function isChosen({ settings, names }: VitestProject, filters: string[]): boolean {
  const matches = (filter: string, candidates: string[]): boolean => {
    const parts = filter.split('*').map((part) => escapeRegExp(part).replaceAll('.', '\\.'));
    return candidates.some((name) => new RegExp(`^${parts.join('.*')}$`, 'i').test(name));
  };
  const wanted = filters.filter((filter) => !filter.startsWith('!'));
  // Each browser instance is a project, with the same files.
  const instances = [memberOf(memberOf(settings.in('test').value, 'browser'), 'instances')]
    .flat()
    .filter(isPlain)
    .flatMap(({ name, browser }) =>
      asStrings(name ?? [browser, `${String(names.at(-1))} (${String(browser)})`]),
    );
  return (
    !filters.some((filter) => filter.startsWith('!') && matches(filter.slice(1), names)) &&
    (wanted.length === 0 || wanted.some((filter) => matches(filter, [...names, ...instances])))
  );
}
