/** .NET: each project file, with the references that it has or inherits. */

import type { EdgeKind, FoundPart, Intake, Manifests, Need, PartCommand } from '@ctxgraph/model';
import {
  closure,
  folderOf,
  globMatcher,
  got,
  isInside,
  loadXml,
  nameOf,
  pathArgument,
  relativePath,
  type Files,
} from '@ctxgraph/workspace';
import { command, pathFrom } from '../shared/describe';
import { textAt } from '../shared/elements';
import { intakesAt } from '../shared/outside-paths';
import { evaluateProject, filesAbove, placeFrom, type Evaluation } from './msbuild';

const TEST_PACKAGE =
  /^(Microsoft\.NET\.Test\.Sdk|MSTest(\.TestAdapter)?|TUnit|xunit(\.v3(\.mtp[\w-]*)?|\.runner\.\w+)?|NUnit3TestAdapter)$/i;

/** With one of these a project's tests can be started. A framework alone only lets it compile them. */
const RUNNER =
  /^(Microsoft\.NET\.Test\.Sdk|Microsoft\.Testing\..*|MSTest|TUnit|xunit\.v3(\.(core|mtp).*)?|.*TestAdapter|xunit\.runner\..*)$/i;
const FRAMEWORK = /^(xunit|NUnit|MSTest|TUnit)\b/i;

