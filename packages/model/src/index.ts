export { aliasRules, searchRules, type AliasRule } from './alias-rules';
export { isProse, LICENCE, summaryOf } from './comment-prose';
export {
  namedBy,
  type AutoImports,
  type Convention,
  type Decorators,
  type Entrance,
  type Findings,
  type Generated,
  type Runnable,
  type SiteReader,
  type ToolLoad,
  type ParseRules,
} from './convention';
export { type Ecosystem, type FoundPart, type Manifests } from './ecosystem';
export {
  isCode,
  isComponent,
  isDeclarationFile,
  isGraphql,
  isJavaScript,
  isPage,
  isParsed,
  isStylesheet,
  withoutScriptEnding,
} from './extensions';
export { isTypeTest, kindByPath } from './file-kind';
export {
  entryText,
  type AssessedFile,
  type File,
  type FileImport,
  type FileKind,
  type Links,
  type Passage,
  type TestReach,
  type Use,
} from './file';
export {
  type Edge,
  type Edges,
  type UseBy,
  type Graph,
  type LoadGraph,
  type Names,
  type Unresolved,
} from './graph';
export {
  EDGE_KINDS,
  type AssessedProject,
  type DeclaredProject,
  type EdgeKind,
  type Entry,
  type Export,
  type Intake,
  type Need,
  type Part,
  type PartCommand,
  type Project,
  type ProjectEdge,
  type Target,
} from './project';
export { type HiddenCause, type Risk, type RiskLevel, type RiskReason } from './risk';
export { type Driven, type Drives, type ScriptStep, type Suite, type SuiteStart } from './suite';
export { isOtherLanguage, languageTitle, otherLanguageOf, sourceLanguageOf } from './languages';
export {
  anyRegExp,
  commonRoot,
  escapeGlob,
  escapeRegExp,
  globsFrom,
  matcherOf,
  regExpOf,
  treesFrom,
  type Matcher,
} from './matching';
export {
  CONTRACT_TAGS,
  emptyModule,
  type Condition,
  type Declaration,
  type Doc,
  type Gates,
  type HandedPath,
  type Import,
  type ImportedName,
  type ImportKind,
  type Module,
  type Mount,
  type NamedPath,
  type NamedRun,
  type Reexport,
  type Switches,
} from './module';
export { otherKind } from './other-kind';
export {
  LOG_EXTENSION,
  LOG_FOLDER,
  PLAN_FILE,
  SCRIPT_EXTENSION,
  withPreload,
  type FunctionRange,
  type LogLine,
  type RecorderPlan,
  type ScriptRun,
  type Slice,
  type SpanOwner,
} from './run-log';
export {
  scriptNames,
  startedBy,
  type Arguments,
  type ConfigReader,
  type OptionRules,
  type Outcome,
  type Recording,
  type Report,
  type RunnerRequest,
  type Runner,
  type ServerSigns,
  type SuitePart,
} from './runner';
export { foreignTest, isFixture, isSampleFolder, isVendored, ownRoots } from './samples';
export { Settings, type Pattern } from './settings';
export { shellCommands, type ShellCommand } from './shell-commands';
export {
  verdictOfAll,
  type EndedRun,
  type LineFilter,
  type Results,
  type Status,
  type TestedProject,
  type TestReport,
  type Verdict,
} from './test-report';
export {
  absolute,
  assign,
  isCallable,
  isPlain,
  located,
  memberOf,
  merged,
  REST,
  ROOT,
  Unknown,
  UNKNOWN,
  unwrapped,
  type Callable,
} from './values';
