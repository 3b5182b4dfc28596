export { asDot, asMermaid, diagramOf } from './diagram';
export { neededBy, planSections } from './draft-plan';
export { findName } from './find';
export { changesSince, type Changes, type FileChange } from './history/changes';
export { exportChangesOf, impactOf, withinDepth, type Impact } from './impact';
export { laneBrief, lanesUsedBy } from './text/lane-brief';
export {
  claimTest,
  isGlob,
  isLockfile,
  lanesFile,
  readLanes,
  type Claim,
  type Lane,
} from './lanes/lanes';
export { fenced } from './pack-item';
export { estimateTokens, packFor } from './pack';
export { consultRecord } from './recorded/consult-record';
export { loadRecording } from './recording/load-recording';
export type { ByRecord } from './tests/by-record';
export { MOST_RELATED, Relations } from './related/related';
export { findTarget, placeOf, subjectOf, type Question } from './targets/targets';
export { runTests } from './tests/run-tests';
export { runVerdict, type Finding } from './tests/run-verdict';
export { selectTests, type Selection, type Tests } from './tests/select-tests';
export { brokenImports } from './text/broken-imports';
export { editNote } from './text/edit-note';
export { impactMarkdown, impactText } from './text/impact-text';
export { recordJson, recordLine } from './targets/record-lines';
export { testsText } from './text/tests-text';
