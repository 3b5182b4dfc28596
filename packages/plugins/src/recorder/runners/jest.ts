/** Jest makes one `Runtime` for each test file, which loads all modules anew, and tears it down afterwards. */

import { createRequire, Module } from 'node:module';
import { ownFileOf } from '../own-code';
import type { Recorder } from '../recorder';
import { followCompiling } from './compiling';

type Runtime = new (...args: unknown[]) => { teardown(): unknown };
type Load = (request: string, ...rest: unknown[]) => unknown;

export function followJest(recorder: Recorder): object {
  followCompiling(recorder);
  const loader = Module as unknown as { _load: Load };
  const load = loader._load.bind(Module);
  loader._load = (request, ...rest) => {
    const loaded = load(request, ...rest);
    if (request !== 'jest-runtime') return loaded;
    const exports = loaded as { default: Runtime };
    return { ...exports, __esModule: true, default: recording(exports.default, recorder) };
  };
  return class Reporter {
    onRunComplete(): void {
      logOwnModules(recorder);
    }
  };
}

/** Jest keeps the tests' modules out of Node's cache, so what is there is its config, setup, environment and transforms. */
function logOwnModules(recorder: Recorder): void {
  const loaded = Object.keys(createRequire(__filename).cache);
  const paths = loaded.flatMap((path) => ownFileOf(recorder.plan.root, path) ?? []);
  recorder.log({ kind: 'runner', paths });
}

function recording(Base: Runtime, recorder: Recorder): Runtime {
  return class extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      // The place of the test's path among the arguments has changed between versions.
      const test = args.find((arg) => typeof arg === 'string');
      if (test !== undefined) recorder.open({ test }, 'fresh');
    }

    override teardown(): unknown {
      recorder.close();
      logOwnModules(recorder);
      return super.teardown();
    }
  };
}
