export { composeRules } from './fragments/compose';
export { readFrontMatter } from './fragments/front-matter';
export { legacyConfigIn } from './fragments/legacy-config';
export { planMigration } from './fragments/migrate';
export { BEGIN, checkEnd, END, findBlock, MARKER, outsideCode, Refusal } from './markdown/markers';
export { parseBlocks, parseMarkdown } from './markdown/parser';
export { atImportsIn, replaceInProse } from './markdown/prose';
