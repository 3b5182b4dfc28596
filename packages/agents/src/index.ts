export type { Setting } from './agent';
export { AGENTS } from './clients/list';
export { answerHook } from './hook';
export { Instructions } from './instructions';
export { loadingText } from './loading-text';
export { serveMcp } from './mcp';
