/** Vitest as Stryker runs it: once for each mutant, until a test fails. */

import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import picomatch from 'picomatch';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import base from '../../vitest.config.js';
import { AREAS } from './areas.js';
import { keptThread } from './kept-thread.js';

const globs = (AREAS[process.env.MUTATED_AREA ?? '']?.tests ?? []).map(
  (glob) => `packages/${glob}`,
);

class AsListed extends BaseSequencer {
  override sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const place = ({ moduleId }: TestSpecification): number =>
      globs.findIndex((glob) => picomatch(glob)(moduleId.slice(this.ctx.config.root.length + 1)));
    return Promise.resolve(files.toSorted((a, b) => place(a) - place(b)));
  }
}

/** A bundled module must still find the files beside it, such as templates. */
const ownLocation: Plugin = {
  name: 'own-location',
  setup(bundler) {
    bundler.onLoad({ filter: /\/(templates|processes)\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path)))
        .replaceAll('import.meta.dirname', JSON.stringify(dirname(path))),
      loader: 'ts',
    }));
  },
};

/** Vitest loads only the test file anew in each run, and a mutant may sit in a module's top level. */
async function bundled(path: string): Promise<string | undefined> {
  if (!path.endsWith('.test.ts')) return undefined;
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfig: 'tsconfig.base.json',
    plugins: [ownLocation],
  });
  return outputFiles[0]?.text;
}

export default defineConfig({
  ...base,
  plugins: [
    { name: 'bundle-tests', enforce: 'pre', load: bundled },
    {
      name: 'keep-thread',
      // Stryker overrides the option `pool`.
      configureVitest({ project }) {
        Object.assign(project.config, { pool: keptThread.name, poolRunner: keptThread });
      },
    },
  ],
  test: { ...base.test, include: globs, sequence: { sequencer: AsListed } },
});
