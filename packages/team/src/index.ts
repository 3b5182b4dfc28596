export { checkLanes, laneCheckText } from './lanes/check-lanes';
export { suggestLanes } from './lanes/suggest';
export { addLanes, removeLane } from './lanes/worktrees';
export { proposeDocuments } from './propose-documents';
export { promote } from './stacks/promote';
export { stackStatuses, statusText } from './stacks/status';
export { ignoredKeys, syncStacks } from './stacks/sync';
