/** The targets that Nx's own plugins infer, for a clone in which they are not installed. */

import type { Target } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asStrings,
  globMatcher,
  joinPath,
  type Workspace,
} from '@ctxgraph/workspace';
import { CONVENTIONS } from '../join/plugins';

export function inferredTargets(
  { files, tooling }: Workspace,
  root: string,
): Record<string, Target> {
  const targets: Record<string, Target> = {};
  // The plugins treat the workspace root specially, each in its own way.
  if (root === '.') return targets;
  for (const entry of asArray(tooling.nxJson?.plugins)) {
    const { plugin, options, include = '**', exclude } = asObject(entry);
    const inference = CONVENTIONS.flatMap(({ nxPlugin }) => nxPlugin ?? []).find(
      (each) => each.plugin === (plugin ?? entry),
    );
    if (!inference) continue;
    const applies = globMatcher([...asStrings(include), ...asStrings(exclude).map((g) => `!${g}`)]);
    const isConfigured = files
      .namesIn(root)
      .filter((name) => inference.file.test(name))
      .map((name) => joinPath(root, name))
      .some((path) => applies(path) && (inference.holds?.test(files.read(path)) ?? true));
    const name = inference.name(asObject(options));
    if (isConfigured && name) targets[name] = { command: inference.command, cwd: root, inNx: true };
  }
  return targets;
}
