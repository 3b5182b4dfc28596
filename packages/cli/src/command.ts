/** What each file in `commands/` exports, and the options that several share. */

import { InputError } from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import type { ExitCode } from './exit-codes';

export interface Common {
  cwd: string;
}

export interface Subcommand<Options = never> {
  description: string;
  example: string;
  arguments?: Argument[];
  options?: Option[];
  run: (options: Options, args: string[]) => Promise<ExitCode>;
}

export const JSON_OPTION = new Option('--json', 'print JSON');
export const DRY_RUN = new Option('--dry-run', 'write nothing; list what would change');

/** The commands that ask about a change. */
export interface Asking extends Common {
  base?: string;
  json?: boolean;
}

export const TARGETS = new Argument('[targets...]', 'paths, path#export or project names');
export const BASE = new Option(
  '--base <ref>',
  'all that changed since the merge base with this ref',
);

/** For a command with several actions: refuses an option that this action would ignore. */
export function checkOptions(
  action: string,
  given: object,
  applies: Record<string, boolean>,
): void {
  const stray = Object.keys(applies).find((name) => name in given && !applies[name]);
  if (stray !== undefined) throw new InputError(`"ctx ${action}" has no option --${stray}.`);
}

/** For an option that can be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
