import { Option } from 'commander';
import type { Subcommand } from '../command';
import { answerAlone } from '../hook/answer-alone';
import type { HookOptions } from '../hook/read-call';
import { runHook } from '../hook/run-hook';

// The usual command lines do not get here: `ctx.ts` takes them, and first asks a running server.
export default {
  description: "answer an agent's hook event on standard input",
  example: 'ctx hook < event.json',
  options: [new Option('--agent <name>', 'whose event it is')],
  run: (options) => runHook(options, answerAlone),
} satisfies Subcommand<HookOptions>;
