/**
 * The one way in which every agent's settings start ctx. It needs only Node, and works from any
 * folder, under any package manager, and in a worktree that has no install.
 */

import type { Server } from './agent';

/** Without an ending, so that no linter, formatter or graph takes it for the workspace's code. */
export const STARTER = '.agents/start-ctx';

/** Finds the starter above the folder in which the agent began. It holds nothing that a shell expands. */
const FINDER = `d=process.env.CLAUDE_PROJECT_DIR||process.cwd();for(;;d=path.dirname(d)){f=path.join(d,'${STARTER}');if(fs.existsSync(f)){require(f);break}if(d==path.dirname(d))break}`;

export const SERVER: Server = { command: 'node', args: ['-e', FINDER, 'ctx', 'mcp'] };

export function hookCommand(agent: string): string {
  return `node -e "${FINDER}" ctx hook --agent ${agent}`;
}

/** The hook's commands in the first release. */
export const FORMER_HOOKS = [
  '"$CLAUDE_PROJECT_DIR"/node_modules/.bin/ctx hook',
  'cd "$CLAUDE_PROJECT_DIR" && yarn ctx hook',
];

/**
 * Whether a text is a starter that nobody has edited, but for its white space. When the starter's
 * text changes, the released one must still pass here, or it would never be renewed or removed.
 */
export function isStarterText(text: string): boolean {
  const name = /^const name = "(.*)";/m.exec(text)?.[1];
  const bare = (each: string): string => each.replace(/\s/g, '');
  return name !== undefined && bare(text) === bare(starterText(name));
}

/** @param name under which ctx is installed. */
export function starterText(name: string): string {
  return `// Starts the workspace's ctx for coding agents. "ctx init --agents" writes this file.
const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, realpathSync } = require('node:fs');
const { dirname, join, resolve } = require('node:path');
const { pathToFileURL } = require('node:url');

const name = ${JSON.stringify(name)};
const args = process.argv.slice(2);
const own = dirname(__dirname);

function startIn(root) {
  const [pnp, loader] = ['.pnp.cjs', '.pnp.loader.mjs'].map((file) => join(root, file));
  if (existsSync(pnp)) {
    const bin = join(require(pnp).resolveToUnqualified(name, root + '/'), 'dist/ctx.js');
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
