import { dirname, resolve } from 'node:path';
import { AGENTS, Instructions, loadingText } from '@ctxgraph/agents';
import {
  didYouMean,
  exists,
  foldersOf,
  InputError,
  leavesWorkspace,
  readWorkspace,
  realPathOf,
  statAt,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import { JSON_OPTION, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { say } from '../terminal';

interface Options extends Common {
  json?: boolean;
  print?: boolean;
}

export default {
  description: 'show which instruction files each agent loads in a folder',
  example: 'ctx report packages/billing',
  arguments: [new Argument('[folder]', 'default: the current one')],
  options: [new Option('--print', 'also print the text that each agent gets'), JSON_OPTION],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, json, print = false }: Options,
  [given = '.']: string[],
): Promise<ExitCode> {
  const workspace = await readWorkspace(cwd);
  const place = [cwd, workspace.root].map((base) => resolve(base, given)).find(exists);
  if (place === undefined)
    throw new InputError(
      `There is no folder "${given}".${didYouMean(given, foldersOf(workspace.files.paths))}`,
    );
  const folder = toWorkspacePath(
    workspace.root,
    realPathOf(statAt(place)?.isDirectory() ? place : dirname(place)),
  );
  if (leavesWorkspace(folder)) throw new InputError(`${given} is outside the workspace.`);

  const instructions = new Instructions(workspace);
  const reports = AGENTS.flatMap(({ name, title, loading }) =>
    loading ? { name, title, loading: loading(instructions, folder) } : [],
  );
  if (json) {
    const agents = reports.map(({ name, loading }) => ({ agent: name, ...loading }));
    const withoutText = (key: string, value: unknown): unknown =>
      key === 'text' && !print ? undefined : value;
    console.log(JSON.stringify({ version: 1, folder, agents }, withoutText, 2));
  } else say(reports.map(({ title, loading }) => loadingText(title, loading, print)).join('\n\n'));
  return EXIT.fine;
}
