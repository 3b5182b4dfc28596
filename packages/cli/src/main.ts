/** The command line. Each command loads its code only when it runs. */

import { changesMade, distrust, printable } from '@ctxgraph/workspace';
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import type { Subcommand } from './command';
import { EXIT, type ExitCode } from './exit-codes';
import { complain } from './terminal';

type Load = () => Promise<{ default: Subcommand }>;

/** In the groups and the order of the help. */
const COMMANDS: Record<string, Record<string, Load>> = {
  'Write the documents:': {
    index: () => import('./commands/index-documents'),
    init: () => import('./commands/init'),
    clean: () => import('./commands/clean'),
  },
  'Ask about the code, or a change:': {
    impact: () => import('./commands/impact'),
    tests: () => import('./commands/tests'),
    graph: () => import('./commands/graph'),
    pack: () => import('./commands/pack'),
    review: () => import('./commands/review'),
  },
  'Keep instructions true:': {
    check: () => import('./commands/check'),
    doctor: () => import('./commands/doctor'),
    report: () => import('./commands/report'),
    migrate: () => import('./commands/migrate'),
    new: () => import('./commands/new'),
  },
  'Work as a team:': {
    stack: () => import('./commands/stack'),
    lane: () => import('./commands/lane'),
  },
  'Started by agents and runners:': {
    hook: () => import('./commands/hook'),
    mcp: () => import('./commands/mcp'),
    task: () => import('./commands/task'),
  },
};

export async function main(args: string[]): Promise<ExitCode> {
  let exitCode: ExitCode = EXIT.fine;
  const program = new Command('ctx')
    .description("Writes each package's AGENTS.md and INDEX.md from the project and import graphs.")
    .version(version)
    .option('--cwd <folder>', 'run as if started in this folder', '.')
    .option('--untrusted', "run none of the workspace's code: no Nx plugin, template or config")
    .on('option:untrusted', distrust)
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .commandsGroup('Help:')
    .helpCommand(true)
    .showHelpAfterError('Run "ctx --help" for the commands and their options.')
    .addHelpText('after', '\nExample:\n  ctx index')
    .exitOverride();

  const add = (group: string, name: string, subcommand: Subcommand): void => {
    const command = program
      .command(name)
      .helpGroup(group)
      .description(subcommand.description)
      .addHelpText('after', `\nExample:\n  ${subcommand.example}`)
      .action(async () => {
        exitCode = await subcommand.run(command.optsWithGlobals<never>(), command.args);
      });
    for (const argument of subcommand.arguments ?? []) command.addArgument(argument);
    for (const option of subcommand.options ?? []) command.addOption(option);
  };

  try {
    const [named] = program.parseOptions(args).operands;
    const all = Object.entries(COMMANDS).flatMap(([group, commands]) =>
      Object.entries(commands).map(([name, load]) => ({ group, name, load })),
    );
    const wanted = all.filter(({ name }) => name === named);
    // The help, and the advice for a mistyped name, need them all.
    for (const { group, name, load } of wanted.length > 0 ? wanted : all)
      add(group, name, (await load()).default);
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.usage;
    complain(describeFailure(error));
    return failureCode();
  }
}

/** Exit code 2 promises that nothing was written, so a later failure says what was. */
function failureCode(): ExitCode {
  const changes = changesMade();
  if (changes.length === 0) return EXIT.usage;
  complain(`Changed before that:\n${changes.map((what) => `  ${printable(what)}`).join('\n')}`);
  return EXIT.attention;
}

function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return `error: ${String(error)}`;
  if (process.env.CTX_DEBUG) return error.stack ?? error.message;
  const isExpected = error.name === 'InputError' || 'syscall' in error;
  return `error: ${error.message}${isExpected ? '' : '\nThis is a fault in ctx. Set CTX_DEBUG=1 to see where.'}`;
}
