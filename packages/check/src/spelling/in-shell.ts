/** A new name in a command. Each function gives `undefined` where no spelling is sure to work. */

import { pathArgument, shellLine } from '@ctxgraph/workspace';
import { breaksGlob, isPlain, isUnwritable, type Around, type Renaming } from './name';

/** Package managers take these for commands of their own, unless `run` stands before them. */
export const OWN_COMMAND =
  /^(add|audit|config|create|dedupe|dlx|exec|i|info|init|install|link|list|outdated|pack|patch|prune|publish|rebuild|remove|up|update|upgrade|version|why)$/;

/** What stands before a quotation that another shell or interpreter reads again. */
const READS_AGAIN =
  /(\s-[a-z]*[cep]|\s--(eval|command|exec)|\b(eval|ssh|watch|concurrently)\b.*)[\s=]$/;

export function inShell(renaming: Renaming, around: Around): string | undefined {
  const word = asWord(renaming, around);
  return word !== undefined && needsRun(renaming, around) ? `run ${word}` : word;
}

/** `npm test` runs a script, and `npm unit` does not. Nor does `pnpm add` or `bun build`. */
export function needsRun({ kind, to }: Renaming, { before }: Around): boolean {
  const [, tool, rest = ''] = /.*\b(npm|pnpm|yarn|bun)\b([^;&|`]*)$/.exec(before) ?? [];
  if (kind !== 'script' || tool === undefined || /\b(run|nx|turbo)\b/.test(rest)) return false;
  return tool === 'npm' || OWN_COMMAND.test(to) || (tool === 'bun' && /^(test|build)$/.test(to));
}

/** A name that no program takes for an option. */
export function asArgument({ kind, to }: Renaming, { before }: Around): string | undefined {
  if (before.endsWith('/') || !to.startsWith('-')) return to;
  return kind === 'path' ? pathArgument(to) : undefined;
}

function asWord(renaming: Renaming, around: Around): string | undefined {
  const name = asArgument(renaming, around);
  if (name === undefined || isPlain({ ...renaming, to: name }, around)) return name;
  const { before, after } = around;
  if (isUnwritable(name) || before.includes('`')) return undefined;

  // What is left after the closed quotations is empty, a comment, or an open quotation.
  const open = before.replace(/^(\\.|'[^']*'|"(\\.|[^"\\])*"|[^\\'"#]|(?<=\S)#)*/, '');
  if (open === '') return shellLine([name]);
  if (open.startsWith('#')) return /\s/.test(name) ? shellLine([name]) : name;
  const isOneWord = /^["'][^\s(]*$/.test(open) && /^[^\s"']*["']/.test(after);
  if (!isOneWord || READS_AGAIN.test(before.slice(0, -open.length)) || breaksGlob(renaming, around))
    return undefined;
  if (open.startsWith("'")) return name.replaceAll("'", `'\\''`);
  // An interactive shell expands `!` in double quotes, and keeps a backslash before it.
  return name.includes('!') ? undefined : name.replace(/[$"\\]/g, '\\$&');
}
