import { text } from 'node:stream/consumers';
import { answerHook } from '@ctxgraph/agents';
import { asObject, asString, asStrings } from '@ctxgraph/workspace';
import { Option } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphQuietly } from '../load-graph';

interface Options extends Common {
  agent?: string;
}

export default {
  description: "answer an agent's hook event on standard input",
  example: 'ctx hook < event.json',
  options: [new Option('--agent <name>', 'whose event it is')],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, agent }: Options): Promise<ExitCode> {
  try {
    const event = asObject(process.stdin.isTTY ? {} : JSON.parse(await text(process.stdin)));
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
