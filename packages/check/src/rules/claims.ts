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

export function claimsPaths({ token, surroundings }: Passage): boolean {
  return [token.content, surroundings]
    .map(withoutPresuppositions)
    .every((text) => !isHypothetical(text) && !MAKES.test(text));
}

function withoutPresuppositions(text: string): string {
  const masked = text.replace(/`[^`]*`/g, (span) => (span.includes('/') ? '`/`' : '`_`'));
  return PRESUPPOSES.reduce((rest, phrase) => rest.replace(phrase, ''), masked);
}
