/** All that the graph takes from the plugins. No other folder imports that package. */

export {
  ASSERTIONS,
  buildsDocumentation,
  CHECKERS,
  configuredFolder,
  CONTAINER_LIBRARY,
  CONVENTIONS,
  DRIVER_GLOBALS,
  DRIVERS,
  ECOSYSTEMS,
  HTTP_CLIENT,
  intakesOfLinks,
  intakesOfSource,
  isOtherManifest,
  OPENS_PAGE,
  PHONE_ON_WEB,
  PLATFORMS,
  QUEUES,
  scansFiles,
  SENDS_REQUEST,
  SERVER,
} from '@ctxgraph/plugins';
