export type { Agent, Setting } from './agent/agent';
export { AGENTS, agentsInUse, SKILL_FOLDERS } from './clients/list';
export { answerHook } from './hook';
export { Instructions } from './agent/instructions';
export { loadingText } from './loading-text';
export { serveMcp } from './mcp';
export { askPeer, checkInstalled, peerNamed, PEERS, type PeerRun } from './review/peers';
export { requestText, ROLES, type ReviewRequest } from './review/request';
export { FORMER_HOOKS, isStarterText, STARTER, starterText } from './agent/start';
