import { affectedIn, edgesIn, intakesOf, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const PARENT =
  '<parent><groupId>x</groupId><artifactId>top</artifactId><version>2</version></parent>';
const pom = (name, rest = '') =>
  `<?xml version="1.0"?>\n<project xmlns="urn:pom">${PARENT}<artifactId>${name}</artifactId>${rest}</project>`;
const needs = (...entries) =>
  `<dependencies>${entries.map(([name, rest = '']) => `<dependency><groupId>\${own}</groupId><artifactId>${name}</artifactId>${rest}</dependency>`).join('')}</dependencies>`;

test('modules, by coordinates, properties, managed scopes and parents', async () => {
  const graph = await partsIn({
    mvnw: '',
    'pom.xml': `<project><groupId>x</groupId><artifactId>top</artifactId><version>2</version><packaging>pom</packaging>
<properties><own>\${project.groupId}</own></properties>
<modules><module>app</module><module>core</module><module>kit/pom.xml</module><!-- <module>old</module> --></modules>
<profiles><profile><id>slow</id><modules><module>bench</module></modules></profile></profiles>
<dependencyManagement>${needs(['kit', '<scope>test</scope>'], ['bench'])}</dependencyManagement></project>`,
    'app/pom.xml': pom(
      'app',
      needs(['core', '<version>${project.version}</version>'], ['kit'], ['outside']),
    ),
    'core/pom.xml': pom('core', '<description>By S&oslash;ren</description>'),
    'kit/pom.xml': pom('kit'),
    'bench/pom.xml': pom('bench', needs(['core', '<version>1</version>'])),
    'old/pom.xml': pom('old'),
  });
  expect(edgesIn(graph)).toEqual({
    'app@app': 'core:runtime kit:tests top:config',
    'bench@bench': 'top:config',
    'core@core': 'top:config',
    'kit@kit': 'top:config',
    'top@.': '',
  });
  expect(partOf(graph, 'app').libraries).toEqual(['x:outside']);
  expect([testOf(graph, 'app'), testOf(graph, 'bench')]).toEqual([
    '.$ sh ./mvnw -pl app -am test',
    '.$ sh ./mvnw -Pslow -pl bench -am test',
  ]);
});

test('a module with integration tests is verified', async () => {
  const graph = await partsIn({
    'pom.xml':
      '<project><artifactId>a</artifactId><build><plugins><plugin><artifactId>maven-failsafe-plugin</artifactId></plugin></plugins></build></project>',
    'src/test/java/PayIT.java': '',
  });
  expect(testOf(graph, 'a')).toBe('.$ mvn verify');
});

const top = (rest) =>
  `<project><groupId>x</groupId><artifactId>top</artifactId><version>2</version><packaging>pom</packaging><properties><own>x</own></properties>${rest}</project>`;
const modules = (...names) =>
  `<modules>${names.map((name) => `<module>${name}</module>`).join('')}</modules>`;

test('a command names the profiles of all that it builds, and the defaults that those turn off', async () => {
  const graph = await partsIn({
    'pom.xml':
      top(`<profiles><profile><id>rare</id>${modules('a', 'plain')}</profile><profile><id>odd</id>${modules('b')}</profile>
<profile><id>daily</id><activation><activeByDefault>true</activeByDefault></activation>${modules('plain')}</profile></profiles>`),
    'a/pom.xml': pom('a', needs(['b'])),
    'b/pom.xml': pom('b'),
    'plain/pom.xml': pom('plain'),
  });
  expect([testOf(graph, 'a'), testOf(graph, 'plain')]).toEqual([
    '.$ mvn -Prare,odd,daily -pl a -am test',
    '.$ mvn -pl plain -am test',
  ]);
});

test('Maven 4 infers parents, groups and subprojects', async () => {
  const graph = await partsIn({
    'pom.xml': top('<modelVersion>4.1.0</modelVersion>'),
    'a/pom.xml': '<project><parent/><artifactId>a</artifactId></project>',
    'b/pom.xml': `<project><parent><relativePath>../pom.xml</relativePath></parent><artifactId>b</artifactId>
<dependencies><dependency><artifactId>a</artifactId></dependency></dependencies></project>`,
  });
  expect([edgesIn(graph)['b@b'], testOf(graph, 'b')]).toEqual([
    'a:runtime top:config',
    '.$ mvn -pl b -am test',
  ]);
});

test('a managed processor is built first, an archive is packaged, and outside folders are taken in', async () => {
  const graph = await partsIn({
    'pom.xml': top(modules('gen', 'a', 'b')),
    'gen/pom.xml': pom('gen'),
    'a/pom.xml': pom(
      'a',
      `<build><pluginManagement><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><configuration>
<annotationProcessorPaths><any><groupId>x</groupId><artifactId>gen</artifactId></any></annotationProcessorPaths>
</configuration></plugin></plugins></pluginManagement>
<testSourceDirectory>\${project.basedir}/../spec</testSourceDirectory>
<resources><resource><directory>..</directory><includes><include>words/*.txt</include></includes></resource></resources></build>`,
    ),
    'b/pom.xml': pom('b', needs(['a', '<classifier>shaded</classifier>'])),
    'spec/A.java': '',
  });
  expect([
    edgesIn(graph)['a@a'],
    testOf(graph, 'a'),
    testOf(graph, 'b'),
    intakesOf(graph, 'a'),
  ]).toEqual([
    'gen:config top:config',
    '.$ mvn -pl gen,a -am test',
    '.$ mvn -pl gen,b -am verify',
    ['spec/**', 'words/*.txt'],
  ]);
});

test('a test jar passes on its tests, and what they use', async () => {
  const graph = await partsIn({
    'pom.xml': top(modules('kit', 'base', 'heir', 'plain')),
    'kit/pom.xml': pom('kit'),
    'base/pom.xml': pom('base', needs(['kit', '<scope>test</scope>'])),
    'heir/pom.xml': pom(
      'heir',
      needs(['base', '<classifier>tests</classifier><scope>test</scope>']),
    ),
    'plain/pom.xml': pom('plain', needs(['base'], ['heir'])),
  });
  expect([
    affectedIn(graph, 'kit'),
    affectedIn(graph, 'base', 'base/src/test/java/ATest.java'),
  ]).toEqual([
    ['kit', 'base', 'heir'],
    ['base', 'heir'],
  ]);
});
