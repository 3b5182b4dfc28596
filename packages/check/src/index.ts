export { BASELINE, baselineText, canBeAccepted, withoutAccepted } from './baseline';
export { check } from './check';
export { asGithub, asJson, asSarif, asText } from './formats';
