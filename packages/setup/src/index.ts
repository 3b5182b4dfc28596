export { Edits } from './edits';
export { ignoreCaches } from './ignore-caches';
export { installedManifest, installedName } from './installed';
export type { JsonPath } from './json-edit';
export { nextSteps } from './next-steps';
export { stageDocuments } from './stage';
export { wireAgents, WIRED_AGENTS } from './wire-agents';
export { wireGitHook } from './wire-git-hook';
export { wiredFiles } from './wired-files';
