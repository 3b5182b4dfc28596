import { affectedIn, edgesIn, intakesOf, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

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

test('Multiplatform by its source sets or an alias, and the tasks of further test source sets', async () => {
  const graph = await partsIn({
    'settings.gradle.kts': 'include("sets", "alias", "off", "suite", "task", "lost")',
    'gradle/libs.versions.toml': '[plugins]\nkmp = "org.jetbrains.kotlin.multiplatform:2.0.0"\n',
    'sets/src/commonMain/kotlin/A.kt': '',
    'alias/build.gradle.kts': 'plugins { alias(libs.plugins.kmp) }',
    'off/build.gradle.kts': 'plugins { alias(libs.plugins.kmp) apply false }',
    'buildSrc/src/main/kotlin/mill.slow.gradle.kts':
      'testing { suites { val slow by registering(JvmTestSuite::class) } }',
    'suite/build.gradle.kts': 'plugins { id("mill.slow") }',
    'suite/src/slow/java/A.java': '@Test',
    'task/build.gradle':
      "tasks.register('soak', Test) { testClassesDirs = sourceSets.load.output.classesDirs }\ntask other(type: Test)",
    'task/src/load/java/A.java': '@Test',
    'lost/src/smoke/java/A.java': '@Test',
  });
  expect([':sets', ':alias', ':off', ':suite', ':task'].map((name) => testOf(graph, name))).toEqual(
    [
      '.$ gradle :sets:allTests',
      '.$ gradle :alias:allTests',
      '.$ gradle :off:test',
      '.$ gradle :suite:test :suite:slow',
      '.$ gradle :task:test :task:soak',
    ],
  );
  expect(partOf(graph, ':lost').notFollowed).toEqual([
    'the task that runs the tests in `src/smoke`',
  ]);
});

test('fixtures and test output pass on what they use; scripts, folders and builds are taken in', async () => {
  const graph = await partsIn({
    'settings.gradle': "include 'kit', 'base', 'fixed', 'heir'\nincludeBuild 'near'",
    'near/settings.gradle': "includeBuild '../far'",
    'far/settings.gradle': '',
    'kit/build.gradle': '',
    'base/build.gradle': "dependencies { testFixturesApi project(':kit') }",
    'fixed/build.gradle': `apply from: "$rootDir/scripts/fix.gradle"\nsourceSets.main.resources.srcDir '../words'`,
    'scripts/fix.gradle': "dependencies { testImplementation testFixtures(project(':base')) }",
    'words/a.txt': '',
    'heir/build.gradle':
      "dependencies { testImplementation project(':base').sourceSets.test.output }",
  });
  expect([
    affectedIn(graph, ':kit'),
    affectedIn(graph, ':base', 'base/src/test/java/ATest.java'),
  ]).toEqual([
    [':kit', ':base', ':fixed', ':heir'],
    [':base', ':heir'],
  ]);
  expect(intakesOf(graph, ':fixed')).toEqual([
    'near/**',
    'far/**',
    'scripts/fix.gradle',
    'words/**',
  ]);
});
