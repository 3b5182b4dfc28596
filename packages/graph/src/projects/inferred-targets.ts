/** The targets that Nx's own plugins infer, for a clone in which they are not installed. */

import {
  asArray,
  asObject,
  asString,
  asStrings,
  globMatcher,
  joinPath,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Target } from '../model';

interface Inference {
  /** The file in a project's root from which the plugin infers the target. */
  file: RegExp;
  /** Text which that file must hold. */
  holds?: RegExp;
  name: (options: JsonObject) => string | undefined;
  command: string;
}

const named =
  (option: string, fallback: string): Inference['name'] =>
  (options) =>
    asString(options[option]) ?? asString(asObject(options[option]).name) ?? fallback;

const VITEST: Inference = {
  file: /^vite(st)?\.config\.[cm]?[jt]s$/,
  holds: /\btest\s*:/,
  name: named('testTargetName', 'test'),
  command: 'vitest',
};

const PLUGINS: Record<string, Inference> = {
  '@nx/vitest': VITEST,
  '@nx/jest/plugin': {
    file: /^jest\.config\.[cm]?[jt]s$/,
    name: named('targetName', 'test'),
    command: 'jest',
  },
  '@nx/playwright/plugin': {
    file: /^playwright\.config\.[cm]?[jt]s$/,
    name: named('targetName', 'e2e'),
    command: 'playwright test',
  },
  '@nx/cypress/plugin': {
    file: /^cypress\.config\.[cm]?[jt]s$/,
    holds: /\be2e\s*:/,
    name: named('targetName', 'e2e'),
    command: 'cypress run',
  },
  '@nx/eslint/plugin': {
    file: /^(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?)$/,
    name: named('targetName', 'lint'),
    command: 'eslint .',
  },
  '@nx/js/typescript': {
    file: /^tsconfig\.json$/,
    name: ({ typecheck }) =>
      typecheck === false ? undefined : (asString(asObject(typecheck).targetName) ?? 'typecheck'),
    command: 'tsc --build',
  },
};

export function inferredTargets(
  { files, tooling }: Workspace,
  root: string,
): Record<string, Target> {
  const targets: Record<string, Target> = {};
  // The plugins treat the workspace root specially, each in its own way.
  if (root === '.') return targets;
  for (const entry of asArray(tooling.nxJson?.plugins)) {
    const { plugin, options, include = '**', exclude } = asObject(entry);
    const inference = PLUGINS[asString(plugin ?? entry) ?? ''];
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
