import type { Suite } from '@ctxgraph/graph';
import { pathArgument, shellLine } from '@ctxgraph/workspace';

export interface Invocation {
  /** A workspace path. */
  cwd: string;
  env?: Record<string, string>;
  args: string[];
  /** The place of an argument that may list several projects, with commas. */
  listAt?: number;
  /** What must succeed first, such as a build. */
  before?: Invocation[];
}

/** A line of a document. */
export interface Command {
  label: string;
  /** What is named after the label: projects, or a suite as one project speaks of it. */
  about?: { projects: string[] } | { suite: Suite; from: string };
  command: string;
}

/** For a POSIX shell at the workspace root. */
export function printed({ cwd, env = {}, args, before = [] }: Invocation): string {
  const line = [
    ...Object.entries(env).map(([name, value]) => `${name}=${shellLine([value])}`),
    shellLine(args),
  ].join(' ');
  return [
    ...before.map(printed),
    cwd === '.' ? line : `(cd ${shellLine([pathArgument(cwd)])} && ${line})`,
  ].join(' && ');
}
