export { proposeDocuments } from './propose-documents';
