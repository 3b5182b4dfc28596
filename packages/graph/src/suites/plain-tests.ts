/** Tests that need no runner: scripts with assertions, which a `test` script runs. */

import type { DeclaredProject } from '@ctxgraph/model';
import { ASSERTIONS } from '../join/plugins';
import { realImports, type Codebase } from './codebase';
import { launchesOf } from './launches';
import { NamedFiles } from './named-files';

const TEST_SCRIPT = /^tests?([:-]|$)/;

/** Changes the kind of those files in place. */
export function markPlainTests(
  codebase: Codebase<DeclaredProject>,
  isOverruled: (path: string) => boolean,
): void {
  const { projects, files, modules, resolver } = codebase;
  const hasRootProject = projects.some(({ root }) => root === '.');
  const scripts = [
    ...projects.flatMap(({ root, targets }) =>
      Object.keys(targets)
        .filter((name) => TEST_SCRIPT.test(name) && launchesOf(root, targets, [name]).length === 0)
        .map((name) => ({ folder: root, name })),
    ),
    ...(hasRootProject || !resolver.packages.at('.') ? [] : [{ folder: '.', name: 'test' }]),
  ];
  const named = new NamedFiles(codebase, (name) => TEST_SCRIPT.test(name)).inScripts(scripts);
  const asserting = [...named.files].filter(
    (file) =>
      (file.kind === 'source' || file.kind === 'support') &&
      !file.inert &&
      !isOverruled(file.path) &&
      modules.get(file.path)?.hasEffects === true &&
      realImports(codebase, file).some((name) => ASSERTIONS.test(name)),
  );
  if (asserting.length === 0) return;
  // A program may assert too, and be run as a check. Other code imports it, or it is a command.
  const imported = new Set(
    [...files.values()].flatMap(({ imports }) => imports.map((e) => e.file)),
  );
  const commands = codebase.entrances.filter(({ kind }) => kind === 'command');
  for (const file of asserting)
    if (!imported.has(file.path) && !commands.some((command) => command.file === file.path))
      file.kind = 'test';
}
