/** Gradle: what each settings file includes. The scripts are programs, of which we read the plain statements. */

import type { EdgeKind, FoundPart, Manifests, Need } from '@ctxgraph/model';
import {
  asObject,
  asString,
  closure,
  firstOf,
  folderOf,
  foldersUp,
  isInside,
  joinPath,
  loadToml,
  nameOf,
  pathWithin,
} from '@ctxgraph/workspace';
import { command, pathFrom, wrapperIn } from '../shared/describe';
import { intakesAt } from '../shared/outside-paths';
import { pathsIn, pluginsIn, scriptPlugins, withApplied } from './applied';
import { parseGradle, type GradleStatement } from './script';
import { absolute, conditionOf, isPlainInclude, rootsIn } from './settings';
import { testTasks } from './tests';

const REFERENCE =
  /\bproject\s*\(\s*(?:path\s*[:=]\s*)?(?:["']([^"'$]*)["'](?=\s*[,)]))?|\bprojects((?:\.\w+)+)/g;

export default async function gradle(manifests: Manifests): Promise<FoundPart[]> {
  const folders = manifests.own.map(folderOf);
  const settings = folders.filter(
    (folder) => scriptIn(manifests, folder, 'settings') !== undefined,
  );
  const alone = folders.filter(
    (folder) => !settings.some((home) => home === folder || isInside(home, folder)),
  );
  // A build that another includes needs no settings of its own.
  const included = settings.flatMap((home) => includedBuilds(manifests, home));
  const builds = [...new Set([...settings, ...alone, ...included])].map(async (home) =>
    projectsIn(manifests, home, await catalogOf(manifests, home)),
  );
  return (await Promise.all(builds)).flat();
}