export default async function dotnet(manifests: Manifests): Promise<FoundPart[]> {
  const { files, all, own, read, sourcesIn } = manifests;
  const { parseXml } = await loadXml();
  // Windows finds a file in any case, and so do the references that were written there.
  const spelled = new Map(all.map((path) => [path.toLowerCase(), path]));
  const listedIn = (path: string, text: string): string[] =>
    path.endsWith('.slnx')
      ? [...closure([parseXml(path, text)], ({ children }) => children)].flatMap(
          ({ attributes }) => attributes.Path ?? [],
        )
      : [...text.matchAll(/^\s*Project\(.*?,\s*"([^"]+)"/gm)].map(([, given = '']) => given);
  const solutions = own
    .filter((path) => /\.slnx?$/.test(path))
    .map((path) => ({
      path,
      projects: (read(path, listedIn) ?? []).flatMap(
        (given) => spelled.get(pathFrom(folderOf(path), given).toLowerCase()) ?? [],
      ),
    }));
  const paths = [...new Set([...own, ...solutions.flatMap(({ projects }) => projects)])].filter(
    (path) => path.endsWith('proj'),
  );
  const [widest] = solutions.toSorted((a, b) => b.projects.length - a.projects.length);

  const projects = paths.flatMap((path) => {
    const xml = read(path, parseXml);
    if (!xml) return [];
    const evaluation = evaluateProject(
      manifests,
      (place) => read(place, parseXml),
      path,
      widest?.path,
    );
    const references = evaluation.itemsOf('ProjectReference').map((item) => {
      const place = placeFrom(folderOf(path), item.given).toLowerCase();
      const matches = place.includes('*')
        ? globMatcher([place])
        : (other: string): boolean => other === place;
      return {
        ...item,
        roots: paths.filter((other) => matches(other.toLowerCase())).map(folderOf),
      };
    });
    return { path, xml, evaluation, references };
  });
  const referenced = new Set(
    projects.flatMap(({ references }) => references.flatMap(({ roots }) => roots)),
  );

  return projects.flatMap(({ path, xml, evaluation, references }): FoundPart[] => {
    const root = folderOf(path);
    const { properties, itemsOf } = evaluation;
    const flag = (name: string): string | undefined => properties.get(name)?.toLowerCase();
    const sdk = xml.attributes.Sdk ?? '';
    const packages = itemsOf('PackageReference').filter(({ isSure }) => isSure);
    const isTest =
      flag('istestproject') !== 'false' &&
      (flag('istestproject') === 'true' ||
        sdk.startsWith('MSTest') ||
        packages.some(({ given }) => TEST_PACKAGE.test(given)) ||
        sourcesIn(root).some(([, { declaresTests }]) => declaresTests));

    const kind = isTest ? 'tests' : 'runtime';
    // All of a project goes into its assembly, and its references are passed on with it.
    const needs = references
      .filter(({ isSure }) => isSure)
      .flatMap(({ roots, metadata }) =>
        roots.map((other): Need => ({
          root: other,
          kind: metadata('OutputItemType') === 'Analyzer' ? 'config' : kind,
          testCode: other,
        })),
      );
    const mayNeed = references.filter(({ isSure }) => !isSure).flatMap(({ roots }) => roots);
    const intakes = [
      ...filesTakenIn(files, root, evaluation, kind),
      ...intakesAt(files, root, mayNeed),
    ];

    const hasTests =
      isTest && !(referenced.has(root) && isTestLibrary(manifests, root, sdk, evaluation));
    const commands = (flag: string, file: string): PartCommand[] => {
      // `dotnet` looks for `global.json` from where it is started, not from the project.
      const [settings] = filesAbove(files, folderOf(file), 'global.json');
      const cwd = settings === undefined ? '.' : folderOf(settings);
      const argument = pathArgument(relativePath(cwd, file));
      // With its newer runner, `dotnet test` takes the file only after a flag.
      const hasFlags =
        settings !== undefined && files.read(settings).includes('"Microsoft.Testing.Platform"');
      return [
        ...(hasTests
          ? [command('Test', cwd, 'dotnet', 'test', ...(hasFlags ? [flag] : []), argument)]
          : []),
        command('Build', cwd, 'dotnet', 'build', argument),
      ];
    };
    return [
      {
        name: got(properties, 'msbuildprojectname'),
        root,
        manifest: path,
        description: textAt(xml, 'PropertyGroup', 'Description'),
        keywords:
          `${properties.get('packagetags') ?? ''} ${sdk.endsWith('.Web') ? 'aspnetcore' : ''}`
            .split(/[;, ]+/)
            .filter((tag) => /^[\w.-]+$/.test(tag)),
        published:
          !isTest &&
          flag('ispackable') !== 'false' &&
          (flag('ispackable') === 'true' || properties.has('packageid')),
        isApplication:
          !isTest &&
          (/exe$/i.test(properties.get('outputtype') ?? '') ||
            /\.(Web|Worker|BlazorWebAssembly)$/.test(sdk)),
        needs,
        intakes,
        libraries: packages
          .filter(({ metadata }) => metadata('PrivateAssets')?.toLowerCase() !== 'all')
          .map(({ given }) => given),
        commands: commands('--project', path),
        commandsForAll: widest ? commands('--solution', widest.path) : [],
        notFollowed: references
          .filter(({ isSure }) => !isSure)
          .map(
            ({ given }) =>
              `the reference to \`${nameOf(given.replaceAll('\\', '/'))}\`, which its build computes`,
          ),
      },
    ];
  });
}

/** Whether a project with test code only offers it to others, so that `dotnet test` would fail on it. */
function isTestLibrary(
  { sourcesIn }: Manifests,
  root: string,
  sdk: string,
  { itemsOf }: Evaluation,
): boolean {
  const packages = itemsOf('PackageReference').map(({ given }) => given);
  const hasRunner = sdk.startsWith('MSTest') || packages.some((name) => RUNNER.test(name));
  if (!hasRunner && packages.some((name) => FRAMEWORK.test(name))) return true;
  // Only C# is read for tests, and a class may inherit all of its own.
  const sources = sourcesIn(root);
  return (
    sources.length > 0 &&
    sources.every(
      ([path, { declaresTests }]) =>
        path.endsWith('.cs') && !declaresTests && !/Tests?\.cs$/.test(path),
    )
  );
}

/** What it compiles, embeds, copies or imports from outside its folder. */
function filesTakenIn(
  files: Files,
  root: string,
  { itemsOf, imports }: Evaluation,
  kind: EdgeKind,
): Intake[] {
  const compiled = ['Compile', 'EmbeddedResource', 'Protobuf']
    .flatMap(itemsOf)
    .filter(({ given }) => !/[$@%]\(/.test(given))
    .map(({ given, isSure }): Intake => ({ glob: globOf(root, given), ...(isSure && { kind }) }))
    .filter(({ glob }) => !isInside(root, glob));
  const read = [
    ...['Content', 'AdditionalFiles', 'Resource', 'Page', 'Analyzer', 'OpenApiReference'].flatMap(
      itemsOf,
    ),
    // Without a copy, such a file is only shown in the editor or packed.
    ...itemsOf('None').filter(
      ({ metadata }) => (metadata('CopyToOutputDirectory') ?? 'Never') !== 'Never',
    ),
  ]
    .map(({ given }) => given)
    .concat(itemsOf('Reference').flatMap(({ metadata }) => metadata('HintPath') ?? []))
    .filter((given) => !/[$@%]\(/.test(given))
    .map((given) => globOf(root, given));
  return [...compiled, ...intakesAt(files, root, [...read, ...imports])];
}

/** To MSBuild, `*.*` also matches a name without an extension. */
function globOf(root: string, given: string): string {
  return placeFrom(root, given).replace(/\*\.\*$/, '*');
}
