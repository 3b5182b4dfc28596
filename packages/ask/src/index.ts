export { asDot, asMermaid, diagramOf } from './diagram';
export { impactOf } from './impact';
export { estimateTokens, packFor } from './pack';
export { selectTests, type Tests } from './select-tests';
export { findTarget, ownerOf, subjectOf } from './targets';
export { editNote } from './text/edit-note';
export { impactMarkdown, impactText } from './text/impact-text';
export { testsText } from './text/tests-text';
