/** The command line. Each command loads its code only when it runs. */

import { Argument, Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { EXIT, type ExitCode } from './exit-codes';

export interface Common {
  cwd: string;
}

export async function main(args: string[]): Promise<ExitCode> {
  let exitCode: ExitCode = EXIT.fine;
  const program = new Command('ctx')
    .description("Writes each package's AGENTS.md and INDEX.md from the project and import graphs.")
    .version(version)
    .option('--cwd <folder>', 'run as if started in this folder', '.')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "ctx --help" for the commands and their options.')
    .addHelpText('after', '\nExample:\n  ctx index')
    .exitOverride();

  /** Adds a command whose code, once loaded, gets the parsed options. */
  const add = (
    name: string,
    description: string,
    example: string,
    load: () => Promise<{ run: (options: never, args: string[]) => Promise<ExitCode> }>,
  ): Command => {
    const command = program.command(name).description(description);
    return command.addHelpText('after', `\nExample:\n  ${example}`).action(async () => {
      exitCode = await (await load()).run(command.optsWithGlobals<never>(), command.args);
    });
  };

  add(
    'index',
    'write AGENTS.md and INDEX.md for every project and the root',
    'ctx index --check',
    () => import('./commands/index-command'),
  )
    .addOption(
      new Option(
        '--check',
        'write nothing; print a diff and exit 1 if a document is out of date',
      ).conflicts('dryRun'),
    )
    .option('--dry-run', 'write nothing; list what would change')
    .option('--project <name>', 'only this project; can be repeated', collect);

  add(
    'clean',
    'remove every block that ctx wrote, and its cache',
    'ctx clean --dry-run',
    () => import('./commands/clean'),
  ).option('--dry-run', 'write nothing; list what would change');

  add(
    'graph',
    'print the projects and their dependencies',
    'ctx graph --json > graph.json',
    () => import('./commands/graph'),
  ).option('--json', 'print projects, files, imports and uses as JSON');

  add(
    'init',
    'set up the agents-md target in Nx or Turborepo',
    'ctx init --dry-run',
    () => import('./commands/init'),
  )
    .option('--dry-run', 'write nothing; list what would change')
    .option(
      '--future-flags',
      'in Turborepo, set a repository-wide flag instead of a script per package',
    );

  add(
    'task',
    'the scripts that ctx init gives Turborepo',
    'ctx task root',
    () => import('./commands/task'),
  ).addArgument(new Argument('<task>').choices(['root', 'package']));

  try {
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.usage;
    console.error(describeFailure(error));
    return EXIT.usage;
  }
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return `error: ${String(error)}`;
  if (process.env.CTX_DEBUG) return error.stack ?? error.message;
  const isExpected = error.name === 'InputError' || 'syscall' in error;
  return `error: ${error.message}${isExpected ? '' : '\nThis is a fault in ctx. Set CTX_DEBUG=1 to see where.'}`;
}
