export { buildGraph, graphFrom, type GraphOptions } from './build-graph';
export {
  BUILD,
  makeCacheFolder,
  digestOf,
  readCache,
  readDerived,
  removeCaches,
  removeLeftovers,
  writeCache,
  writeDerived,
} from './cache';
export * from './collections';
export * from './errors';
export * from './model';
export { isParsed, withoutScriptEnding } from './parse/languages';
export { loadOutline } from './parse/load-outline';
export type { Doc } from './parse/module';
export * from './paths';
export { packageRoots, projectRootsOf } from './projects/from-manifests';
export { askNx } from './projects/ask-nx';
export { createNxGraph, findNx, type NxGraph } from './projects/nx-api';
export { firstSentence } from './sentence';
export { didYouMean } from './suggest';
export {
  isFixture,
  isOtherLanguage,
  isRunnerConfig,
  isTypeTest,
  kindOf,
} from './workspace/file-kind';
export { findRoot, isWorkspaceRoot } from './workspace/find-root';
export { Files } from './workspace/files';
export { globMatcher, treeMatcher } from './workspace/globs';
export { loadYaml } from './workspace/load-yaml';
export { readManifest } from './workspace/manifest';
export {
  asArray,
  asObject,
  asString,
  asStrings,
  isObject,
  parseJsonObject,
  type JsonObject,
} from './workspace/json';
export { readWorkspace } from './workspace/read-workspace';
export { isSecret } from './workspace/secrets';
export { contentAt, decodeText, readText } from './workspace/text';
export { readTooling, type PackageManager } from './workspace/tooling';
export { writeAtomically } from './workspace/write-atomically';
export { bansOf, boundariesOf, forbids, selects } from './constraints';
export { fileCycles } from './reach/assess';
export { surveyWorkspace, type Survey } from './survey';
export { includedPaths } from './workspace/analysed-paths';
export { DOCUMENT_NAMES, isDocument, LLMS_TXT } from './workspace/document-names';
export type { BannedLibrary } from './workspace/config';
export type { RuleName } from './workspace/rules';
