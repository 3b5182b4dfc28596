import { expect, test } from 'vitest';
import { edgesIn, partOf, partsIn, testOf } from '../__tests__/parts';

const project = (items = '') =>
  `<Project Sdk="Microsoft.NET.Sdk"><ItemGroup>${items}</ItemGroup></Project>`;

test('references as Windows writes them, and inherited ones', async () => {
  const graph = await partsIn({
    'Shop.slnx':
      '<Solution><Folder Name="/t/"><Project Path="tests/a/b/Deep.csproj" /></Folder></Solution>',
    'Directory.Build.props':
      '<Project><PropertyGroup><Src>$(MSBuildThisFileDirectory)src</Src></PropertyGroup></Project>',
    'src/Api/Api.csproj': project(
      '<ProjectReference Include="..\\core\\Core.fsproj" /><ProjectReference Include="$(Other)\\X.csproj" /><PackageReference Include="Dapper" />',
    ),
    'src/Core/Core.fsproj': project(),
    'tests/Directory.Build.targets': project(
      '<ProjectReference Include="$(Src)/Api/Api.csproj" /><PackageReference Include="xunit" />',
    ),
    'tests/Unit/Unit.csproj': project(),
    'tests/a/b/Deep.csproj': project(),
    'tests/a/c/Sample.csproj': project(),
  });
  expect(edgesIn(graph)).toEqual({
    'Api@src/Api': 'Core:runtime',
    'Core@src/Core': '',
    'Deep@tests/a/b': 'Api:tests',
    'Unit@tests/Unit': 'Api:tests',
  });
  expect(partOf(graph, 'Api')).toMatchObject({
    libraries: ['Dapper'],
    notFollowed: ['the reference to `X.csproj`, which its build computes'],
  });
  expect([testOf(graph, 'Unit'), testOf(graph, 'Api')]).toEqual([
    '.$ dotnet test tests/Unit/Unit.csproj',
    undefined,
  ]);
});
