import { spawnSync } from 'node:child_process';

export interface Contender {
  name: string;
  command: string[];
  /** Runs before each measurement, off the clock. */
  prepare?: () => void;
  /** Exit codes that are no failure; 0 if not given. */
  accepts?: (status: number) => boolean;
}

export interface Result {
  name: string;
  seconds: number;
}

/** Runs whole processes in turn, round after round, so that a busy moment hits all alike. */
export function measure(cwd: string, contenders: Contender[], rounds: number): Result[] {
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, index) => samples[index]?.push(timeOnce(cwd, contender)));
  }
  return contenders.map(({ name }, index) => ({ name, seconds: median(samples[index] ?? []) }));
}

function timeOnce(cwd: string, { name, command, prepare, accepts }: Contender): number {
  prepare?.();
  const [program = '', ...args] = command;
  const start = performance.now();
  const { status, stderr, stdout } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status === null || !(accepts?.(status) ?? status === 0)) {
    throw new Error(`${name} failed:\n${stdout.slice(-2000)}${stderr}`);
  }
  return seconds;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
