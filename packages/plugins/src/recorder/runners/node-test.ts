/** `node --test` gives each test file a process of its own. */

import { isMainThread } from 'node:worker_threads';
import type { Recorder } from '../recorder';

export function followNodeTest(recorder: Recorder): undefined {
  const [, script = ''] = process.argv;
  if (!isMainThread || process.execArgv.includes('--test') || !recorder.plan.tests.includes(script))
    return;
  recorder.open({ test: script }, 'own');
  recorder.closeAtExit();
}
