/** The tools that version and publish a workspace's packages, where a config or a command shows one. */

import { asArray, asObject, binary, type Workspace } from '@ctxgraph/workspace';
import { rootScripts, script } from '../invocations/invoke';

interface ReleaseTool {
  name: string;
  /** Files at the root that only this tool reads. */
  configs?: RegExp;
  /** Matches a root script or a release workflow that releases with it. */
  call?: RegExp;
  isConfigured?: (workspace: Workspace) => boolean;
  /** The command with which a contributor records a change. */
  command?: (workspace: Workspace) => string[] | undefined;
}

const TOOLS: ReleaseTool[] = [
  {
    name: 'Changesets',
    call: /\bchangeset (version|publish)\b|\bchangesets\/action@/,
    // The folder is often left behind when the tool is removed.
    isConfigured: (workspace) =>
      workspace.files.has('.changeset/config.json') && addChangeset(workspace) !== undefined,
    command: addChangeset,
  },
  {
    name: 'release-please',
    configs: /^\.?release-please-(config|manifest)\.json$/,
    call: /\/release-please-action@/,
  },
  {
    name: 'semantic-release',
    configs: /^\.releaserc(\.\w+)?$/,
    call: /(?<![\w@/-])(multi-)?semantic-release(?![\w/-])|\/semantic-release-action@/,
    // Other tools read `release.config.js` too.
    isConfigured: ({ files, manifest }) =>
      manifest?.dependencies.has('semantic-release') === true &&
      (manifest.json.release !== undefined ||
        files.namesIn('.').some((name) => name.startsWith('release.config.'))),
  },
  {
    name: 'Nx release',
    call: /\bnx release(?![\w:-])/,
    isConfigured: ({ tooling }) => tooling.nxJson?.release !== undefined,
  },
  {
    name: 'Lerna',
    call: /\blerna (publish|version)\b/,
    // Many workspaces use Lerna only to run tasks.
    isConfigured({ files }) {
      const { publish, version } = asObject(files.readJson('lerna.json')?.command);
      return (publish ?? version) !== undefined;
    },
  },
  {
    name: 'release-it',
    configs: /^\.release-it\.\w+$/,
    call: /(?<![\w@/-])release-it(?![\w/-])/,
    isConfigured: ({ manifest }) => manifest?.json['release-it'] !== undefined,
  },
  {
    name: 'Beachball',
    configs: /^(beachball\.config\.\w+|\.beachballrc(\.\w+)?)$/,
    call: /\bbeachball (publish|change|bump)\b/,
    isConfigured: ({ manifest }) => manifest?.json.beachball !== undefined,
  },
  {
    name: 'Rush',
    isConfigured: ({ files }) =>
      asArray(files.readJson('rush.json')?.projects)
        .map(asObject)
        .some((project) => project.shouldPublish === true || 'versionPolicyName' in project),
  },
];

export function releaseToolsOf(
  workspace: Workspace,
): { name: string; command: string[] | undefined }[] {
  const names = workspace.files.namesIn('.');
  const commands = releaseCommands(workspace);
  return TOOLS.filter(
    ({ configs, call, isConfigured }) =>
      names.some((name) => configs?.test(name)) ||
      call?.test(commands) === true ||
      isConfigured?.(workspace),
  ).map(({ name, command }) => ({ name, command: command?.(workspace) }));
}

/** The root's scripts, and the GitHub workflows that are named for releasing, without their comments. */
function releaseCommands({ files, manifest }: Workspace): string {
  const workflows = files
    .below('.github/workflows')
    .filter((path) => /(release|publish)[^/]*\.ya?ml$/i.test(path) && files.isRegular(path))
    .map((path) => files.skim(path).replace(/#.*|^[ \t-]*name:.*/gm, ''));
  return [...Object.values(manifest?.scripts ?? {}), ...workflows].join('\n');
}

function addChangeset(workspace: Workspace): string[] | undefined {
  const [name] =
    Object.entries(rootScripts(workspace)).find(([, { command = '' }]) =>
      /^changeset( add)?$/.test(command.trim()),
    ) ?? [];
  if (name !== undefined) return script(workspace, undefined, name);
  return workspace.manifest?.dependencies.has('@changesets/cli')
    ? binary(workspace, 'changeset')
    : undefined;
}
