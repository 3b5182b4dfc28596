export { composeRules } from './fragments/compose';
export { readFrontMatter } from './fragments/front-matter';
export { planMigration } from './fragments/migrate';
export { BEGIN, checkEnd, END, findBlock, MARKER, outsideCode, Refusal } from './markdown/markers';
export { parseBlocks, parseMarkdown } from './markdown/parser';
export { inProse, replaceInProse } from './markdown/prose';
