/** Puts small faults into one area with Stryker, and counts those that its tests notice. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AREAS } from './areas';
import { install, runScript, TOOLS } from './heavy-tools';

/** Stryker 10 needs Node 22. */
const VERSION = '9.6.1';
const LEAST_SCORE = 85;

const [name = '', ...flags] = process.argv.slice(2);
const area = AREAS[name];
if (!area) {
  console.error(`Usage: npm run mutate -- <${Object.keys(AREAS).join('|')}> [Stryker's flags]`);
  process.exit(2);
}
install([`@stryker-mutator/core@${VERSION}`, `@stryker-mutator/vitest-runner@${VERSION}`]);

const config = join(TOOLS, `${name}.stryker.json`);
writeFileSync(
  config,
  JSON.stringify({
    mutate: area.sources.map((glob) => `packages/${glob}`),
    testRunner: 'vitest',
    vitest: { configFile: 'tools/test-strength/mutate.config.ts', related: false },
    concurrency: 1,
    // Each run leaves its modules in the kept thread.
    maxTestRunnerReuse: 150,
    // A timeout counts as a kill, so a busy machine must not cause one.
    timeoutMS: 60_000,
    dryRunTimeoutMinutes: 15,
    tempDirName: join(TOOLS, `${name}.sandbox`),
    cleanTempDir: 'always',
    symlinkNodeModules: false,
    disableTypeChecks: false,
    ignorePatterns: ['/.*', '/dist', '/docs', '/e2e', '/example', '/node_modules'],
    incrementalFile: join(TOOLS, `${name}.results.json`),
    reporters: ['clear-text', 'progress-append-only', 'html'],
    clearTextReporter: { reportTests: false, logTests: false },
    htmlReporter: { fileName: join(TOOLS, `${name}.html`) },
    thresholds: { high: LEAST_SCORE, low: LEAST_SCORE, break: LEAST_SCORE },
  }),
);
const stryker = join(TOOLS, 'node_modules/@stryker-mutator/core/bin/stryker.js');
runScript(stryker, ['run', config, ...flags], { MUTATED_AREA: name });
