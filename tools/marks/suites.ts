/** Runs a checkout's Vitest or Jest suites, on sound code or with marks or faults in it. */

import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { append, shellLine } from '@ctxgraph/workspace';
import type { Checkout } from '../faults/checkout';
import { opening, type Body } from './bodies';

export interface Timing {
  seconds: number;
  cpuSeconds: number;
}

export interface SuiteRun extends Timing {
  tests: string[];
  failed: string[];
}

export interface MarkedRun extends SuiteRun {
  /** The test files that entered each body, by its id. */
  hits: Map<number, string[]>;
  /** Bodies that a test file entered only after its end, as through a timer that it left behind. */
  late: [id: number, test: string][];
}

/** Throws, in a way that no compiler sees through and no fake timer changes. */
export const FAULT = 'JSON.parse("injected fault")';

/**
 * Loaded into every process. `process` carries the function into Jest's sandbox, and each runner keeps
 * the path of the current test file in a global. Jest sets it only after `setupFiles`, so marks wait for it.
 */
const LISTENER = `
const { appendFileSync } = require('node:fs');
const faults = require('./faults.json');
const JEST = Symbol.for('$$jest-matchers-object');
const seen = new Map();
const waiting = new WeakMap();
let current;
function note(test, id) {
  if (!seen.has(test)) seen.set((current = test), new Set());
  if (seen.get(test).has(id)) return;
  seen.get(test).add(id);
  appendFileSync(__dirname + '/hits', [id, test, test !== current].join('\\t') + '\\n');
}
process.leaveMark = (scope, id) => {
  const test = scope.__vitest_worker__?.filepath ?? scope[JEST]?.state?.testPath;
  if (!test) return void waiting.set(scope, (waiting.get(scope) ?? new Set()).add(id));
  for (const early of waiting.get(scope) ?? []) note(test, early);
  waiting.delete(scope);
  note(test, id);
  if (faults[id]?.includes(test)) throw new Error('injected fault');
};
`;

export interface SuiteOptions {
  root: string;
  scratch: string;
  /** Each writes a report in Jest's format to `$REPORT`. */
  commands: string[];
  build: string | undefined;
}

export class Suites {
  constructor(
    private readonly checkout: Checkout,
    private readonly options: SuiteOptions,
  ) {}

  async timed(command: string): Promise<Timing & { output: string }> {
    const started = performance.now();
    const { status, output } = await this.checkout.run(`(${command}) 2>&1; times`);
    if (status === 'timed out') throw new Error(`This timed out: ${command}\n${output}`);
    // The shell's `times` ends with the user and system time of its children.
    const cpuSeconds = [...output.matchAll(/(\d+)m([\d.]+)s/g)]
      .slice(-2)
      .reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
    return { seconds: (performance.now() - started) / 1000, cpuSeconds, output };
  }

  async build(): Promise<void> {
    const { build } = this.options;
    if (build === undefined) return;
    const { status, output } = await this.checkout.run(build);
    if (status !== 'passed') throw new Error(`The build ${status}:\n${output}`);
  }

  async run(variables: string[] = []): Promise<SuiteRun> {
    const { root, scratch, commands } = this.options;
    const report = join(scratch, 'report.json');
    const run: SuiteRun = { tests: [], failed: [], seconds: 0, cpuSeconds: 0 };
    for (const command of commands) {
      rmSync(report, { force: true });
      const exported = shellLine(['export', `REPORT=${report}`, ...variables]);
      const { seconds, cpuSeconds, output } = await this.timed(`${exported}; ${command}`);
      if (!existsSync(report)) throw new Error(`This wrote no $REPORT: ${command}\n${output}`);
      const { testResults } = JSON.parse(readFileSync(report, 'utf8')) as {
        testResults: { name: string; status: string }[];
      };
      for (const { name, status } of testResults) {
        run.tests.push(relative(root, name));
        if (status === 'failed') run.failed.push(relative(root, name));
      }
      run.seconds += seconds;
      run.cpuSeconds += cpuSeconds;
    }
    return run;
  }

  runBroken(bodies: Body[]): Promise<SuiteRun> {
    return this.runWith(
      opening(this.options.root, bodies, () => FAULT),
      [],
    );
  }

  /** @param throwsIn the test files for which a body's mark also throws. */
  async runMarked(bodies: Body[], throwsIn?: (body: Body) => string[]): Promise<MarkedRun> {
    const { root, scratch } = this.options;
    const faults = bodies.map((body) => [
      body.id,
      throwsIn?.(body).map((test) => join(root, test)),
    ]);
    const listener = join(scratch, 'listener.cjs');
    writeFileSync(listener, LISTENER);
    writeFileSync(join(scratch, 'faults.json'), JSON.stringify(Object.fromEntries(faults)));
    writeFileSync(join(scratch, 'hits'), '');
    // `Object()` gives a value of any type, so the mark compiles without a declaration.
    const run = await this.runWith(
      opening(
        root,
        bodies,
        ({ id }) => `Object(globalThis).process?.leaveMark?.(globalThis, ${id})`,
      ),
      [`NODE_OPTIONS=${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(listener)}`],
    );
    const hits = new Map<number, string[]>();
    const late: MarkedRun['late'] = [];
    for (const line of new Set(readFileSync(join(scratch, 'hits'), 'utf8').split('\n'))) {
      const [id, test, isLate] = line.split('\t');
      if (test === undefined) continue;
      if (isLate === 'true') late.push([Number(id), relative(root, test)]);
      else append(hits, Number(id), relative(root, test));
    }
    return { ...run, hits, late };
  }

  private async runWith(texts: Map<string, string>, variables: string[]): Promise<SuiteRun> {
    try {
      return await this.checkout.withTexts(texts, async () => {
        await this.build();
        return this.run(variables);
      });
    } finally {
      await this.build();
    }
  }
}
