import { answerHook } from '@ctxgraph/agents';
import { asObject, asString, asStrings, decodeText } from '@ctxgraph/workspace';
import { Option } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphQuietly } from '../load-graph';

interface Options extends Common {
  agent?: string;
}

/** An event may hold the file that was written, before and after. */
const MAX_BYTES = 32_000_000;

export default {
  description: "answer an agent's hook event on standard input",
  example: 'ctx hook < event.json',
  options: [new Option('--agent <name>', 'whose event it is')],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, agent }: Options): Promise<ExitCode> {
  try {
    const event = asObject(process.stdin.isTTY ? {} : JSON.parse(await readEvent()));
    const folder =
      cwd === '.' ? (asString(event.cwd) ?? asStrings(event.workspace_roots)[0] ?? cwd) : cwd;
    const answer = await answerHook({ event, cwd: folder, agent }, loadGraphQuietly);
    if (answer) console.log(JSON.stringify(answer));
  } catch (error) {
    // An error here would interrupt the agent on every edit, so it shows only on request.
    if (process.env.CTX_DEBUG) console.error(error);
  }
  return EXIT.fine;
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
