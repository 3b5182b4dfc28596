/**
 * The entry of `dist/recorder.cjs`, which `ctx tests --record` has every process and thread of a
 * test run load. It notes which functions each test file runs, in the logs of `model/src/run-log.ts`.
 */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOG_FOLDER, PLAN_FILE, withPreload, type RecorderPlan } from '@ctxgraph/model';
import { inheritedSpan } from '../children';
import { recordChild } from '../record-child';
import { Recorder } from '../recorder';
import { followJest } from './jest';
import { followMocha } from './mocha';
import { followNodeTest } from './node-test';
import { followVitest } from './vitest';

/** By the name of the runner. Each returns what the runner is to get from `start.cjs`. */
const FOLLOWERS: Record<string, (recorder: Recorder) => object | undefined> = {
  Jest: followJest,
  Mocha: followMocha,
  'node --test': followNodeTest,
  Vitest: followVitest,
};

export const forRunner = start(process.env[LOG_FOLDER]);

function start(folder: string | undefined): object | undefined {
  // A daemon that the run started outlives the folder.
  if (folder === undefined || !existsSync(join(folder, PLAN_FILE))) return undefined;
  const plan = JSON.parse(readFileSync(join(folder, PLAN_FILE), 'utf8')) as RecorderPlan;
  // A script that sets this variable has dropped us from it, and the runner's workers inherit it.
  process.env.NODE_OPTIONS = withPreload(process.env.NODE_OPTIONS, __filename);
  const recorder = new Recorder(plan, folder);
  const parent = inheritedSpan(folder);
  if (parent === undefined) return FOLLOWERS[plan.runner]?.(recorder);
  recordChild(recorder, parent);
  return undefined;
}