function includedBuilds(manifests: Manifests, home: string): string[] {
  const path = scriptIn(manifests, home, 'settings');
  return ((path && manifests.read(path, parseGradle)) || [])
    .flatMap(
      ({ text }) =>
        /^includeBuild[\s(]*(?:file\(\s*)?["'](?:\$\{?(?:root|settings)Dir\}?\/)?([^"'$]+)["']/.exec(
          text,
        )?.[1] ?? [],
    )
    .map((given) => pathFrom(home, given))
    .filter((folder) => folder !== home && manifests.all.some((each) => folderOf(each) === folder));
}

/** The further folders of a build that have a script, and belong to no build of their own. */
function scriptedFolders(manifests: Manifests, home: string, known: string[]): string[] {
  const included = includedBuilds(manifests, home);
  const isApart = (folder: string): boolean =>
    isInside(home, folder) &&
    folder !== home &&
    (included.includes(folder) ||
      /^(buildSrc|src)$/.test(nameOf(folder)) ||
      scriptIn(manifests, folder, 'settings') !== undefined);
  return [...new Set(manifests.own.map(folderOf))].filter(
    (folder) =>
      isInside(home, folder) && !known.includes(folder) && ![...foldersUp(folder)].some(isApart),
  );
}

function projectsIn(manifests: Manifests, home: string, catalog: Map<string, string>): FoundPart[] {
  const { files, read } = manifests;
  const statementsOf = (path: string | undefined): GradleStatement[] =>
    path === undefined ? [] : (read(path, parseGradle) ?? []);
  const settings = statementsOf(scriptIn(manifests, home, 'settings'));
  const shared = statementsOf(scriptIn(manifests, home, 'build'));
  const roots = rootsIn(home, settings);
  const isComputed = settings.some(({ text }) => /^include\b/.test(text) && !isPlainInclude(text));
  // Their names are not known, so they go by their folders, and others name them by the last part.
  const unnamed = new Set(isComputed ? scriptedFolders(manifests, home, [...roots.values()]) : []);
  for (const root of unnamed)
    roots.set(roots.has(`:${nameOf(root)}`) ? root : `:${nameOf(root)}`, root);
  const rootNamed = (name = ''): string | undefined =>
    roots.get(name) ?? [...unnamed].find((root) => name.endsWith(`:${nameOf(root)}`));
  const program = wrapperIn(files, home, 'gradlew', 'gradle');
  const byAccessor = new Map(
    [...roots.keys()].map((name) => [
      name.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase()).replaceAll(':', '.'),
      name,
    ]),
  );
  const rootName = firstOf(
    settings,
    ({ text }) => /^rootProject\.name\s*=\s*["']([^"'$]+)/.exec(text)?.[1],
  );
  const included = [...closure([home], (each) => includedBuilds(manifests, each))].slice(1);
  const conventions = scriptPlugins(files, [joinPath(home, 'buildSrc'), ...included]);
  const unread = [
    ...(isComputed ? ['the projects that the settings compute'] : []),
    ...pluginsThatDepend(manifests, home),
  ];

  // Of a build around this one, only the sources of its projects are taken in.
  const fromBuilds = included
    .flatMap((folder) =>
      isInside(folder, home)
        ? [...rootsIn(folder, statementsOf(scriptIn(manifests, folder, 'settings'))).values()]
            .filter((root) => root !== home && !isInside(home, root))
            .map((root) => joinPath(root, 'src'))
        : folder,
    )
    .map((folder) => ({ glob: `${folder}/**` }));

  const parts = [...roots].flatMap(([name, root]): FoundPart[] => {
    const script = scriptIn(manifests, root, 'build') ?? scriptIn(manifests, root, nameOf(root));
    // A folder that only holds other projects has nothing to say, unless we could follow none.
    const holdsOthers = [...roots.values()].some(
      (other) => other !== root && isInside(root, other),
    );
    if (
      !files.hasFolder(joinPath(root, 'src')) &&
      (holdsOthers || (script === undefined && name !== ':'))
    )
      return [];
    const own = [
      ...statementsOf(script).filter((statement) => configuredBy(statement) === undefined),
      ...shared.filter((statement) => {
        const target = configuredBy(statement);
        return (
          target === 'allprojects' ||
          (target === 'subprojects' && name !== ':') ||
          (target !== undefined && absolute(target) === name)
        );
      }),
    ];

    const scriptsIn = (some: GradleStatement[]): string[] => [
      ...pluginsIn(some, catalog).flatMap((id) => conventions.get(id) ?? []),
      ...some
        .filter(({ text }) => /^apply\W+from\b/.test(text))
        .flatMap((statement) => pathsIn(statement, root, home))
        .filter((path) => /\.gradle(\.kts)?$/.test(path)),
    ];
    const statements = withApplied(own, scriptsIn, statementsOf);

    const part = { needs: [] as Need[], libraries: [] as string[], notFollowed: [...unread] };
    for (const statement of statements) {
      const { text, within } = statement;
      const kind = kindOfStatement(statement);
      for (const [, path, accessor] of text.matchAll(REFERENCE)) {
        const named =
          path === undefined
            ? firstOf(prefixesOf(accessor ?? ''), (prefix) => byAccessor.get(prefix))
            : path.startsWith(':')
              ? path
              : absolute(`${name}:${path}`);
        const other = rootNamed(named);
        if (other !== undefined && !files.hasFolder(other))
          part.notFollowed.push(
            `\`${String(named)}\`, which is not in the repository, and without which it does not build`,
          );
        else if (other !== undefined)
          part.needs.push({ root: other, kind, ...testCodeIn(text, other) });
        else if (accessor === undefined)
          part.notFollowed.push('a dependency that its script computes');
      }
      if (kind !== 'runtime' || !within.some((head) => /\bdependencies$/.test(head))) continue;
      for (const [, coordinates, alias = ''] of text.matchAll(
        /["']([\w.-]+:[\w.-]+)[:"']|\blibs\.([\w.]+)/g,
      ))
        part.libraries.push(...[coordinates ?? catalog.get(alias) ?? []].flat());
    }

    const says = (pattern: RegExp): RegExpExecArray | undefined =>
      firstOf(statements, ({ text }) => pattern.exec(text) ?? undefined);
    const { flags, isDecided } = conditionOf(settings, root, home);
    if (!isDecided) part.notFollowed.push('the condition under which the settings include it');
    const tests = testTasks(manifests, root, statements, pluginsIn(statements, catalog));
    part.notFollowed.push(...tests.notFollowed);
    const task = (...verbs: string[]): string[] =>
      unnamed.has(root)
        ? ['-p', pathWithin(home, root), ...verbs]
        : verbs.map((verb) => (name === ':' ? verb : `${name}:${verb}`));
    const paths = statements.flatMap((statement) => pathsIn(statement, root, home));
    return [
      {
        ...part,
        intakes: [...fromBuilds, ...intakesAt(files, root, paths)],
        name: name === ':' ? (rootName ?? root) : unnamed.has(root) ? root : name,
        root,
        manifest: script ?? scriptIn(manifests, home, 'settings') ?? root,
        description: says(/^description\s*=?\s*["'](.+)["']$/)?.[1],
        isApplication:
          says(
            /^(id\W+|apply\W+plugin\W+|alias.*\.)?(com\.android\.|android\.)?application\b|org\.springframework\.boot["']/,
          ) !== undefined,
        commands: [
          ...(tests.tasks.length > 0
            ? [command('Test', home, ...program, ...flags, ...task(...tests.tasks))]
            : []),
          command('Build', home, ...program, ...flags, ...task('assemble')),
        ],
      },
    ];
  });
  // A task that no project has would fail the build.
  const tasks = ['test', 'allTests'].filter((verb) =>
    parts.some(({ commands }) =>
      commands.some(({ args }) => args.some((arg) => arg.split(':').at(-1) === verb)),
    ),
  );
  const commandsForAll = [
    ...(tasks.length > 0 ? [command('Test', home, ...program, ...tasks)] : []),
    command('Build', home, ...program, 'assemble'),
  ];
  return roots.size > 2 ? parts.map((part) => ({ ...part, commandsForAll })) : parts;
}

/** Set if a dependency is on a project's test fixtures, or on the output of its tests. */
function testCodeIn(text: string, root: string): Pick<Need, 'testCode'> {
  if (/\btestFixtures\s*\(/.test(text)) return { testCode: joinPath(root, 'src/testFixtures') };
  return /\bproject\w*\b.*(sourceSets\W+|configuration\W+|["']\s*,\s*["'])\w*test/i.test(text)
    ? { testCode: root }
    : {};
}

function scriptIn({ files }: Manifests, folder: string, stem: string): string | undefined {
  return [`${stem}.gradle.kts`, `${stem}.gradle`]
    .map((name) => joinPath(folder, name))
    .find((path) => files.has(path));
}

/** The other project, or the group of them, that a statement is for. */
function configuredBy({ within }: GradleStatement): string | undefined {
  return firstOf(within, (head) =>
    /^(subprojects|allprojects)$|^project\s*\(\s*["']([^"']*)/.exec(head)?.slice(1).find(Boolean),
  );
}

/** Longest first, since a member may follow the project, as in `projects.core.path`. */
function prefixesOf(accessor: string): string[] {
  const names = accessor.split('.');
  return names.map((_, index) => names.slice(0, names.length - index).join('.')).filter(Boolean);
}

function kindOfStatement({ text, within }: GradleStatement): EdgeKind {
  const configuration = /^(?:add\s*\(\s*)?["']?(\w*)/.exec(text)?.[1] ?? '';
  if (
    [configuration, ...within.filter((head) => !head.startsWith('project'))].some((name) =>
      /(^|\W)test|[a-z]Test/.test(name),
    )
  )
    return 'tests';
  return /^(api|compile|runtime|shadow|wearApp)$|([iI]mplementation|[a-z]Api|([cC]ompile|[rR]untime)Only)$/.test(
    configuration,
  )
    ? 'runtime'
    : 'config';
}

/** The libraries and plugins of the version catalog, by their accessors. */
async function catalogOf({ files, read }: Manifests, home: string): Promise<Map<string, string>> {
  const path = joinPath(home, 'gradle/libs.versions.toml');
  const catalog = files.has(path) ? read(path, (await loadToml()).parseToml) : undefined;
  const plugins = Object.entries(asObject(catalog?.plugins)).map(
    ([alias, entry]): [string, string] => [
      `plugins.${alias.replace(/[-_]/g, '.')}`,
      (asString(entry) ?? asString(asObject(entry).id) ?? alias).replace(/:.*/, ''),
    ],
  );
  const libraries = Object.entries(asObject(catalog?.libraries)).map(
    ([alias, entry]): [string, string] => {
      const { module, group, name } = asObject(entry);
      return [
        alias.replace(/[-_]/g, '.'),
        (asString(entry) ?? asString(module) ?? `${String(group)}:${String(name)}`)
          .split(':', 2)
          .join(':'),
      ];
    },
  );
  return new Map([...libraries, ...plugins]);
}

/** A convention plugin adds its dependencies to every project that applies it. We read only those that are scripts. */
function pluginsThatDepend({ files }: Manifests, home: string): string[] {
  const depends = (path: string): boolean =>
    /\/src\/main\/.*\.(kt|groovy|java)$/.test(path) &&
    files.has(path) &&
    /\bproject\(\s*["']:/.test(files.read(path));
  return ['buildSrc', 'build-logic']
    .filter((name) => files.below(joinPath(home, name)).some(depends))
    .map((name) => `the dependencies that the plugins in \`${name}\` add`);
}
