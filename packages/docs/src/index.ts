export { documentsFor, planClean, planIndex } from './plan-index';
export { count } from './render/markdown';
export { applyPlan, disk, type Destination } from './write/apply';
export { DOCUMENT_GLOB, DOCUMENT_NAMES, matchesDocuments } from './write/document-names';
export { planChanges, type Change, type Document, type Plan } from './write/plan';
export { loadDocuments, saveDocuments } from './write/saved-documents';
