export { BASELINE, baselineText, canBeAccepted } from './baseline';
export { check } from './check';
export { foldPairs } from './fold-pairs';
export { asGithub, asJson, asSarif, asText } from './formats';
export { reportOf, type Report } from './report';
export { applyRewrites } from './rewrite';
