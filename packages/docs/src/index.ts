export { binary, pinsYarnBerry } from './commands/invoke';
export { nextSteps } from './commands/next-steps';
export { workspaceCommands } from './commands/project-commands';
export { shellLine } from './commands/shell';
export { printed, testCommands, type Invocation } from './commands/test-commands';
export { documentsFor, planClean, planIndex } from './plan-index';
export { capped, code, count, mermaidLabel } from './render/markdown';
export { composeRules } from './rules/compose';
export { planMigration } from './rules/migrate';
export { inProse, replaceInProse } from './rules/prose';
export { projectSummary, workspaceSummary } from './summaries';
export { applyPlan, disk } from './write/apply';
export {
  DOCUMENT_GLOB,
  documentGlobs,
  matchesDocuments,
  SHIELDED_TASKS,
} from './write/document-names';
export { planChanges, type Change, type Plan } from './write/plan';
export { loadDocuments, saveDocuments } from './write/saved-documents';
export { withoutBlockText } from './write/splice';
export { foreignTest } from './write/orphans';
export { parseMarkdown } from './markdown-parser';
export { readFrontMatter } from './rules/front-matter';
