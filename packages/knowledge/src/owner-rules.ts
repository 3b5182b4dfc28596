/** The lines of `CODEOWNERS`, as GitHub reads them and as GitLab does. */

import { memo } from '@ctxgraph/workspace';
import { githubPattern, gitlabPattern } from './owner-patterns';

/** The owners of a path from the top of the repository. */
type OwnersOf = (path: string) => string[];

interface Rule {
  matches: (path: string) => boolean;
  owners: string[];
  isExclusion?: boolean;
}

/** `[Name]`, or with all its options, `^[Name][2] @default-owner`. */
const SECTION = /^\^?\[([^\]]+)\](?:\[\s*\d*\s*\])?(\s.*)?$/;

export function hasSections(lines: string[]): boolean {
  return lines.some((line) => SECTION.test(line));
}

/** The last rule that matches wins, also if it names nobody. */
export function githubOwners(lines: string[]): OwnersOf {
  const rules = lines.flatMap((line): Rule[] => {
    const [glob, ...owners] = wordsOf(line.replace(/(^|\s)#.*/, ''));
    // GitHub skips a line with what only `.gitignore` knows, or with a malformed owner.
    if (glob === undefined || /^!|(?<!\\)\[/.test(glob) || !owners.every(isOwner)) return [];
    return [{ matches: githubPattern(glob), owners }];
  });
  return (path) => rules.findLast(({ matches }) => matches(path))?.owners ?? [];
}

/** Each section adds the owners of its last rule that matches, unless it excludes the path anywhere. */
export function gitlabOwners(lines: string[]): OwnersOf {
  const sections = new Map<string, Rule[]>();
  let section = { name: '', defaults: [] as string[] };
  for (const line of lines.filter((each) => !each.startsWith('#'))) {
    const [, name, rest = ''] = SECTION.exec(line) ?? [];
    const [glob, ...words] = wordsOf(line);
    if (name !== undefined)
      section = { name: name.toLowerCase(), defaults: wordsOf(rest).filter(isOwner) };
    else if (glob !== undefined)
      memo(sections, section.name, (): Rule[] => []).push({
        matches: gitlabPattern(glob.replace(/^!/, '')),
        // GitLab has no comments after a rule, and passes over each word that is no owner.
        owners: words.length > 0 ? words.filter(isOwner) : section.defaults,
        isExclusion: glob.startsWith('!'),
      });
  }
  return (path) => {
    const owners = [...sections.values()].flatMap((rules) =>
      rules.some(({ isExclusion, matches }) => isExclusion && matches(path))
        ? []
        : (rules.findLast(({ matches }) => matches(path))?.owners ?? []),
    );
    return [...new Set(owners)];
  };
}

function wordsOf(line: string): string[] {
  return line.match(/(?:\\ |\S)+/g) ?? [];
}

function isOwner(word: string): boolean {
  return word.includes('@');
}
