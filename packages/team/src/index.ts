export { checkLanes, laneCheckText } from './lanes/check-lanes';
export { suggestLanes } from './lanes/suggest';
export { addLanes, removeLanes } from './lanes/worktrees';
export { proposeDocuments } from './propose-documents';
export { promote } from './stacks/promote';
export { stackStatuses, statusText } from './stacks/status';
export { ignoredKeys, syncStacks } from './stacks/sync';
