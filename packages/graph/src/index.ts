export {
  EDGE_KINDS,
  entryText,
  escapeRegExp,
  foreignTest,
  isCode,
  isComponent,
  isFixture,
  isOtherLanguage,
  isParsed,
  isSampleFolder,
  isStylesheet,
  isTypeTest,
  isVendored,
  languageTitle,
  LOG_EXTENSION,
  LOG_FOLDER,
  otherLanguageOf,
  ownRoots,
  PLAN_FILE,
  SCRIPT_EXTENSION,
  shellCommands,
  verdictOfAll,
  withoutScriptEnding,
  type AssessedFile,
  type AssessedProject,
  type Doc,
  type EdgeKind,
  type Edge,
  type UseBy,
  type EndedRun,
  type Entry,
  type Export,
  type File,
  type FileImport,
  type FileKind,
  type FunctionRange,
  type Graph,
  type HiddenCause,
  type LineFilter,
  type LoadGraph,
  type LogLine,
  type Names,
  type Outcome,
  type PartCommand,
  type Project,
  type ProjectEdge,
  type RecorderPlan,
  type Recording,
  type Report,
  type RunnerRequest,
  type Risk,
  type RiskLevel,
  type RiskReason,
  type Runner,
  type ScriptRun,
  type Slice,
  type SpanOwner,
  type Suite,
  type SuiteStart,
  type Target,
  type TestReport,
  type Unresolved,
  type Use,
  type Verdict,
} from '@ctxgraph/model';
export { buildGraph, graphFrom } from './build-graph';
export { GraphMemory } from './caching/memory';
export type { GraphOptions } from './caching/options';
export { surveyWorkspace } from './caching/survey';
export type { Survey } from './caching/survey-types';
export { bansOf, boundariesOf, forbids, selects } from './constraints';
export { configuredFolder, ECOSYSTEMS, isOtherManifest } from './join/plugins';
export type { Body } from './parse/function-bodies';
export { loadFunctionBodies, loadOutline } from './parse/load-outline';
export { offersOf } from './parse/offers';
export { stylesheetSpecifiers } from './parse/stylesheet';
export { includedPaths } from './projects/analysed-paths';
export { askNx } from './projects/ask-nx';
export { projectRootsOf, scriptTargets } from './projects/from-manifests';
export { kindOf } from './projects/kind-of';
export { packageRoots } from './projects/members';
export { createNxGraph, findNx, hasNx, usesDaemon, type NxGraph } from './projects/nx-api';
export { ownerOf } from './projects/owner-of';
export { isOutside } from './reach/assess-files';
export { cyclesAmong } from './reach/components';
export { Doubts } from './reach/doubts';
export { looksLikeExample } from './reach/examples';
export { fileCycles, runsOnLoad } from './reach/file-cycles';
export { nearness, overlap, bareName, topicFolders, wordsIn } from './reach/likeness';
export { runningFiles } from './reach/project-cycles';
export { compareLevels, HIGH, isHiddenBy, MEDIUM } from './reach/risk';
export { testFit } from './reach/test-fit';
export { withDependents } from './reach/with-dependents';
export { isTestProject } from './suites/drivers';
export { launchesOf } from './suites/launches';
export { runnerNamed } from './suites/runners';
export { isUnreadScript, runsOnlyCheckers, runsOnlyRunners } from './suites/test-scripts';
export { choosesTests, endingArguments, scriptsRunBy, watches } from './suites/watching';
