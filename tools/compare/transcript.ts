/** All that one build of `ctx` says about a checkout: cold, warm, and after each kind of edit. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { at, isDocument, readWorkspace } from '@ctxgraph/workspace';
// ctx-ignore cross-package-import: the command has no entry to import.
import type { FileJson, GraphJson } from '../../packages/cli/src/json-shapes';
import { isScript } from '../product';

/** Outputs by the name of their step, in order. */
export type Transcript = Map<string, string>;

/**
 * @param root a copy of the checkout, which is edited.
 * @param asked how many files the questions are about.
 */
export async function transcriptOf(ctx: string, root: string, asked: number): Promise<Transcript> {
  const transcript: Transcript = new Map();
  let stage = 'cold';
  const run = async (args: string[], input = '', about = ''): Promise<string> => {
    const child = spawn(process.execPath, [ctx, ...args], { cwd: root });
    child.stdin.end(input);
    const [out, err] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    const output = `${out}${err}exit ${String(child.exitCode)}\n`.replaceAll(root, '<root>');
    transcript.set(`${stage}: ctx ${[...args, about].join(' ').trim()}`, output);
    return out;
  };
  const hook = (path: string): Promise<string> => {
    const event = { hook_event_name: 'PostToolUse', tool_name: 'Edit', cwd: root };
    return run(['hook'], JSON.stringify({ ...event, tool_input: { file_path: path } }), path);
  };
  const index = async (): Promise<void> => {
    await run(['index']);
    const { files } = await readWorkspace(root);
    for (const path of files.paths.filter((each) => isDocument(each) && files.has(each)))
      transcript.set(`${stage}: ${path}`, files.read(path));
  };

  rmSync(join(root, '.ctx'), { recursive: true, force: true });
  await index();
  stage = 'warm';
  const { files } = JSON.parse(await run(['graph', '--json'])) as GraphJson;
  await run(['check']);
  await run(['hook'], JSON.stringify({ hook_event_name: 'SessionStart', cwd: root }));
  const busiest = mostUsed(files);
  for (const path of new Set([...busiest, ...spread(files, asked)])) {
    await run(['impact', path]);
    await run(['impact', path, '--json']);
    await run(['tests', path, '--json']);
    await hook(path);
  }
  if (busiest.length < 2) return transcript;

  const [target, other] = [at(busiest, 0), at(busiest, 1)];
  for (const [name, edit] of Object.entries(editsOf(root, target, other))) {
    stage = name;
    edit();
    await hook(target);
    await run(['impact', '--base', 'HEAD']);
    await run(['tests', '--base', 'HEAD', '--json']);
    await index();
  }
  await run(['graph', '--json']);
  return transcript;
}

function editsOf(root: string, target: string, other: string): Record<string, () => void> {
  const path = join(root, target);
  const specifier = `./${posix.relative(posix.dirname(target), other)}`;
  return {
    'export added': () => {
      appendFileSync(path, '\nexport const addedByTheComparison = 1;\n');
    },
    'import added': () => {
      appendFileSync(path, `\nimport ${JSON.stringify(specifier)};\n`);
    },
    'export removed': () => {
      writeFileSync(path, readFileSync(path, 'utf8').replace(/^export (?!default|[{*])/m, ''));
    },
    'file removed': () => {
      rmSync(path);
    },
  };
}

/** The two scripts whose exports are used most, which make for the longest answers. */
function mostUsed(files: FileJson[]): string[] {
  const uses = new Map<string, number>();
  for (const { file } of files.flatMap((each) => each.uses))
    if (isScript(file)) uses.set(file, (uses.get(file) ?? 0) + 1);
  return [...uses]
    .sort(([, a], [, b]) => b - a)
    .slice(0, 2)
    .map(([path]) => path);
}

/** Files of any kind, at even distances. */
function spread(files: FileJson[], count: number): string[] {
  const step = Math.max(1, Math.floor(files.length / count));
  return files.filter((_, index) => index % step === step >> 1).map(({ path }) => path);
}
