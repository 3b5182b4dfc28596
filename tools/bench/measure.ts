import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { at } from '@ctxgraph/workspace';

const REPORTER = join(import.meta.dirname, 'report-peak.cjs');

/** Extra certificates slow each start of Node, and no other program, so they would bend the ratios. */
export const TIMED_ENVIRONMENT = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  NODE_OPTIONS: `--require ${JSON.stringify(REPORTER)}`,
};

export interface Contender {
  name: string;
  command: string[];
  input?: string;
  env?: NodeJS.ProcessEnv;
  /** What standard error must hold, as proof that the run took the way that is measured. */
  reports?: string;
  /** Runs before each measurement, off the clock. */
  prepare?: () => void;
  /** Exit codes that are no failure; 0 if not given. */
  accepts?: (status: number) => boolean;
}

export interface Result {
  name: string;
  seconds: number;
  /** Of the largest Node process. Native programs do not report it. */
  peakMb: number;
}

/** Runs whole processes in turn, round after round, so that a busy moment hits all alike. */
export function measure(cwd: string, contenders: Contender[], rounds: number): Result[] {
  const samples = contenders.map((): Omit<Result, 'name'>[] => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, index) => samples[index]?.push(timeOnce(cwd, contender)));
  }
  return contenders.map(({ name }, index) => ({
    name,
    seconds: median(samples[index]?.map(({ seconds }) => seconds) ?? []),
    peakMb: Math.max(...(samples[index]?.map(({ peakMb }) => peakMb) ?? [])),
  }));
}

function timeOnce(
  cwd: string,
  { name, command, prepare, accepts, input, env, reports }: Contender,
): Omit<Result, 'name'> {
  prepare?.();
  const [program = '', ...args] = command;
  const start = performance.now();
  const { status, stderr, stdout } = spawnSync(program, args, {
    cwd,
    input,
    env: { ...TIMED_ENVIRONMENT, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  const isAccepted = status !== null && (accepts?.(status) ?? status === 0);
  if (!isAccepted || !stderr.includes(reports ?? '')) {
    throw new Error(`${name} failed:\n${stdout.slice(-2000)}${stderr}`);
  }
  return {
    seconds,
    peakMb: Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kb]) => Number(kb) / 1024)),
  };
}

export function median(values: number[]): number {
  return at(
    values.toSorted((a, b) => a - b),
    values.length >> 1,
  );
}
