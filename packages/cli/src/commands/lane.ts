import { laneBrief, readLanes } from '@ctxgraph/ask';
import { scopesOf } from '@ctxgraph/knowledge';
import { addLanes, checkLanes, laneCheckText, removeLanes, suggestLanes } from '@ctxgraph/team';
import { findRoot, git, InputError } from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import { checkOptions, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph, loadGraphQuietly } from '../load-graph';
import { say, warn } from '../terminal';

interface Options extends Common {
  json?: boolean;
}

const NEEDS: Record<string, string> = {
  add: 'lanes, as in api=packages/api',
  suggest: 'the projects or folders of the work',
  remove: 'the lane',
};

export default {
  description: 'let agents work side by side in worktrees, each on its own files',
  example: "ctx lane add api=packages/api docs='docs/**'",
  arguments: [
    new Argument('<action>').choices(['add', 'suggest', 'list', 'check', 'remove']),
    new Argument('[arguments...]', 'add: NAME=TARGET[,TARGET]; suggest: targets; remove: names'),
  ],
  options: [new Option('--json', 'list, check: print JSON')],
  run,
} satisfies Subcommand<Options>;

async function run(options: Options, [action = '', ...args]: string[]): Promise<ExitCode> {
  const { cwd, json } = options;
  const needed = NEEDS[action];
  checkOptions(`lane ${action}`, options, { json: needed === undefined });
  if ((needed !== undefined) !== args.length > 0)
    throw new InputError(
      needed === undefined ? `"ctx lane ${action}" takes no arguments.` : `Name ${needed}.`,
    );
  const root = findRoot(cwd);

  if (action === 'suggest') say(await suggestLanes(await loadGraph(cwd), cwd, args));
  else if (action === 'add') {
    const graph = await loadGraph(cwd);
    const added = await addLanes(graph, cwd, args);
    const [scopes, lanes] = [await scopesOf(graph), readLanes(root)];
    if (git(root, 'status', '--porcelain').length > 0)
      warn([
        'The lanes start from the last commit, without the changes that are not committed here.',
      ]);
    say(added.map((lane) => laneBrief(graph, scopes, lane, lanes)).join('\n\n'));
  } else if (action === 'remove') {
    for await (const line of removeLanes(root, args)) say(line);
  } else if (action === 'list') {
    const lanes = readLanes(root).map(({ name, path, branch, targets }) => ({
      name,
      path,
      branch,
      targets,
    }));
    const text = lanes
      .map(
        ({ name, path, branch, targets }) =>
          `${name}: ${targets.join(', ')}; on ${branch} in ${path}`,
      )
      .join('\n');
    say(json ? JSON.stringify({ version: 1, lanes }, null, 2) : text || 'There are no lanes.');
  } else {
    const checked = await checkLanes(readLanes(root), loadGraphQuietly);
    say(json ? JSON.stringify(checked, null, 2) : laneCheckText(checked));
    if (checked.strays.length + checked.clashes.length + checked.missing.length > 0)
      return EXIT.attention;
  }
  return EXIT.fine;
}
