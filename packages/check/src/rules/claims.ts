/** Whether prose says that the paths in its code spans exist. */

import { isHypothetical, type Passage } from '../reading/passages';

/** The reader is to make the file, or a tool does. */
const MAKES =
  /\b(creat\w+|new|add(ed|ing)?|writ\w+|generat\w+|sav\w+|outputs?|emit\w*|produc\w+|scaffold\w*|copy|copies|never|do not|don't)\b/i;

/** Phrases whose words would raise doubt, but which presuppose the file. Spans read `/` or `_` here. */
const PRESUPPOSES = [
  /\b(never|do not|don't)(?=\W+(\w+ly )?(edit|modify|change|touch|delete|remove)\b)/gi,
  // With a path on both sides, it may be a naming convention.
  /(?<=\b(use|import|call) [^.]*`\/`[^.]*)\binstead of\b(?![^]*`\/`)/gi,
  /(?<=\b(see|read|look at|refer to) [^.]*`\/`\s+)for (an? (\w+ )?example|(\w+ )?examples)\b/gi,
];

/** Words of disapproval. They cast doubt only on the path that they stand beside, or as a label. */
const SCORN = /\b(avoid|wrong|bad)\b/gi;
/** Words of age. A path cannot be old if git never had it, so a whole history refutes them. */
const AGE = /\b(old|legacy|deprecated)\b/gi;
/** Between such a word and its path: "avoid paths like `a/b`", "`a/b` is wrong", "**Bad:** see `a/b`". */
const LEADS_TO_PATH = /^(\W*:[^.]*|( (?!\w+ing\b)[\w-]+){0,3}\W*)`\/`/;
const FOLLOWS_PATH = /`\/`\W*((is|are) (\w+ )?)?$/;

/** @param hasWholeHistory whether git could prove that it never had a path. */
export function claimsPaths(
  { token, surroundings }: Passage,
  hasWholeHistory: () => boolean,
): boolean {
  const own = withoutPresuppositions(token.content)
    .replace(SCORN, unlessBesidePath)
    .replace(AGE, unlessBesidePath);
  const texts = [own, withoutPresuppositions(surroundings)];
  if (texts.some((text) => MAKES.test(text) || isHypothetical(text.replace(AGE, '')))) return false;
  return !isHypothetical(...texts) || hasWholeHistory();
}

function unlessBesidePath(word: string, _: string, index: number, text: string): string {
  const isBeside =
    LEADS_TO_PATH.test(text.slice(index + word.length)) || FOLLOWS_PATH.test(text.slice(0, index));
  return isBeside ? word : '';
}

function withoutPresuppositions(text: string): string {
  const masked = text.replace(/`[^`]*`/g, (span) => (span.includes('/') ? '`/`' : '`_`'));
  return PRESUPPOSES.reduce((rest, phrase) => rest.replace(phrase, ''), masked);
}
