export { runPackageTask } from './package-task';
export { runRootTask } from './root-task';
export { wireTurbo } from './wire-turbo';
