export { AWAC_FILE } from './awac';
export {
  binary,
  binaryAnywhere,
  hasPackages,
  hasTurboTask,
  installerOf,
  pinsYarnBerry,
  taskRunner,
} from './binaries';
export {
  asciiJson,
  BUILD,
  digestOf,
  isWorthRewriting,
  readCache,
  shortDigest,
  writeCache,
} from './cache';
export {
  CACHE_FOLDER,
  cacheFolder,
  IGNORES_CACHES,
  isCacheUsable,
  makeCacheFolder,
  removeCaches,
  removeLeftovers,
  trackedCacheWarnings,
} from './cache-folder';
export { changesMade, forgetChanges, noteChange } from './changes';
export {
  append,
  at,
  closure,
  compareText,
  firstOf,
  got,
  groupBy,
  inLayers,
  magnitude,
  memo,
  NOTHING,
  once,
  onceEach,
  sortedUnique,
} from './collections';
export {
  DEFAULT_CONFIG,
  readConfig,
  type BannedLibrary,
  type Boundary,
  type Config,
} from './config';
export { inCopyOf, submodulesIn } from './copy-of-commit';
export {
  confirmSources,
  readDerived,
  readDerivedBytes,
  writeDerived,
  stampSources,
  type Sources,
} from './derived-cache';
export { DOCUMENT_NAMES, INDEX_NAMES, isDocument, LLMS_TXT } from './document-names';
export { hasCode, InputError, lineAt, messageOf, placeOfError } from './errors';
export { Files } from './files';
export { findTextLinks } from './find-text-links';
export { findRoot, isWorkspaceRoot } from './find-root';
export {
  commonFolder,
  fields,
  git,
  gitWith,
  leaveHookEnvironment,
  tryGit,
  type GitOptions,
} from './git';
export { gitignoreMatcher, nxIgnoreMatcher } from './gitignore';
export { globMatcher, treeMatcher } from './globs';
export {
  asArray,
  asObject,
  asString,
  asStringMap,
  asStrings,
  isObject,
  parseJson,
  parseJsonObject,
  type JsonObject,
} from './json';
export { exists, isTextLink, linkAt, onDisk, realPathOf, statAt } from './links';
export { loadToml } from './load-toml';
export { loadXml } from './load-xml';
export { loadYaml } from './load-yaml';
export {
  isPlainPath,
  LOCK_FILE,
  lockText,
  parseLock,
  type KnownRepo,
  type Lock,
  type PinnedStack,
} from './lock';
export { DENO_MANIFESTS, manifestOf, readDeno, readManifest, type Manifest } from './manifest';
export {
  folderOf,
  foldersOf,
  foldersUp,
  isInside,
  joinPath,
  leavesWorkspace,
  nameOf,
  pathsBelow,
  pathWithin,
  relativePath,
  stemOf,
  toWorkspacePath,
} from './paths';
export { noteName, printable, printableLines, withPrintableNames } from './printable';
export { readWorkspace, type Workspace } from './read-workspace';
export type { RuleName } from './rule-names';
export { isSecret } from './secrets';
export { firstSentence } from './sentence';
export { fitsCommandLine, pathArgument, shellLine } from './shell';
export { STACKS_FOLDER, withoutCredentials, type RepoSource, type StackSource } from './sources';
export { didYouMean } from './suggest';
export { isRunning, isTemporary, temporaryFolder } from './temporary';
export { contentAt, decodeText, encodingWarning, readBytes, readText } from './text';
export { nestedGlobs, packageManagerIn, readTooling, type PackageManager } from './tooling';
export { allowReading, distrust, isReadable, isTrusted } from './trust';
export { whileLocked, writeAtomically, writeDisposable } from './write-atomically';
export type { Xml } from './xml';
export { forgetListings } from './forget-listings';
export type { HeldListing } from './held-listing';
export { loadHeldListing } from './load-held-listing';
export { privateFolder } from './private-folder';
