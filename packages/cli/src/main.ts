/** The command line. Each command loads its code only when it runs. */

import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { EXIT, type ExitCode } from './exit-codes';

export interface Common {
  cwd: string;
}

export interface Asking extends Common {
  base?: string;
  json?: boolean;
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
    .option('--project <name>', 'only this project; can be repeated', collect)
    .option(
      '--depth <levels>',
      'give large folders, this many levels into a project, an index',
      wholeNumber,
    )
    .addOption(
      new Option('--watch', 'keep running, and update after every change').conflicts([
        'check',
        'dryRun',
        'stage',
      ]),
    )
    .addOption(
      new Option('--stage', 'also stage the documents, made from what is staged').conflicts([
        'check',
        'dryRun',
        'project',
        'depth',
      ]),
    );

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
  )
    .addOption(
      new Option('--json', 'print projects, files, imports and uses as JSON').conflicts('format'),
    )
    .addOption(
      new Option('--format <format>', 'print a diagram, coloured by risk').choices([
        'mermaid',
        'dot',
      ]),
    )
    .option('--focus <target>', 'in the diagram, only this project or file and its neighbours');

  asking(
    add(
      'impact',
      'list the files and projects that a change reaches',
      'ctx impact --base main',
      () => import('./commands/impact'),
    ),
  )
    .option('--why <file>', 'print the chain of uses that reaches this file')
    .addOption(
      new Option('--format <format>', 'markdown is a pull-request comment')
        .choices(['text', 'markdown'])
        .default('text')
        .conflicts('json'),
    );

  asking(
    add(
      'tests',
      'list the tests that a change calls for',
      'ctx tests --base HEAD --run',
      () => import('./commands/tests'),
    ),
  )
    .option('--run', 'run them, and exit 1 if any fails')
    .option('--wide', 'follow every import, file by file');

  asking(
    add(
      'pack',
      'print what a model needs for a task on the targets',
      'ctx pack src/tax.ts --budget 4000',
      () => import('./commands/pack'),
    ),
  ).option('--budget <tokens>', 'the most to print (default: 8000)', Number);

  add(
    'migrate',
    "move the sections of an instruction file that are about one project into that project's fragments",
    'ctx migrate CLAUDE.md --dry-run',
    () => import('./commands/migrate'),
  )
    .argument('[file]', 'default: AGENTS.md, CLAUDE.md and .cursorrules')
    .option('--dry-run', 'write nothing; show the plan');

  add(
    'report',
    'show which instruction files each agent loads in a folder',
    'ctx report packages/billing',
    () => import('./commands/report'),
  )
    .argument('[folder]', 'default: the current one')
    .option('--print', 'also print the text that each agent gets')
    .option('--json', 'print JSON');

  add(
    'check',
    'find stale, false or unread instructions, and imports against the architecture',
    'ctx check --format github',
    () => import('./commands/check'),
  )
    .option('--json', 'print JSON')
    .addOption(
      new Option('--format <format>', 'for a pull request')
        .choices(['text', 'github', 'sarif'])
        .default('text')
        .conflicts('json'),
    )
    .option('--write-baseline', "accept today's findings, so that only new ones fail");

  add(
    'hook',
    'answer a Claude Code hook event on standard input',
    'ctx hook < event.json',
    () => import('./commands/hook'),
  );
  add(
    'mcp',
    'serve impact, tests, pack and project over stdio',
    'ctx mcp',
    () => import('./commands/mcp'),
  );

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
    )
    .option(
      '--agents <names>',
      'also register the hook and MCP server with: claude,gemini,cursor,codex',
    )
    .option('--git-hook', 'also regenerate and stage the documents before each commit');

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

function asking(command: Command): Command {
  return command
    .argument('[targets...]', 'paths, path#export or project names')
    .option('--base <ref>', 'all that changed since the merge base with this ref')
    .option('--json', 'print JSON');
}

function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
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
