export { headWithoutDocuments } from './affected-head';
export { runPackageTask } from './package-task';
export { runRootTask } from './root-task';
export { unwireTurbo } from './unwire-turbo';
export { wireTurbo } from './wire-turbo';
