import { withPreload, type RunnerRequest } from '@ctxgraph/model';

/**
 * Gets the recorder into a runner that takes `--require`. By the variable, it loads before the
 * user's own setup; by the argument, also where a script sets that variable.
 */
export function requiring(start: string, recorder: string): RunnerRequest {
  return {
    args: [`--require=${start}`],
    env: { NODE_OPTIONS: withPreload(process.env.NODE_OPTIONS, recorder) },
  };
}
