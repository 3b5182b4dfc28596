/** What a Gradle settings file includes, and when. */

import { joinPath } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import type { GradleStatement } from './script';

const LITERAL = /"([^"$]*)"|'([^']*)'/g;

/** Each project's folder, by its path in the build; the root's is `:`. */
export function rootsIn(home: string, settings: GradleStatement[]): Map<string, string> {
  const roots = new Map([[':', home]]);
  for (const { text } of settings) {
    const [first, ...rest] = [...text.matchAll(LITERAL)].map(
      ([, double, single]) => double ?? single ?? '',
    );
    if (first === undefined) continue;
    if (isPlainInclude(text))
      for (const name of [first, ...rest].map(absolute))
        roots.set(name, joinPath(home, name.slice(1).replaceAll(':', '/')));
    const [name, root] = [absolute(first), roots.get(absolute(first))];
    const folder = /\.projectDir\s*=.*["'](?:\$\{?(?:root|settings)Dir\}?\/)?([^"'$]+)["']/.exec(
      text,
    )?.[1];
    if (folder !== undefined && root !== undefined) roots.set(name, pathFrom(home, folder));
    if (/^project\b.*\)\.name\s*=/.test(text) && root !== undefined && rest[0] !== undefined) {
      roots.delete(name);
      roots.set(name.replace(/[^:]*$/, rest[0]), root);
    }
  }
  return roots;
}

export function absolute(name: string): string {
  return name.replace(/^:*/, ':');
}

export function isPlainInclude(text: string): boolean {
  return /^include[\s(),]*$/.test(text.replace(LITERAL, ''));
}

/** A test of a property, which `-P` sets. */
const SWITCH = /^if \(\s*(?:(\w+)\.toBoolean\(\)|(?:\w+\.)?hasProperty\(["']([\w.]+)["']\))\s*\)$/;

/** The flags that switch on the project in a folder, and whether that is all that its `include` waits for. */
export function conditionOf(
  settings: GradleStatement[],
  root: string,
  home: string,
): { flags: string[]; isDecided: boolean } {
  const including = settings.find(
    (statement) =>
      root !== home &&
      statement.within.length > 0 &&
      [...rootsIn(home, [statement]).values()].includes(root),
  );
  const properties = (including?.within ?? [])
    .filter((head) => /^(if|else)\b/.test(head))
    .map((head) => SWITCH.exec(head.replace(/^if\(/, 'if ('))?.slice(1).find(Boolean));
  return {
    flags: properties.flatMap((name) => (name === undefined ? [] : `-P${name}=true`)),
    isDecided: !properties.includes(undefined),
  };
}
