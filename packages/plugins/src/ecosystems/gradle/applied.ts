/** The plugins, scripts and paths that a Gradle build script brings in. */

import { closure, nameOf, type Files } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import type { GradleStatement } from './script';

/** The plugins that are written as scripts in some builds, by id. */
export function scriptPlugins(files: Files, builds: string[]): Map<string, string> {
  return new Map(
    builds
      .flatMap((folder) => files.below(folder))
      .filter((path) => /\/src\/main\/(kotlin|groovy)\/.*\.gradle(\.kts)?$/.test(path))
      .map((path) => [nameOf(path).replace(/\.gradle(\.kts)?$/, ''), path]),
  );
}

/** @param aliases the plugins of the version catalog, by their accessors. */
export function pluginsIn(statements: GradleStatement[], aliases: Map<string, string>): string[] {
  return statements.flatMap(({ text, within }) => {
    if (/\bapply\W+false\b/.test(text)) return [];
    if (within.at(-1) !== 'plugins' && !/^apply\W+plugin\b/.test(text)) return [];
    const alias = /\blibs\.(plugins\.[\w.]+?)(?:\.get\b|[^\w.]|$)/.exec(text)?.[1];
    if (alias !== undefined) return aliases.get(alias) ?? alias;
    return /["'`]([\w.-]+)["'`]/.exec(text)?.[1] ?? text;
  });
}

/** A project's statements, and then those of the scripts that it applies at any depth. */
export function withApplied(
  own: GradleStatement[],
  scriptsIn: (statements: GradleStatement[]) => string[],
  statementsOf: (path: string) => GradleStatement[],
): GradleStatement[] {
  const scripts = [...closure(scriptsIn(own), (path) => scriptsIn(statementsOf(path)))];
  return [...own, ...scripts.flatMap(statementsOf)];
}

/** What the strings of a statement would be as paths, from the workspace root. */
export function pathsIn({ text }: GradleStatement, root: string, home: string): string[] {
  return [
    ...text.matchAll(
      /(\b(?:rootProject|rootDir|settingsDirectory)[\w.]*\s*[(,]\s*)?["'](?:\$\{?([\w.]+)\}?\/)?([^"'$:\s]+)["']/g,
    ),
  ].flatMap(([, fromRoot, variable, given = '']) => {
    if (fromRoot !== undefined || /^(project\.)?root(Dir|Project)/.test(variable ?? ''))
      return pathFrom(home, given);
    const isOwn = variable === undefined || /^(project\.)?projectDir/.test(variable);
    return isOwn && !given.includes('*') ? pathFrom(root, given) : [];
  });
}
