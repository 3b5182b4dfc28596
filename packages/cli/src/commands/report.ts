import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Instructions, loadingText } from '@ctxgraph/ask';
import { InputError, leavesWorkspace, readWorkspace, toWorkspacePath } from '@ctxgraph/workspace';
import { EXIT, type ExitCode } from '../exit-codes';
import type { Common } from '../main';

interface Options extends Common {
  json?: boolean;
  print?: boolean;
}

export async function run(
  { cwd, json, print = false }: Options,
  [given = '.']: string[],
): Promise<ExitCode> {
  const workspace = await readWorkspace(cwd);
  const place = [cwd, workspace.root].map((base) => resolve(base, given)).find(existsSync);
  if (place === undefined) throw new InputError(`There is no folder "${given}".`);
  const folder = toWorkspacePath(
    workspace.root,
    realpathSync(statSync(place).isDirectory() ? place : dirname(place)),
  );
  if (leavesWorkspace(folder)) throw new InputError(`${given} is outside the workspace.`);

  const instructions = new Instructions(workspace);
  const agents = [
    instructions.codex(folder),
    instructions.claude(folder),
    instructions.gemini(folder),
  ];
  if (json) {
    const withoutText = (key: string, value: unknown): unknown =>
      key === 'text' && !print ? undefined : value;
    console.log(JSON.stringify({ version: 1, folder, agents }, withoutText, 2));
  } else console.log(agents.map((loading) => loadingText(loading, print)).join('\n\n'));
  return EXIT.fine;
}
