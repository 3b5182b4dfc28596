export { mapHtml } from './html';
