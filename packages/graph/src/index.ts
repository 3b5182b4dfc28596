export { includedPaths } from './analysed-paths';
export { buildGraph, graphFrom } from './build-graph';
export { surveyWorkspace, type Survey } from './caching/survey';
export { bansOf, boundariesOf, forbids, selects } from './constraints';
export { escapeRegExp } from './conventions/matching';
export type { Outcome, Report, Runner } from './conventions/runner';
export { isTypeTest, kindOf } from './file-kind';
export { isOtherLanguage, languageTitle, otherLanguageOf } from './languages/endings';
export { configuredFolder, ECOSYSTEMS, isOtherManifest } from './languages/list';
export {
  verdictOfAll,
  type EndedRun,
  type LineFilter,
  type TestReport,
  type Verdict,
} from './languages/test-report';
export {
  EDGE_KINDS,
  entryText,
  type AssessedFile,
  type AssessedProject,
  type EdgeKind,
  type Entry,
  type Export,
  type File,
  type FileImport,
  type FileKind,
  type Graph,
  type HiddenCause,
  type LoadGraph,
  type Names,
  type PartCommand,
  type Project,
  type ProjectEdge,
  type Risk,
  type RiskLevel,
  type RiskReason,
  type Suite,
  type SuiteStart,
  type Target,
  type Unresolved,
  type Use,
} from './model';
export type { GraphOptions } from './options';
export { isCode, isComponent, isParsed, isStylesheet, withoutScriptEnding } from './parse/endings';
export { loadOutline } from './parse/load-outline';
export type { Doc } from './parse/module';
export { offersOf } from './parse/offers';
export { stylesheetSpecifiers } from './parse/stylesheet';
export { askNx } from './projects/ask-nx';
export { projectRootsOf, scriptTargets } from './projects/from-manifests';
export { packageRoots } from './projects/members';
export { createNxGraph, findNx, usesDaemon, type NxGraph } from './projects/nx-api';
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
export { foreignTest, isFixture, isSampleFolder, isVendored, ownRoots } from './samples';
export { shellCommands } from './scripts/shell-commands';
export { isTestProject } from './suites/drivers';
export { launchesOf } from './suites/launches';
export { runnerNamed } from './suites/runners';
export { isUnreadScript, runsOnlyRunners } from './suites/test-scripts';
export { choosesTests, endingArguments, scriptsRunBy, watches } from './suites/watching';
