/** A new name in an instruction file. Each function gives `undefined` where no spelling is sure to work. */

import { at } from '@ctxgraph/workspace';
import type { Token } from 'markdown-it';
import type { InstructionFile } from '../reading/instruction-files';
import { isShellFence } from '../reading/passages';
import type { Place } from '../reading/rewrite';
import { inShell, needsRun } from './in-shell';
import { breaksGlob, isPlain, isUnwritable, type Around, type Renaming } from './name';

const SPAN = /(?<!`)(`+)(?!`)(.+?)\1(?!`)/g;
/** What stands before the target of a link, of a reference or of an HTML attribute. */
const TARGET = /(\]\(\s*<?|^ {0,3}\[[^\]]+\]:\s*<?|\b(href|src)=["'])(mdc:)?$/;
const BRANCH_OF_TREE = /[│├└]|^[\s|]*[|`+\\]--/;

export function inMarkdown(
  { text, matter, tokens }: InstructionFile,
  { line, column }: Place,
  renaming: Renaming,
): string | undefined {
  const lines = text.split('\n');
  const own = at(lines, line - 1);
  const end = column + renaming.from.length;
  const around = { before: own.slice(0, column), after: own.slice(end) };
  // A value there is YAML, and mostly a glob too, which each agent reads in its own way.
  if (line <= matter.length) return ifPlain(renaming, around);

  const block = tokens.find(
    ({ type, map }) => /^(fence|code_block)$/.test(type) && map && map[0] < line && line <= map[1],
  );
  if (block) return inBlock(block, lines.slice(block.map?.[0], line - 1), renaming, around);

  for (const { index, 1: ticks = '', 2: code = '' } of own.matchAll(SPAN)) {
    const start = index + ticks.length;
    if (column < start || end > start + code.length) continue;
    // A bar ends the cell of a table even inside a span.
    if (renaming.to.includes('|')) return undefined;
    const inside = { before: own.slice(start, column), after: own.slice(end, start + code.length) };
    return /\s/.test(code.trim()) ? inShell(renaming, inside) : inSpan(renaming, inside);
  }
  return inProse(renaming, around);
}

function ifPlain(renaming: Renaming, around: Around): string | undefined {
  return isPlain(renaming, around) ? renaming.to : undefined;
}

/** @param above the lines of the block before this one. */
function inBlock(
  { info }: Token,
  above: string[],
  renaming: Renaming,
  around: Around,
): string | undefined {
  const { to } = renaming;
  if (BRANCH_OF_TREE.test(around.before)) return isUnwritable(to) ? undefined : to;
  // Without a language, a path that opens its line may be a command or part of a list.
  const mayBeListed = info.trim() === '' && /^[\s>*-]*$/.test(around.before);
  const mayBeQuoted = above.some(
    (line) => line.includes('<<') || /["']/.test(line.replace(/'[^']*'|"[^"]*"|(^|\s)#.*/g, '')),
  );
  if (isShellFence(info) && !mayBeListed && !mayBeQuoted) return inShell(renaming, around);
  return isPlain(renaming, around) ? inShell(renaming, around) : undefined;
}

/** A span with nothing but the name, which is read as it stands unless it starts a program. */
function inSpan(renaming: Renaming, around: Around): string | undefined {
  const { from, to } = renaming;
  if (isPlain(renaming, around)) return to;
  const mayBeCommand = /^\.\/.*[^/]$/.test(from) && /(\/[^./]+|\.(sh|bash|py))$/.test(from);
  return mayBeCommand || isUnwritable(to) || breaksGlob(renaming, around) ? undefined : to;
}

function inProse(renaming: Renaming, around: Around): string | undefined {
  const { to } = renaming;
  const { before, after } = around;
  if (renaming.kind === 'path' && TARGET.test(before))
    return to.replace(/[^\p{L}\p{M}\p{N}_./@+~-]/gu, (character) =>
      Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
    );
  if (isPlain(renaming, around)) return needsRun(renaming, around) ? `run ${to}` : to;
  // An import has no escapes, and ends at a space.
  if (before.endsWith('@')) return /^[\p{L}\p{M}\p{N}_./@+$()=-]+$/u.test(to) ? to : undefined;
  const isLabel = /\[[^\]]*$/.test(before) && /^[^[\]]*\]\(/.test(after);
  return isLabel && !isUnwritable(to) ? to.replace(/[\\[\]*<>&|~$]/g, '\\$&') : undefined;
}
