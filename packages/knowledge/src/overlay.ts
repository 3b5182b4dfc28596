/** One person's own rules. They lie outside every checkout, and only the hook reads them. */

import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  allowReading,
  asString,
  commonFolder,
  contentAt,
  decodeText,
  realPathOf,
} from '@ctxgraph/workspace';

function overlayFolders(root: string): string[] {
  const config = asString(process.env.XDG_CONFIG_HOME) ?? join(homedir(), '.config');
  const personal = join(config, 'ctx/overlay');
  allowReading(realPathOf(personal));
  const shared = commonFolder(root);
  return [personal, ...(shared === undefined ? [] : [join(shared, 'ctx/overlay')])];
}

export function overlayText(root: string): string {
  return overlayFolders(root)
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith('.md'))
        .sort()
        .map((name) => contentAt(join(folder, name), 'EISDIR') ?? [])
        .flat(),
    )
    .map((content) => decodeText(content).trim())
    .filter(Boolean)
    .join('\n\n');
}
