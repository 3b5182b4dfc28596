export { includedPaths } from './analysed-paths';
export { buildGraph, graphFrom, type GraphOptions } from './build-graph';
export { bansOf, boundariesOf, forbids, selects } from './constraints';
export { isOtherLanguage, isRunnerConfig, isTypeTest, kindOf } from './file-kind';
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
  type Names,
  type Project,
  type ProjectEdge,
  type Risk,
  type RiskLevel,
  type Target,
  type Unresolved,
  type Use,
} from './model';
export { isParsed, withoutScriptEnding } from './parse/languages';
export { loadOutline } from './parse/load-outline';
export type { Doc } from './parse/module';
export { askNx } from './projects/ask-nx';
export { packageRoots, projectRootsOf } from './projects/from-manifests';
export { createNxGraph, findNx, type NxGraph } from './projects/nx-api';
export { fileCycles } from './reach/assess';
export { foreignTest, isFixture } from './samples';
export { surveyWorkspace, type Survey } from './survey';
