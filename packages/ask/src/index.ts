export { asDot, asMermaid, diagramOf } from './diagram';
export { impactOf } from './impact';
export { estimateTokens, packFor } from './pack';
export { findTarget, ownerOf, subjectOf } from './targets';
export { runTests } from './tests/run-tests';
export { selectTests, type Tests } from './tests/select-tests';
export { editNote } from './text/edit-note';
export { impactMarkdown, impactText } from './text/impact-text';
export { testsText } from './text/tests-text';
