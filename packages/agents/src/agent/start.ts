/**
 * The one way in which every agent's settings start ctx: through a committed file that needs only
 * Node, and works under any package manager, and in a worktree that has no install.
 */

import { hash } from 'node:crypto';

/** How to start our MCP server. */
export interface Server {
  command: string;
  args: string[];
}

/** Without an extension, so that no linter, formatter or graph takes it for the workspace's code. */
export const STARTER = '.agents/start-ctx';

/**
 * Looks for the starter above the folder in which the agent began, for settings that have no way to
 * name the workspace's root. It holds nothing that a shell expands.
 */
export const FINDER = [
  'let folder = process.env.CLAUDE_PROJECT_DIR || process.cwd()',
  `while (!fs.existsSync(folder + '/${STARTER}') && folder !== path.dirname(folder)) folder = path.dirname(folder)`,
  `require(folder + '/${STARTER}')`,
].join('; ');

/** The server, for an agent that may start it in any folder of the workspace. */
export const SERVER: Server = { command: 'node', args: ['-e', FINDER, 'ctx', 'mcp'] };

/** @param root the workspace's root, as the agent can name it. */
export function serverAt(root: string): Server {
  return { command: 'node', args: [starterIn(root), 'mcp'] };
}

/** @param root the workspace's root, as the agent's shell can name it. */
export function hookCommand(agent: string, root = '.'): string {
  const starter = starterIn(root);
  return `node ${starter.includes('$') ? `"${starter}"` : starter} hook --agent ${agent}`;
}

function starterIn(root: string): string {
  return root === '.' ? STARTER : `${root}/${STARTER}`;
}

/** The hook's command in a settings file, as any release or a person writes it. */
export const HOOK_CALL = /\bctx(\.js)?\\?"? hook\b/;

/** The hook's commands in the first release. */
export const FORMER_HOOKS = [
  '"$CLAUDE_PROJECT_DIR"/node_modules/.bin/ctx hook',
  'cd "$CLAUDE_PROJECT_DIR" && yarn ctx hook',
];

/** The digests of the starters of earlier releases, without white space and with an empty name. */
const FORMER_STARTERS = ['1bf1fce5d44e00823952acf75dc5ca82baa6e80b'];

/** Whether a text is a starter of any release that nobody has edited, but for its white space. */
export function isStarterText(text: string): boolean {
  const digest = (each: string): string =>
    hash('sha1', each.replace(/^const name = ".*";/m, 'const name = "";').replace(/\s/g, ''));
  return [digest(starterText('')), ...FORMER_STARTERS].includes(digest(text));
}

/** @param name under which ctx is installed. */
export function starterText(name: string): string {
  return `// Starts the workspace's ctx for coding agents. "ctx init --agents" writes this file.
// Node runs it as CommonJS or as an ES module, depending on the "type" in package.json.
const self = typeof __filename === 'string' ? __filename : process.argv[1];
const load = process.getBuiltinModule('node:module').createRequire(self);
const { execFileSync, spawnSync } = load('node:child_process');
const { existsSync, realpathSync } = load('node:fs');
const { dirname, join, resolve } = load('node:path');
const { pathToFileURL } = load('node:url');

const name = ${JSON.stringify(name)};
const args = process.argv.slice(2);
const own = dirname(dirname(self));

function startIn(root) {
  const [pnp, loader] = ['.pnp.cjs', '.pnp.loader.mjs'].map((file) => join(root, file));
  if (existsSync(pnp)) {
    const bin = join(load(pnp).resolveToUnqualified(name, root + '/'), 'dist/ctx.js');
    const flags = ['--no-warnings', '--require', pnp, '--experimental-loader', pathToFileURL(loader).href];
    process.exit(spawnSync(process.execPath, [...flags, bin, ...args], { stdio: 'inherit' }).status ?? 1);
  }
  const bin = [name + '/dist/ctx.js', '.bin/ctx'].map((file) => join(root, 'node_modules', file)).find(existsSync);
  if (bin) import(pathToFileURL(realpathSync(bin)).href);
  return Boolean(bin);
}

// A worktree without an install borrows that of the main one.
function inMainWorktree() {
  const ask = (what) => execFileSync('git', ['rev-parse', what], { cwd: own, encoding: 'utf8' }).trim();
  const isRepository = spawnSync('git', ['rev-parse'], { cwd: own }).status === 0;
  return isRepository ? resolve(own, ask('--git-common-dir'), '..', ask('--show-prefix')) : own;
}

// A repository without packages uses the one that is installed globally.
function startOnPath() {
  if (existsSync(join(own, 'package.json'))) return false;
  const { status, error } = spawnSync('ctx', args, { stdio: 'inherit', shell: process.platform === 'win32' });
  if (!error) process.exitCode = status ?? 1;
  return !error;
}

process.execArgv = [];
if (!startIn(own) && !startIn(inMainWorktree()) && !startOnPath() && args[0] !== 'hook') {
  console.error('ctx is not installed in ' + own + '. Install the dependencies first.');
  process.exitCode = 2;
}
`;
}
