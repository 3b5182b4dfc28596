import { IGNORES_CACHES } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import type { Undoing } from './undoing';

const [FILE, LINE] = ['.gitignore', '.ctx/'];
const OUR_LINE = /^\.ctx\/(\r?\n|$)/m;

/** A task runner restores files into `.ctx/` before the folder could ignore itself. */
export function ignoreCaches(edits: Edits): void {
  if (!IGNORES_CACHES.test(edits.text(FILE)))
    edits.journal.added.push({ place: [FILE, LINE], value: LINE });
  edits.soThat('the caches of ctx stay out of git', () => {
    edits.appendLines(FILE, [LINE], IGNORES_CACHES);
  });
}

export function unignoreCaches(undoing: Undoing): void {
  const isIn = (text = ''): boolean => OUR_LINE.test(text);
  if (isIn(undoing.edits.text(FILE)) && undoing.owns([FILE, LINE], LINE, isIn))
    undoing.editText(FILE, (text) => text.replace(OUR_LINE, ''));
}
