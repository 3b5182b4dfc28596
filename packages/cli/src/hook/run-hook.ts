import type { HookCall } from '@ctxgraph/agents';
import { debug } from '../debug';
import { EXIT, type ExitCode } from '../exit-codes';
import { readCall, type HookOptions } from './read-call';

/** Reads an event, and prints the answer if there is one. */
export async function runHook(
  options: HookOptions,
  answerTo: (call: HookCall) => Promise<object | undefined>,
): Promise<ExitCode> {
  try {
    const answer = await answerTo(await readCall(options));
    if (answer) process.stdout.write(`${JSON.stringify(answer)}\n`);
  } catch (error) {
    // An error here would interrupt the agent on every edit, so it shows only on request.
    debug(error);
  }
  return EXIT.fine;
}
