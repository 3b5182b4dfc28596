export { documentedRoots } from './documented-roots';
export { contextOf, type Context } from './facts/context';
export { describe } from './facts/description';
export { innerWorkspaces } from './facts/examples';
export { markdownTools } from './facts/markdown-tools';
export { activePlans } from './facts/record-folders';
export { storedText } from './write/stored-text';
export { printed, type Invocation } from './invocations/invocation';
export { joined, partTests, testsByTool } from './invocations/part-commands';
export { NO_TESTS, projectCommands, workspaceCommands } from './invocations/project-commands';
export { unreadScriptsOver } from './invocations/script-tests';
export { suiteInvocation } from './invocations/suite-lines';
export { roleInvocation, testRuns, type TestRun } from './invocations/test-runs';
export { documentsFor, planClean, planIndex } from './plan-index';
export { capped, code, count, mermaidLabel, text } from './markdown/markdown';
export { commandLabel, suiteName } from './render/commands';
export { constraints } from './render/constraints';
export { skippedBy } from './render/directives';
export { reasonTexts } from './render/reasons';
export { nextStepOf } from './render/record-pages';
export { toolsOf } from './render/workspace-phrases';
export { projectSummary, workspaceSummary } from './summaries';
export { applyPlan, disk } from './write/apply';
export { BRIDGE, wantsBridges } from './write/bridge';
export {
  DOCUMENT_GLOB,
  documentGlobs,
  matchesDocuments,
  SHIELDED_TASKS,
} from './write/document-names';
export { withoutIgnoredIndexes } from './write/ignored-indexes';
export { existingDocuments } from './write/orphans';
export { planChanges, type Change, type Plan } from './write/plan';
export { packedDocuments } from './write/published';
export { loadDocuments, saveDocuments } from './write/saved-documents';
export { readSettled, writeSettled } from './write/settled';
export { withoutBlockText } from './write/splice';
export { FORMATTER_CONFIGS } from './facts/markdown-tools';
