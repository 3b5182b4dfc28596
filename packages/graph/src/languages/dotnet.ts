/** .NET: each project file, with the references that it has or inherits. */

import {
  closure,
  folderOf,
  globMatcher,
  got,
  isInside,
  loadXml,
  nameOf,
  pathArgument,
} from '@ctxgraph/workspace';
import type { Intake, Need, PartCommand } from '../model';
import { textAt } from './elements';
import { command, pathFrom, type FoundPart, type Manifests } from './language';
import { evaluateProject, filesAbove } from './msbuild';

const TEST_PACKAGE =
  /^(Microsoft\.NET\.Test\.Sdk|MSTest(\.TestAdapter)?|TUnit|xunit(\.v3(\.mtp[\w-]*)?|\.runner\.\w+)?|NUnit3TestAdapter)$/i;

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

  return paths.flatMap((path): FoundPart[] => {
    const xml = read(path, parseXml);
    if (!xml) return [];
    const root = folderOf(path);
    const { properties, itemsOf } = evaluateProject(
      manifests,
      (place) => read(place, parseXml),
      path,
      widest?.path,
    );
    const flag = (name: string): string | undefined => properties.get(name)?.toLowerCase();
    const sdk = xml.attributes.Sdk ?? '';
    const packages = itemsOf('PackageReference').filter(({ isSure }) => isSure);
    const isTest =
      flag('istestproject') !== 'false' &&
      (flag('istestproject') === 'true' ||
        sdk.startsWith('MSTest') ||
        packages.some(({ given }) => TEST_PACKAGE.test(given)) ||
        sourcesIn(root).some(([, { declaresTests }]) => declaresTests));

    const placeOf = (given: string): string =>
      given.startsWith('/') ? pathFrom('.', given.slice(1)) : pathFrom(root, given);
    const intakes = ['Compile', 'EmbeddedResource', 'Protobuf']
      .flatMap(itemsOf)
      .filter(({ given }) => !/[$@%]\(/.test(given))
      .map(({ given, isSure }): Intake => ({
        glob: placeOf(given),
        ...(isSure && { kind: isTest ? 'tests' : 'runtime' }),
      }))
      .filter(({ glob }) => !isInside(root, glob));

    const references = itemsOf('ProjectReference');
    const needs = references
      .filter(({ isSure }) => isSure)
      .flatMap(({ given, metadata }) => {
        const place = placeOf(given).toLowerCase();
        const matches = place.includes('*')
          ? globMatcher([place])
          : (other: string): boolean => other === place;
        const kind =
          metadata('OutputItemType') === 'Analyzer' ? 'config' : isTest ? 'tests' : 'runtime';
        return paths
          .filter((other) => matches(other.toLowerCase()))
          .map((other): Need => ({ root: folderOf(other), kind }));
      });
    // With its newer runner, `dotnet test` takes the file only after a flag.
    const [settings] = filesAbove(files, root, 'global.json');
    const hasFlags =
      settings !== undefined && files.read(settings).includes('"Microsoft.Testing.Platform"');
    const commands = (flag: string, file: string): PartCommand[] => [
      ...(isTest
        ? [command('Test', '.', 'dotnet', 'test', ...(hasFlags ? [flag] : []), pathArgument(file))]
        : []),
      command('Build', '.', 'dotnet', 'build', pathArgument(file)),
    ];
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
