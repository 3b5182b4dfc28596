import { affectedIn, edgesIn, intakesOf, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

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

test('files compiled from another folder, and inherited references under a condition', async () => {
  const project = (items = '') => `<Project><ItemGroup>${items}</ItemGroup></Project>`;
  const reference = (condition, name) =>
    `<ProjectReference Condition="${condition}" Include="$(MSBuildThisFileDirectory)${name}/${name}.csproj" />`;
  const graph = await partsIn({
    'Directory.Build.props': project(
      reference("'$(MSBuildProjectName)' == 'Lib' AND '$(Configuration)' == 'Debug'", 'Rules') +
        reference("$(MSBuildProjectName.EndsWith('.Tests'))", 'Kit'),
    ),
    'Lib/Lib.csproj': project(),
    'Rules/Rules.csproj': project(),
    'Kit/Kit.csproj': project('<Compile Include="..\\Version.cs" />'),
    'Lib.Tests/Lib.Tests.csproj': project('<Compile Include="..\\Lib\\*.cs" />'),
  });
  expect(edgesIn(graph)).toEqual({
    'Kit@Kit': '',
    'Lib@Lib': 'Rules:runtime',
    'Lib.Tests@Lib.Tests': 'Kit:runtime Lib:runtime',
    'Rules@Rules': '',
  });
  expect(partOf(graph, 'Kit')).toMatchObject({
    intakes: [{ glob: 'Version.cs' }, { glob: 'Directory.Build.props' }],
    notFollowed: [],
  });
});

test('a flag in any case, from a file that is imported', async () => {
  const graph = await partsIn({
    'A/A.csproj': '<Project><Import Project="..\\eng\\Tests.props" /></Project>',
    'eng/Tests.props': `<Project><PropertyGroup><IsTestProject>True</IsTestProject></PropertyGroup>
<ItemGroup Condition="'$(Old)' == 'true'"><Compile Include="$(MSBuildThisFileDirectory)Shim.cs" /></ItemGroup></Project>`,
  });
  expect([testOf(graph, 'A'), partOf(graph, 'A').intakes]).toEqual([
    '.$ dotnet test A/A.csproj',
    [{ glob: 'eng/Shim.cs' }, { glob: 'eng/Tests.props' }],
  ]);
});

test('a test library has no command, and passes a change on to the tests that use it', async () => {
  const uses = (name) => `<ProjectReference Include="../${name}/${name}.csproj" />`;
  const runner = '<PackageReference Include="Microsoft.NET.Test.Sdk" />';
  const graph = await partsIn({
    'net/global.json': '{}',
    'net/Lib/Lib.csproj': project(),
    'net/Kit/Kit.csproj': project(`<PackageReference Include="xunit" />${uses('Lib')}`),
    'net/Kit/Base.cs': '[Fact]',
    'net/Unit/Unit.csproj': project(runner + uses('Kit')),
    'net/Unit/A.cs': '[Fact]',
    'net/Slow/Slow.csproj': project(runner + uses('Unit')),
  });
  expect([affectedIn(graph, 'Lib'), affectedIn(graph, 'Kit', 'net/Kit/Base.cs')]).toEqual([
    ['Lib', 'Kit', 'Unit', 'Slow'],
    ['Kit', 'Unit', 'Slow'],
  ]);
  expect([testOf(graph, 'Kit'), testOf(graph, 'Unit')]).toEqual([
    undefined,
    'net$ dotnet test Unit/Unit.csproj',
  ]);
});

test('linked content counts if it is copied, and an import follows the properties before it', async () => {
  const graph = await partsIn({
    'A/A.csproj': `<Project><PropertyGroup><Role>web</Role></PropertyGroup><Import Project="../eng/$(Role).props" />
<ItemGroup><None Include="../data/**/*.*" CopyToOutputDirectory="Always" /><None Include="../icon.png" Pack="true" /></ItemGroup></Project>`,
    'eng/web.props':
      project(`<ProjectReference Condition="'$(Role)' == 'web'" Include="../B/B.csproj" />
<ProjectReference Condition="'$(Role)' == 'cli'" Include="../C/C.csproj" />
<ProjectReference Condition="'$(OS)' == 'Unix'" Include="../D/D.csproj" />`),
    'icon.png': '',
    ...Object.fromEntries([...'BCD'].map((name) => [`${name}/${name}.csproj`, project()])),
  });
  expect([edgesIn(graph)['A@A'], intakesOf(graph, 'A')]).toEqual([
    'B:runtime',
    ['data/**/*', 'eng/web.props', 'D/**'],
  ]);
});
