export {
  buildsOtherLanguage,
  configuredFolder,
  ECOSYSTEMS,
  isOtherManifest,
} from './ecosystems/list';
export { intakesOfLinks, intakesOfSource } from './ecosystems/shared/intakes';
export { readSource } from './ecosystems/sources/read-source';
export { CONVENTIONS } from './list';
export { buildsDocumentation } from './shared/documentation-sites';
export {
  ASSERTIONS,
  CHECKERS,
  CONTAINER_LIBRARY,
  DRIVER_GLOBALS,
  DRIVERS,
  HTTP_CLIENT,
  OPENS_PAGE,
  PHONE_ON_WEB,
  PLATFORMS,
  QUEUES,
  SENDS_REQUEST,
  SERVER,
  UNKNOWN_RUNNER,
} from './shared/package-roles';
export { scansFiles } from './shared/scanners';
