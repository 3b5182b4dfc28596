import { ignoredKeys, promote, stackStatuses, statusText, syncStacks } from '@ctxgraph/team';
import { changesMade, InputError, LOCK_FILE, readWorkspace } from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import { checkOptions, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { complain, say, warn } from '../terminal';

interface Options extends Common {
  locked?: boolean;
  json?: boolean;
  to?: string;
}

export default {
  description: 'share rules and skills between repositories, and send improvements back',
  example: 'ctx stack promote .agents/stacks/core/testing.agents.md',
  arguments: [
    new Argument('<action>').choices(['sync', 'status', 'promote']),
    new Argument('[files...]', 'what to promote'),
  ],
  options: [
    new Option('--locked', 'sync: take the commits that ctx.lock.json pins'),
    new Option('--json', 'status: print JSON'),
    new Option('--to <stack>', 'promote: the stack for a new file'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(options: Options, [action = '', ...files]: string[]): Promise<ExitCode> {
  checkOptions(`stack ${action}`, options, {
    locked: action === 'sync',
    json: action === 'status',
    to: action === 'promote',
  });
  if ((action === 'promote') !== files.length > 0)
    throw new InputError(
      action === 'promote' ? 'Name the files to promote.' : `"ctx stack ${action}" takes no files.`,
    );
  const workspace = await readWorkspace(options.cwd);

  if (action === 'status') {
    const warnings = ignoredKeys(workspace.config);
    const stacks = stackStatuses(workspace, warnings);
    warn(warnings);
    say(options.json ? JSON.stringify({ version: 1, stacks }, null, 2) : statusText(stacks));
    return EXIT.fine;
  }
  if (action === 'promote') {
    const { lines, warnings, failures } = promote(workspace, options.cwd, files, options.to);
    for (const line of lines) say(line);
    warn(warnings);
    return reportFailures(failures);
  }

  const { lines, warnings, failures, conflicts } = syncStacks(workspace, options.locked ?? false);
  for (const line of lines) say(line);
  warn(warnings);
  const exitCode = reportFailures(failures);
  if (conflicts.length > 0) complain(`Resolve the conflict in ${conflicts.join(', ')}.`);
  else if (failures.length === 0 && !lines.every((line) => /: at \w+, no file changed$/.test(line)))
    say(`Run "ctx index", and commit the result with ${LOCK_FILE}.`);
  return exitCode === EXIT.fine && conflicts.length > 0 ? EXIT.attention : exitCode;
}

/** The exit code for bad input promises that nothing was written or pushed. */
function reportFailures(failures: string[]): ExitCode {
  for (const failure of failures) complain(`error: ${failure}`);
  if (failures.length === 0) return EXIT.fine;
  return changesMade().length > 0 ? EXIT.attention : EXIT.usage;
}
