import { execFileSync } from 'node:child_process';
import { asObject, InputError, messageOf } from '@ctxgraph/graph';

/** Runs git without a shell. @throws {InputError} with what git said. */
export function git(root: string, ...args: string[]): Buffer {
  try {
    return execFileSync('git', args, { cwd: root, maxBuffer: Infinity, stdio: 'pipe' });
  } catch (error) {
    const said = String((asObject(error).stderr as Buffer | undefined) ?? '').trim();
    throw new InputError(said || messageOf(error));
  }
}

/** For questions to which a failure is an answer, such as whether a commit exists. */
export function tryGit(root: string, ...args: string[]): string | undefined {
  try {
    return git(root, ...args)
      .toString()
      .trim();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function fields(output: Buffer | string): string[] {
  return output.toString().split('\0').filter(Boolean);
}
