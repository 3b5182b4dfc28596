/** The quick tests: all in `packages/` that do not start the built command. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';
import { REPOSITORY, TOOLS } from './heavy-tools.js';
import { startsCommand } from './quick-tests.js';

const include = readdirSync(join(REPOSITORY, 'packages'), { recursive: true, encoding: 'utf8' })
  .map((path) => `packages/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !startsCommand(join(REPOSITORY, path)));

export default defineConfig({
  ...base,
  root: REPOSITORY,
  test: {
    ...base.test,
    include,
    coverage: {
      provider: 'custom',
      customProviderModule: join(import.meta.dirname, 'coverage-provider.ts'),
      include: ['packages/*/src/**/*.ts'],
      exclude: ['**/*.test.ts', '**/__tests__/**', 'packages/testing/**'],
      reporter: ['text-summary', 'html'],
      reportOnFailure: true,
      reportsDirectory: join(TOOLS, 'coverage'),
    },
  },
});
