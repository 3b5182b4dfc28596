import { resolve } from 'node:path';
import { diagnose, doctorTable, doctorText, type Diagnosis } from '@ctxgraph/check';
import { InputError } from '@ctxgraph/workspace';
import { Argument } from 'commander';
import { FINDINGS } from '../colours';
import { JSON_OPTION, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphWithAllWarnings } from '../load-graph';
import { say } from '../terminal';

interface Options extends Common {
  json?: boolean;
}

export default {
  description: 'say what the repository still lacks for coding agents, and how to mend it',
  example: 'ctx doctor',
  arguments: [new Argument('[folders...]', 'several give one row each; default: the current one')],
  options: [JSON_OPTION],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, json }: Options, folders: string[]): Promise<ExitCode> {
  const checksOf = async (folder: string): Promise<Diagnosis[]> =>
    diagnose(await loadGraphWithAllWarnings(resolve(cwd, folder), false));
  if (folders.length <= 1) {
    const checks = await checksOf(folders[0] ?? '.');
    say(json ? JSON.stringify({ version: 1, checks }, null, 2) : doctorText(checks), FINDINGS);
    return EXIT.fine;
  }
  const repositories: Parameters<typeof doctorTable>[0] = [];
  for (const folder of folders) {
    try {
      repositories.push({ folder, checks: await checksOf(folder) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      repositories.push({ folder, error: error.message });
    }
  }
  say(json ? JSON.stringify({ version: 1, repositories }, null, 2) : doctorTable(repositories));
  return repositories.some((row) => 'error' in row) ? EXIT.usage : EXIT.fine;
}
