export { Edits } from './edits';
export { ignoreCaches } from './ignore-caches';
export { installedManifest, installedName } from './installed';
export type { JsonPath } from './json-edit';
