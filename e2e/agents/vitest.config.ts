import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.js';

// One file at a time, since the first installs the clients.
export default defineConfig({
  resolve: { alias },
  test: {
    include: ['e2e/agents/*.test.ts'],
    testTimeout: 240_000,
    hookTimeout: 900_000,
    fileParallelism: false,
  },
});
