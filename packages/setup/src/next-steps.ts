import { binary, shellLine, taskRunner, type Workspace } from '@ctxgraph/workspace';

/**
 * What to do after `ctx init`, in commands that run as they are written.
 * @param task the runner and its arguments; none where `ctx` runs by itself.
 */
export function nextSteps(
  workspace: Workspace,
  task?: [runner: 'nx' | 'turbo', ...string[]],
  isIndexed = false,
): string {
  const index = shellLine([...binary(workspace, 'ctx'), 'index']);
  const update = task ? shellLine([...taskRunner(workspace, task[0]), ...task.slice(1)]) : index;
  if (isIndexed)
    return `Commit these files. In CI, run "${update}" and commit the result, or fail on stale documents with "${index} --check".`;
  return `Run "${update}" to bring the documents up to date, and commit them.\nIn CI, either do the same, or fail on stale ones with "${index} --check".`;
}
