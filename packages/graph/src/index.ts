export { includedPaths } from './analysed-paths';
export { buildGraph, graphFrom } from './build-graph';
export { surveyWorkspace, type Survey } from './caching/survey';
export { bansOf, boundariesOf, forbids, selects } from './constraints';
export { isRunnerConfig, isTypeTest, kindOf } from './file-kind';
export { isOtherLanguage } from './languages/list';
export {
  EDGE_KINDS,
  type AssessedFile,
  type AssessedProject,
  type EdgeKind,
  type Entry,
  type Export,
  type File,
  type FileImport,
  type Graph,
  type LoadGraph,
  type Names,
  type Project,
  type ProjectEdge,
  type Risk,
  type RiskLevel,
  type Target,
  type Unresolved,
  type Use,
} from './model';
export type { GraphOptions } from './options';
export { isParsed, withoutScriptEnding } from './parse/endings';
export { loadOutline } from './parse/load-outline';
export type { Doc } from './parse/module';
export { askNx } from './projects/ask-nx';
export { packageRoots, projectRootsOf } from './projects/from-manifests';
export { createNxGraph, findNx, type NxGraph } from './projects/nx-api';
export { fileCycles, runsOnLoad } from './reach/file-cycles';
export { foreignTest, isFixture } from './samples';
