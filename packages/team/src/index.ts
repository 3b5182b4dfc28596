export { addLanes } from './lanes/add-lanes';
export { checkLanes, laneCheckText } from './lanes/check-lanes';
export { removeLanes } from './lanes/remove-lanes';
export { suggestLanes } from './lanes/suggest';
export { proposeDocuments } from './propose-documents';
export { promote } from './stacks/promote';
export { stackStatuses, statusText } from './stacks/status';
export { ignoredKeys, syncStacks } from './stacks/sync';
