/** `ng test`, and the builders behind it that run Karma or Vitest. */

import {
  escapeGlob,
  startedBy,
  treesFrom,
  type Arguments,
  type ConfigReader,
  type Convention,
  type Matcher,
  type Settings,
  type SuitePart,
} from '@ctxgraph/model';
import {
  asObject,
  asString,
  asStrings,
  folderOf,
  joinPath,
  type JsonObject,
} from '@ctxgraph/workspace';

const BUILDER =
  /^@angular(-devkit\/build-angular|\/build|-builders\/custom-\w+):(karma|unit-test|web-test-runner|jest)$|^@nx\/angular:unit-test$/;

const executor = (options: JsonObject, root: string): string[] => [
  '--root',
  root,
  ...['include', 'exclude', 'main', 'polyfills', 'setupFiles', 'providersFile'].flatMap((key) =>
    asStrings(options[key]).map((value) => `--${key}=${value}`),
  ),
];

export const angularTest: Convention = {
  name: 'Angular',
  runner: {
    start: ['ng', 'test'],
    startsWith: startedBy(/^ng$/, 'test'),
    imports: [],
    configs: /^angular\.json$/,
    argumentsFor: (config, reader) =>
      testedProjects(reader.settings(config)).map(([name]) => [`--project=${name}`]),
    options: {
      switches: /^(watch|no-.*|code-coverage|coverage|progress)$/,
      valued: /^(project|root|include|exclude|main|karma-config|browsers)$/,
      unfit: /^watch$/,
    },
    executors: Object.fromEntries(
      [
        '@angular-devkit/build-angular:karma',
        '@angular/build:karma',
        '@angular/build:unit-test',
        '@nx/angular:unit-test',
      ].map((name) => [name, executor]),
    ),
    read,
    once: (args) =>
      args.some((arg) => /^--(watch=false|no-watch)$/.test(arg)) ? [] : ['--watch=false'],
    select,
    selectInExecutor: select,
  },
};

function select(paths: string[]): string[] {
  return paths.map((path) => `--include=${escapeGlob(path)}`);
}

function testedProjects(workspace: Settings): [name: string, root: string, options: JsonObject][] {
  return workspace.entries('projects').flatMap(([name, value]): [string, string, JsonObject][] => {
    const project = asObject(value);
    const { builder, options } = asObject(asObject(project.architect ?? project.targets).test);
    return BUILDER.test(String(builder))
      ? [
          [
            name,
            asString(project.sourceRoot) ?? joinPath(asString(project.root) ?? '.', 'src'),
            asObject(options),
          ],
        ]
      : [];
  });
}

function read(args: Arguments, cwd: string, reader: ConfigReader): SuitePart[] {
  const partOf = (
    folder: string,
    root: string,
    option: (key: string) => string[] | undefined,
  ): SuitePart => {
    // A pattern may be meant from the source root, the project or the workspace.
    const from = (globs: string[]): Matcher => {
      const each = [root, folderOf(root), folder].map((base) => treesFrom(base, globs));
      return (path) => each.some((matches) => matches(path));
    };
    const include = option('include');
    const matches = include ? from(include) : (): boolean => true;
    const excludes = from(option('exclude') ?? []);
    return {
      root,
      takes: (path) => /\.(spec|test)\.tsx?$/.test(path) && matches(path) && !excludes(path),
      excludes,
      setup: reader.locate(
        ['main', 'polyfills', 'setupFiles', 'providersFile'].flatMap((key) => option(key) ?? []),
        folder,
      ),
    };
  };
  const [root] = args.values('root') ?? [];
  if (root !== undefined) return [partOf(cwd, root, args.values)];

  const config = reader.findUp(cwd, ['angular.json']);
  const [wanted] = args.values('project') ?? args.positionals;
  const folder = folderOf(config ?? cwd);
  return testedProjects(reader.settings(config))
    .filter(([name]) => wanted === undefined || name === wanted)
    .map(([, source, options]) =>
      partOf(
        folder,
        joinPath(folder, source),
        (key) => args.values(key) ?? (key in options ? asStrings(options[key]) : undefined),
      ),
    );
}
