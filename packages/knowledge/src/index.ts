export { composeRules } from './fragments/compose';
export { readFrontMatter } from './fragments/front-matter';
export { legacyConfigIn } from './fragments/legacy-config';
export { arrives, planMigration, type Move } from './fragments/migrate';
export { conflictsIn, withOurSide } from './fragments/stack-conflicts';
export { isVersion, withLineEnds } from './fragments/stack-versions';
export { BEGIN, checkEnd, END, findBlock, MARKER, outsideCode, Refusal } from './markdown/markers';
export { matterOf } from './markdown/matter';
export { MAX_WRITTEN, parseBlocks, parseMarkdown, TOO_LONG } from './markdown/parser';
export { atImportsIn, replaceInProse } from './markdown/prose';
export { overlayText } from './overlay';
export { readOwners, type Owners } from './owners';
export { findRecords, OUR_SKILL } from './records/find-records';
export { recordNamed, related } from './records/references';
export { newRecord, type Draft, type WrittenKind } from './records/new-record';
export { NUMBERED, STATUS_FOLDER } from './records/record-files';
export {
  isActivePlan,
  KIND_NAMES,
  standingOf,
  type KeptRecord,
  type RecordKind,
} from './records/record';
export { Scopes, scopesOf, selectedBy } from './records/scopes';
export { isShipped, vendoredTest } from './records/vendored-skills';
