/** The conflicts that `ctx stack sync` marks. Other markers are a rule's own text, such as a lesson on git. */

import { hash } from 'node:crypto';

export interface Conflict {
  start: number;
  end: number;
  /** This workspace's side. */
  ours: string;
  /** Whether a line between the marks could be taken for one of them. */
  isAmbiguous: boolean;
  /** Names the passage whatever its line ends and encoding. */
  digest: string;
}

/** Marks are seven characters long, or longer where the text between them holds such lines. */
const OUR_MARK = /^(?:(<{7,}) here|(>{7,}) upstream)\r?$\n?/gm;

/** @param quoted digests of passages that came from the stack as they are, and so are no conflicts. */
export function conflictsIn(text: string, quoted: string[] = []): Conflict[] {
  const conflicts: Conflict[] = [];
  let opening: { start: number; bodyStart: number; size: number } | undefined;
  for (const { 0: line, 1: opens, 2: closes, index } of text.matchAll(OUR_MARK)) {
    if (opens && opens.length > (opening?.size ?? 0))
      opening = { start: index, bodyStart: index + line.length, size: opens.length };
    else if (opening && opening.size === closes?.length) {
      const body = text.slice(opening.bodyStart, index);
      conflicts.push({
        start: opening.start,
        end: index + line.length,
        ...sidesOf(body, opening.size),
        digest: hash('sha1', body.replace(/[^ -~\n]/g, '')).slice(0, 12),
      });
      opening = undefined;
    }
  }
  return conflicts.filter(({ digest }) => !quoted.includes(digest));
}

function sidesOf(body: string, size: number): Pick<Conflict, 'ours' | 'isAmbiguous'> {
  const marks = [...body.matchAll(new RegExp(`^([<=>])\\1{${size - 1}}(?: .*)?\\r?$`, 'gm'))];
  // An example of a conflict on our side has a divider of its own.
  let depth = 0;
  const divider =
    marks.find(([, kind]) => {
      depth += Number(kind === '<') - Number(kind === '>');
      return kind === '=' && depth <= 0;
    }) ?? marks.find(([, kind]) => kind === '=');
  return { ours: body.slice(0, divider?.index), isAmbiguous: marks.length > 1 };
}

export function withOurSide(text: string, quoted: string[] = []): string {
  return conflictsIn(text, quoted).reduceRight(
    (rest, { start, end, ours }) => rest.slice(0, start) + ours + rest.slice(end),
    text,
  );
}
