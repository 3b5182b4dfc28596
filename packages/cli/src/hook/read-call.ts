/** Turns the command line and the event on standard input into one call of the hook. */

import type { HookCall } from '@ctxgraph/agents';
import { asObject, asString, asStrings, decodeText } from '@ctxgraph/workspace';

export interface HookOptions {
  cwd: string;
  agent?: string;
}

/** An event may hold the file that was written, before and after. */
const MAX_BYTES = 32_000_000;

/**
 * The options of `ctx hook [--agent NAME] [--cwd FOLDER]`, read without loading the commands.
 * @returns `undefined` for any other command line, such as one with `--untrusted`.
 */
export function plainHookOptions([command, ...rest]: string[]): HookOptions | undefined {
  if (command !== 'hook') return undefined;
  const options: HookOptions = { cwd: '.' };
  while (rest.length > 0) {
    const [flag, value] = rest.splice(0, 2);
    if (value === undefined || value.startsWith('-')) return undefined;
    if (flag === '--agent') options.agent = value;
    else if (flag === '--cwd') options.cwd = value;
    else return undefined;
  }
  return options;
}

export async function readCall({ cwd, agent }: HookOptions): Promise<HookCall> {
  const event = asObject(process.stdin.isTTY ? {} : JSON.parse(await readEvent()));
  const folder =
    cwd === '.' ? (asString(event.cwd) ?? asStrings(event.workspace_roots)[0] ?? cwd) : cwd;
  return { event, cwd: folder, agent };
}

async function readEvent(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  // To its end in any case, or the agent would be told of a broken pipe.
  for await (const chunk of process.stdin as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= MAX_BYTES) chunks.push(chunk);
  if (size <= MAX_BYTES) return decodeText(Buffer.concat(chunks));
  console.error(
    `ctx hook: the event on standard input is larger than ${MAX_BYTES / 1e6} MB, and gets no answer.`,
  );
  return '{}';
}
