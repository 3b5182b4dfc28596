/** Tools that search source as text, for class names or messages. What their configs match is not run, and has no user there. */

import { nameOf } from '@ctxgraph/workspace';

const CONFIG =
  /^(tailwind|uno|panda|postcss|purgecss|lingui|i18next(-parser|-scanner)?|eslint)([.-][\w-]+)*\.config\.\w+$/;

export function scansFiles(config: string): boolean {
  return CONFIG.test(nameOf(config));
}
