import type { Ecosystem } from '@ctxgraph/model';
import { folderOf, foldersUp, nameOf, pathWithin } from '@ctxgraph/workspace';

/** The ecosystems besides JavaScript. Of two in one folder, the first names the project. */
export const ECOSYSTEMS: Ecosystem[] = [
  {
    tool: 'Cargo',
    manifests: /^Cargo\.toml$/,
    settings:
      /(Cargo\.lock|rust-toolchain(\.toml)?|\.cargo\/config(\.toml)?|\.?(clippy|rustfmt|deny)\.toml|\.config\/nextest\.toml)$/,
    languages: ['rust'],
    buildCommand: /\b(cargo|napi|wasm-pack|tauri|neon)\b/,
    load: () => import('./cargo/cargo'),
    loadReport: () => import('./cargo/report'),
  },
  {
    tool: 'Go',
    manifests: /^go\.(mod|work)$/,
    settings: /(go\.work\.sum|\.golangci\.\w+)$/,
    languages: ['go'],
    buildCommand: /\bgo (build|run)\b/,
    load: () => import('./go/go'),
    loadReport: () => import('./go/report'),
  },
  {
    tool: 'Python',
    manifests: /^(pyproject\.toml|setup\.py)$/,
    settings:
      /((uv|poetry|pdm)\.(lock|toml)|setup\.cfg|(pytest|tox)\.ini|requirements[\w.-]*\.txt|\.python-version|conftest\.py)$/,
    languages: ['python'],
    buildCommand: /\bmaturin\b/,
    load: () => import('./python/python'),
    loadReport: () => import('./python/report'),
  },
  {
    tool: 'Maven',
    manifests: /^pom\.xml$/,
    settings: /(\.mvn\/.+|mvnw(\.cmd)?)$/,
    languages: ['java', 'kotlin', 'scala', 'groovy'],
    buildCommand: /\bmvnw?\b/,
    load: () => import('./maven/maven'),
    loadReport: () => import('./maven/report'),
  },
  {
    tool: 'Gradle',
    manifests: /^(settings|build)\.gradle(\.kts)?$/,
    settings:
      /(gradle\.properties|gradle\/.+|(buildSrc|build-logic)\/.+|gradlew(\.bat)?|[\w.-]+\.gradle(\.kts)?)$/,
    languages: ['java', 'kotlin', 'scala', 'groovy'],
    buildCommand: /\bgradlew?\b/,
    load: () => import('./gradle/gradle'),
    loadReport: () => import('./gradle/report'),
  },
  {
    tool: '.NET',
    manifests: /\.((cs|fs|vb)proj|slnx?)$/,
    settings: /(Directory\.\w+\.(props|targets)|global\.json|[Nn]u[Gg]et\.[Cc]onfig)$/,
    languages: ['csharp', 'fsharp', 'visualbasic'],
    load: () => import('./dotnet/dotnet'),
    loadReport: () => import('./dotnet/report'),
  },
  {
    tool: 'Dart',
    manifests: /^pubspec\.yaml$/,
    settings: /(pubspec\.lock|(melos|analysis_options|pubspec_overrides|dart_test)\.yaml)$/,
    languages: ['dart'],
    load: () => import('./dart/dart'),
    loadReport: () => import('./dart/report'),
  },
  {
    tool: 'CMake',
    manifests: /^CMakeLists\.txt$/,
    settings: /(CMakePresets\.json|cmake\/.+|[\w.-]+\.cmake)$/,
    languages: ['c', 'cpp', 'cuda'],
    buildCommand: /\bcmake\b/,
    load: () => import('./cmake/cmake'),
    loadReport: () => import('./cmake/report'),
  },
];

const ANY_MANIFEST = new RegExp(ECOSYSTEMS.map(({ manifests }) => manifests.source).join('|'));

export function isOtherManifest(path: string): boolean {
  return ANY_MANIFEST.test(nameOf(path));
}

export function buildsOtherLanguage(script: string): boolean {
  return ECOSYSTEMS.some(({ buildCommand }) => buildCommand?.test(script));
}

/** The folder whose projects of an ecosystem a file configures, if it is such a file. */
export function configuredFolder(
  { manifests, settings }: Ecosystem,
  path: string,
): string | undefined {
  const folder = [...foldersUp(folderOf(path))].findLast(
    (above) => pathWithin(above, path).search(settings) === 0,
  );
  return folder ?? (manifests.test(nameOf(path)) ? folderOf(path) : undefined);
}
