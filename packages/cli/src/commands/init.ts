import { documentedRoots } from '@ctxgraph/documents';
import { askNx, findNx, projectRootsOf } from '@ctxgraph/graph';
import { wireNx } from '@ctxgraph/nx';
import {
  Edits,
  InitRecord,
  keepFormatted,
  nextSteps,
  wireAgents,
  WIRED_AGENTS,
  wireGit,
  wireGitHook,
  wirePublishing,
  writeEdits,
} from '@ctxgraph/setup';
import { wireTurbo } from '@ctxgraph/turbo';
import { hasPackages, InputError, readWorkspace, type Workspace } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { DRY_RUN, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { say } from '../terminal';

interface Options extends Common {
  dryRun?: boolean;
  futureFlags?: boolean;
  agents?: string | true;
  rootOnly?: boolean;
  gitHook?: boolean;
  gitignore?: boolean;
}

export default {
  description: 'set up the agents-md target in Nx or Turborepo',
  example: 'ctx init --dry-run',
  options: [
    DRY_RUN,
    new Option(
      '--future-flags',
      'in Turborepo, set a repository-wide flag instead of a script per package',
    ),
    new Option(
      '--agents [names]',
      `also register the hook and MCP server with: ${WIRED_AGENTS.join()}; by default, those in use`,
    ),
    new Option('--root-only', "with --agents, write no settings into the projects' folders"),
    new Option('--git-hook', 'also regenerate and stage the documents before each commit'),
    new Option('--gitignore', 'keep the indexes out of git; they are then made on demand'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(options: Options): Promise<ExitCode> {
  if (options.rootOnly && options.agents === undefined)
    throw new InputError('--root-only is about the settings of agents. Add --agents.');
  const workspace = await readWorkspace(options.cwd);
  const edits = new Edits(workspace.root);
  await wireRunner(edits, workspace, options);
  if (options.agents !== undefined)
    wireAgents(
      edits,
      workspace,
      options.agents === true ? [] : options.agents.split(',').map((name) => name.trim()),
      options.rootOnly,
    );

  // After the agents, whose settings it keeps out too.
  wirePublishing(edits, workspace);
  if (options.gitHook) await wireGitHook(edits, workspace);

  new InitRecord(edits).update();
  await keepFormatted(edits);
  for (const line of writeEdits(edits, options.dryRun ?? false)) say(line);
  for (const note of edits.notes) say(`\n${note}`);
  return EXIT.fine;
}

async function wireRunner(
  edits: Edits,
  workspace: Workspace,
  { futureFlags = false, gitignore }: Options,
): Promise<void> {
  const { root, tooling } = workspace;
  if (futureFlags && (tooling.nxJson || !tooling.turboTasks)) {
    throw new InputError('--future-flags is for Turborepo, which this workspace does not use.');
  }
  if (tooling.nxJson) {
    wireNx(edits, workspace, findNx(root) ? await askNx(root) : undefined, {
      ignoresIndexes: gitignore,
    });
    return;
  }
  if (tooling.turboTasks) wireTurbo(edits, workspace, futureFlags);
  else {
    const keys = ['scripts', 'agents-md'];
    if (hasPackages(workspace))
      edits.soThat('the script "agents-md" updates the documents', () => {
        edits.set('package.json', keys, edits.value('package.json', keys) ?? 'ctx index');
      });
    if (workspace.manifest?.dependencies.has('turbo'))
      edits.notes.push(
        'Turborepo is not set up, since there is no turbo.json at the root. Run the script "agents-md" instead.',
      );
    edits.notes.push(nextSteps(workspace));
  }
  wireGit(edits, workspace, documentedRoots(workspace, projectRootsOf(workspace)), gitignore);
}
