/** A command that a person has written about is theirs to recommend, or to forbid. */

import { withoutBlockText } from '../write/splice';
import type { Command } from './invocation';

const MENTION = /(?<![\w/.-])(?:npm|pnpm|yarn|bun|npx|bunx|nx|turbo|rushx?) +[^`\n#&|;]+/g;
/** What Nx, Turborepo and Next.js write is general advice, and no person's word. */
const TOOLS_BLOCK =
  /<!-- *(?:nx configuration start|BEGIN:[\w-]+) *-->[^]*?<!-- *(?:nx configuration end|END:[\w-]+) *-->/g;
const PASSED = /^(npm|pnpm|yarn|bun|npx|bunx|nx|turbo|rushx?|run|run-many|exec|-.*)$/;
const TAKES_PROJECT = /^(--filter|-F|-w|--workspace|workspace|-C|--dir|--cwd|--prefix|-p)(=|$)/;

interface Call {
  task: string | undefined;
  isForOneProject: boolean;
  namesFile: boolean;
}

/** @param document the text of the file that the commands are for. */
export function notSpokenOf(commands: Command[], document: string): Command[] {
  const mentions = withoutBlockText(document).replace(TOOLS_BLOCK, '').match(MENTION);
  if (!mentions) return commands;
  const spoken = mentions.map(callOf);
  return commands.filter(({ command }) => {
    const own = callOf(command);
    return !spoken.some(
      ({ task, isForOneProject, namesFile }) =>
        task === own.task &&
        namesFile === own.namesFile &&
        (own.isForOneProject || !isForOneProject),
    );
  });
}

function callOf(line: string): Call {
  const words = line.trim().split(/\s+/);
  const rest = words.filter((word, index) => {
    const before = words[index - 1] ?? '';
    const isProject = TAKES_PROJECT.test(before) && !before.includes('=');
    return !PASSED.test(word) && !TAKES_PROJECT.test(word) && !isProject;
  });
  const [first, second] = rest;
  const isNx = words.includes('nx') && !words.includes('run-many');
  const isTarget = isNx && words.includes('run');
  return {
    task: (isTarget ? first?.replace(/^[^:]*:/, '') : first)?.replace(/[.,:)]+$/, ''),
    isForOneProject:
      words.some((word) => TAKES_PROJECT.test(word)) || isTarget || (isNx && second !== undefined),
    namesFile: words.some((word) => /\.[cm]?[jt]sx?\b|<\w*(file|path)/.test(word)),
  };
}
