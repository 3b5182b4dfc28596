import type { Target } from '@ctxgraph/model';
import { asObject, asString, joinPath, type Manifest } from '@ctxgraph/workspace';

/** Reads targets in Nx's shape, from a `project.json` or from Nx's own graph. */
export function nxTargets(
  targets: unknown,
  root: string,
  manifest: Manifest | undefined,
): Record<string, Target> {
  const result: Record<string, Target> = {};
  for (const [name, value] of Object.entries(asObject(targets))) {
    const target = asObject(value);
    const options = asObject(target.options);
    const executor = asString(target.executor);
    const command = asString(target.command ?? options.command);
    if (executor === 'nx:run-script') {
      const script = manifest?.scripts[asString(options.script) ?? name];
      result[name] = { command: script, cwd: root, inNx: true };
    } else if (command !== undefined) {
      const cwd = joinPath((asString(options.cwd) ?? '.').replace('{projectRoot}', root));
      result[name] = { command, cwd, inNx: true };
    } else if (executor !== undefined) {
      result[name] = {
        executor,
        options,
        configurations: Object.values(asObject(target.configurations)).map(asObject),
        inNx: true,
      };
    }
    // Anything else only adds settings to a target that is defined elsewhere.
  }
  return result;
}
