import { text } from 'node:stream/consumers';
import { answerHook } from '@ctxgraph/agents';
import { asObject, asString } from '@ctxgraph/workspace';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphQuietly } from '../load-graph';

export default {
  description: 'answer a Claude Code hook event on standard input',
  example: 'ctx hook < event.json',
  run,
} satisfies Subcommand<Common>;

async function run({ cwd }: Common): Promise<ExitCode> {
  try {
    const event = asObject(process.stdin.isTTY ? {} : JSON.parse(await text(process.stdin)));
    const folder = cwd === '.' ? (asString(event.cwd) ?? cwd) : cwd;
    const answer = await answerHook(event, folder, loadGraphQuietly);
    if (answer) console.log(JSON.stringify(answer));
  } catch (error) {
    // An error here would interrupt the agent on every edit, so it shows only on request.
    if (process.env.CTX_DEBUG) console.error(error);
  }
  return EXIT.fine;
}
