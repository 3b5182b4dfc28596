export { planClean, planIndex } from './plan-index';
export { count } from './render/markdown';
export { applyPlan, disk, type Destination } from './write/apply';
export type { Change, Plan } from './write/plan';
