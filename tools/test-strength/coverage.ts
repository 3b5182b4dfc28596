/** Runs the quick tests with V8's coverage. Arguments go to Vitest. */

import { join } from 'node:path';
import { version } from 'vitest/node';
import { install, REPOSITORY, runScript } from './heavy-tools';

install([`@vitest/coverage-v8@${version}`]);
const config = join(import.meta.dirname, 'quick.config.ts');
runScript(join(REPOSITORY, 'node_modules/vitest/vitest.mjs'), [
  'run',
  '--coverage',
  '--config',
  config,
  ...process.argv.slice(2),
]);
