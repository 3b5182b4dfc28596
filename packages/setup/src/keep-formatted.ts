/** A file that passed the workspace's formatter before our edit passes it afterwards, and so does a new one. */

import { append, asObject, asString, isTrusted, messageOf } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { formattersIn } from './formatters';
import { stampOf, stampOfScript } from './stamp';

export async function keepFormatted(edits: Edits): Promise<void> {
  const changed = edits
    .results()
    .filter(({ status }) => status === 'changed' || status === 'created');
  if (changed.length === 0 || !isTrusted()) return;
  const formatters = formattersIn(edits.root);
  const failures = new Map<string, string[]>();
  for (const { path } of changed) {
    const before = edits.original(path);
    for (const { format } of formatters.filter(({ takes }) => takes.test(path))) {
      try {
        if (before !== undefined && (await format(path, before)) !== before) continue;
        const after = await format(path, edits.text(path));
        if (isIntact(path, edits.text(path), after)) edits.change(path, () => after);
        else
          edits.notes.push(
            `Your formatter changes more than the layout of ${path}, so that is left unformatted. Exclude it from formatting.`,
          );
        break;
      } catch (error) {
        append(failures, causeOf(error), path);
      }
    }
  }
  for (const [cause, paths] of failures)
    edits.notes.push(
      `${paths.join(', ')} could not be formatted (${cause}). Run your formatter before you commit.`,
    );
}

/** A process that fails says why on its standard error. */
function causeOf(error: unknown): string {
  const said = asString(asObject(error).stderr)?.trim() ?? '';
  return (said === '' ? messageOf(error) : said).replace(/\n.*/s, '');
}

/** Whether a formatted file still works, and is still known to be ours. */
function isIntact(path: string, before: string, after: string): boolean {
  if (path.endsWith('.mjs')) return stampOfScript(before) === stampOfScript(after);
  if (!path.endsWith('.md')) return after.trim() !== '';
  // Biome may take front matter for prose, and wrap it.
  const fields = (text: string): string | undefined =>
    text.match(/^(name|description):.*/gm)?.join();
  return stampOf(before) === stampOf(after) && fields(before) === fields(after);
}
