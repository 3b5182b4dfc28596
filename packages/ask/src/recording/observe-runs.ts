/** Puts the recorder into each run of a runner, and reads its logs afterwards. */

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  loadFunctionBodies,
  LOG_FOLDER,
  PLAN_FILE,
  runnerNamed,
  verdictOfAll,
  type Graph,
  type Outcome,
  type RecorderPlan,
  type Recording,
} from '@ctxgraph/graph';
import { toWorkspacePath } from '@ctxgraph/workspace';
import { Present } from '../recorded/present';
import type { TestRecord } from '../recorded/test-record';
import type { Observer } from '../tests/run-tests';
import { Attribution } from './attribution';
import { Footprints } from './footprints';
import { readRunLog } from './run-logs';
import { ScriptReader } from './script-reader';
import { skipsAlways } from './skipping';

const RECORDER = fileURLToPath(new URL('./recorder.cjs', import.meta.url));
const START_FILE = 'start.cjs';

export interface RunObserver extends Observer {
  /** An entry for each test file that was to run. */
  taken: TestRecord;
  /** For each test file that counts as not recorded, the cause. */
  refusals: Map<string, string>;
  /** The files that are not what the tests ran, as where a build is older than its source. */
  outdated: Set<string>;
}

/** `undefined` for a file that is no test, or whose runner the recorder cannot follow. */
export function recordingOf(graph: Graph, test = ''): (Recording & { runner: string }) | undefined {
  const runner = graph.suites[graph.files.get(test)?.suite ?? -1]?.runner;
  const recording = runner === undefined ? undefined : runnerNamed(runner).recording;
  return recording && runner !== undefined ? { ...recording, runner } : undefined;
}

/** @param onProgress is told how many test files have run. */
export async function observeRuns(
  graph: Graph,
  onProgress: (done: number) => void,
): Promise<RunObserver> {
  const { root } = graph.workspace;
  const present = new Present(graph, (await loadFunctionBodies()).bodiesOf);
  const names = await graph.names();
  const taken: TestRecord = new Map();
  const outdated = new Set<string>();
  const refusals = new Map<string, string>();
  const footprints = new Footprints(graph, names, present, Date.now());

  return {
    taken,
    refusals,
    outdated,
    ask({ tests, report }, folder) {
      const recording = report && recordingOf(graph, tests[0]);
      if (!recording) return undefined;
      const plan: RecorderPlan = {
        root,
        runner: recording.runner,
        tests: tests.map((test) => join(root, test)),
        packages: [...graph.projects.values()].flatMap(({ manifest }) => manifest?.name ?? []),
      };
      const start = `process.env.${LOG_FOLDER} = __dirname;\nmodule.exports = require(${JSON.stringify(RECORDER)}).forRunner;\n`;
      const { args, env } = recording.ask(join(folder, START_FILE), RECORDER);
      return {
        args,
        env: { ...env, [LOG_FOLDER]: folder },
        files: { [PLAN_FILE]: JSON.stringify(plan), [START_FILE]: start },
      };
    },
    onEnd({ tests }, folder, outcomes) {
      const recording = recordingOf(graph, tests[0]);
      const log = readRunLog(folder);
      const attribution = new Attribution(
        graph,
        log,
        new ScriptReader(root, present, folder, recording?.wrapper),
      );
      const ofRunner = log.ofRunner.map((path) => toWorkspacePath(root, path));
      for (const test of tests) {
        const { shares, fault } = attribution.sharesOf(test);
        const cause = recording
          ? (whyNotPassed(outcomes?.get(test) ?? [], present.textOf(test) ?? '') ?? fault)
          : 'its runner cannot be recorded';
        if (cause !== undefined) refusals.set(test, cause);
        // A script may run one file under two configs.
        const all = [taken.get(test) ?? [], footprints.of(test, shares, ofRunner)].flat();
        const traces = [...new Set(all.flatMap((each) => each.traces))];
        const inputs = [...new Set(all.flatMap((each) => each.inputs))];
        taken.set(test, { at: Date.now(), isWhole: !refusals.has(test), traces, inputs });
        for (const trace of traces)
          if (!present.holdsTrace(trace)) outdated.add(trace.version.path);
        for (const input of inputs) if (!present.holdsInput(input)) outdated.add(input.path);
      }
      onProgress(taken.size);
    },
  };
}

function whyNotPassed(outcomes: Outcome[], text: string): string | undefined {
  const verdict = verdictOfAll(outcomes.map(({ status }) => status));
  if (verdict === 'failed') return 'it failed';
  if (verdict === 'skipped') return 'it was skipped';
  if (verdict !== 'passed') return 'no report shows that it ran';
  const hasSkipped = outcomes.some((each) => each.hasSkipped ?? each.status === 'skipped');
  return hasSkipped && !skipsAlways(text) ? 'it skipped tests that may run elsewhere' : undefined;
}
