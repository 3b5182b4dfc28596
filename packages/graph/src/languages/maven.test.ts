import { expect, test } from 'vitest';
import { edgesIn, partOf, partsIn, testOf } from '../__tests__/parts';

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
