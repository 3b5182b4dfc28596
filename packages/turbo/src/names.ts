/** The names and paths that the wiring and the two tasks agree on. */

export const TASK = 'agents-md';
export const CHECK_TASK = 'agents-check';
export const ROOT_COMMAND = 'ctx task root';
export const PACKAGE_COMMAND = 'ctx task package';

/** In each package: what the root task tells that package's task. */
export const FACTS = '.ctx/facts.json';
/** At the root: a file that never changes. */
export const CONSTANT = '.ctx/constant';
