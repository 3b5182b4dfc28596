import { expect, test } from 'vitest';
import { edgesIn, partOf, partsIn, testOf } from '../__tests__/parts';

test('includes and dependencies, in Groovy and Kotlin', async () => {
  const graph = await partsIn({
    'jvm/gradlew': '',
    'jvm/settings.gradle': `include ':app',
  'core:data-base' // include ':old'
include(":kit", ":gen")
project(':kit').projectDir = new File(settingsDir, 'tools/kit')
names.each { include ":x:$it" }`,
    'jvm/build.gradle': `project(':gen') { dependencies { api project(':kit') } }`,
    'jvm/gradle/libs.versions.toml': '[libraries]\nktor-core = { module = "io.ktor:core" }\n',
    'jvm/app/build.gradle.kts': `dependencies {
  implementation(projects.core.dataBase)
  implementation(libs.ktor.core)
  testImplementation(testFixtures(project(path = ":kit")))
  ksp(project(":gen")) { because("{") }
  /* api(project(":app")) */
  api(project(":x:$flavour"))
}`,
    'jvm/core/data-base/build.gradle.kts':
      'plugins { kotlin("multiplatform") }\nkotlin { sourceSets { commonTest.dependencies { implementation(project(":kit")) } } }',
    'jvm/tools/kit/build.gradle': '',
    'jvm/gen/src/main/java/A.java': '',
  });
  expect(edgesIn(graph)).toEqual({
    ':app@jvm/app': ':core:data-base:runtime :gen:config :kit:tests',
    ':core:data-base@jvm/core/data-base': ':kit:tests',
    ':gen@jvm/gen': ':kit:runtime',
    ':kit@jvm/tools/kit': '',
  });
  expect(partOf(graph, ':app')).toMatchObject({
    libraries: ['io.ktor:core'],
    notFollowed: [
      'a dependency that its script computes',
      'the projects that the settings compute',
    ],
  });
  expect([testOf(graph, ':app'), testOf(graph, ':core:data-base')]).toEqual([
    'jvm$ sh ./gradlew :app:test',
    'jvm$ sh ./gradlew :core:data-base:allTests',
  ]);
});

test('each project gets a task that it has, with the property that includes it', async () => {
  const graph = await partsIn({
    'settings.gradle.kts': `includeBuild("plugins")
include(":bom", ":core", ":device", ":tables")
if (slow.toBoolean()) { include(":soak") }
if (System.getenv("SDK") != null) { include(":native") }`,
    'plugins/build.gradle.kts': '',
    'bom/build.gradle.kts': 'plugins { `java-platform` }',
    'core/build.gradle.kts':
      'plugins { kotlin("multiplatform") }\ndependencies { testImplementation(projects.tables); generator(projects.tables) }',
    'device/src/androidTest/A.kt': '',
    'tables/build.gradle.kts': '',
    'soak/build.gradle.kts': '',
    'native/build.gradle.kts': '',
  });
  expect([':bom', ':core', ':device', ':soak'].map((name) => testOf(graph, name))).toEqual([
    undefined,
    '.$ gradle :core:allTests',
    '.$ gradle :device:connectedCheck',
    '.$ gradle -Pslow=true :soak:test',
  ]);
  expect(edgesIn(graph)).toMatchObject({ ':core@core': ':tables:config', 'plugins@plugins': '' });
  const { notFollowed, commandsForAll, intakes } = partOf(graph, ':native');
  expect([notFollowed, commandsForAll[0].args, intakes]).toEqual([
    ['the condition under which the settings include it'],
    ['gradle', 'test', 'allTests'],
    [{ glob: 'plugins/**' }],
  ]);
});

test('where the settings compute projects, each folder with a script is one', async () => {
  const graph = await partsIn({
    'settings.gradle': "include 'core'\n['atlas'].each { include \"registry-$it\" }",
    'core/build.gradle': "dependencies { testImplementation project(':registry-atlas') }",
    'kinds/registry-atlas/build.gradle': "dependencies { api project(':core') }",
    'buildSrc/build.gradle': '',
  });
  expect(edgesIn(graph)).toEqual({
    ':core@core': 'kinds/registry-atlas:tests',
    'kinds/registry-atlas@kinds/registry-atlas': ':core:runtime',
  });
  expect(testOf(graph, 'kinds/registry-atlas')).toBe('.$ gradle -p kinds/registry-atlas test');
});
