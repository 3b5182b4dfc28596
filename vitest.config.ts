import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.base.json' with { type: 'json' };

export const alias = Object.entries(tsconfig.compilerOptions.paths).map(([find, [path = '']]) => ({
  find,
  replacement: join(import.meta.dirname, path),
}));

// Vitest finds this file from any project's folder, and runs the tests below that folder.
export default defineConfig({
  resolve: { alias },
  cacheDir: join(import.meta.dirname, 'node_modules/.vite'),
  test: {
    include: ['**/*.test.ts'],
    exclude: [
      '**/node_modules/**',
      'example/**',
      '.tools/**',
      '**/e2e/agents/**',
      'agents/*.test.ts',
    ],
    // Tests mostly wait for child processes, so no core need be kept free.
    maxWorkers: '100%',
    // No test changes a module, and loading them for each file took a tenth of the run.
    isolate: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
