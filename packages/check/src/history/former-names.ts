/** The scripts, targets and tasks that a manifest once had. */

import {
  asciiJson,
  asObject,
  decodeText,
  digestOf,
  InputError,
  parseJsonObject,
  readCache,
  writeCache,
  type Workspace,
} from '@ctxgraph/workspace';
import { askGit, type Commit } from './ask-git';
import type { Log } from './log';

export interface FormerName {
  name: string;
  commit: Commit;
  /** What it stood for, as JSON. */
  value: string;
  /** The one name that took that value in the same change. */
  renamedTo: string | undefined;
}

/** A commit, with the ids of a manifest's text before and after it. */
interface Change {
  commit: string;
  was: string;
  is: string;
}

/** Newest first. A name may have come back since. */
export function formerNames({ root, files }: Workspace, log: Log, path: string): FormerName[] {
  const changes = log
    .read(`manifest-${fileNameOf(path)}`, {
      options: ['--raw', '--no-abbrev', '--diff-filter=M'],
      path,
    })
    .flatMap(({ commit, fields: [raw = ''] }) => {
      const [, was, is] = /^:\d+ \d+ (\w+) (\w+)/.exec(raw) ?? [];
      return was && is ? { commit, was, is } : [];
    });
  const committed = lostIn(root, log, path, changes);
  const [inHead] = blobs(root, [`HEAD:./${path}`]).values();
  const pending =
    inHead === undefined || !files.has(path)
      ? []
      : lost(namesIn(path, inHead), namesIn(path, files.read(path)), undefined);
  return [...pending, ...committed];
}

/** What each change took away is cached once both its texts were seen: a partial clone may get them later. */
function lostIn(root: string, log: Log, path: string, changes: Change[]): FormerName[] {
  const name = `names-${fileNameOf(path)}`;
  const known = JSON.parse(readCache(root, name) ?? '{}') as Record<string, FormerName[]>;
  const keyOf = ({ commit, was, is }: Change): string => `${commit} ${was} ${is}`;
  const open = changes.filter((change) => !(keyOf(change) in known));
  const texts = blobs(root, [...new Set(open.flatMap(({ was, is }) => [was, is]))]);
  const names = new Map([...texts].map(([id, text]) => [id, namesIn(path, text)]));
  const seen = open.filter(({ was, is }) => names.has(was) && names.has(is));
  for (const change of seen)
    known[keyOf(change)] = lost(names.get(change.was), names.get(change.is), change.commit);
  if (seen.length > 0) writeCache(root, name, asciiJson(known), log.warnings);
  return changes.flatMap((change) => known[keyOf(change)] ?? []);
}

function fileNameOf(path: string): string {
  return Buffer.from(digestOf(path), 'base64').toString('hex');
}

/** `undefined` for a version that is malformed. */
export function namesIn(path: string, text: string): Map<string, string> | undefined {
  try {
    const { scripts, targets, tasks, pipeline } = parseJsonObject(path, text);
    const entries = Object.entries(asObject(scripts ?? targets ?? tasks ?? pipeline));
    return new Map(entries.map(([name, value]) => [name, JSON.stringify(value)]));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function lost(
  was: Map<string, string> | undefined,
  is: Map<string, string> | undefined,
  commit: Commit,
): FormerName[] {
  if (!was || !is) return [];
  return [...was]
    .filter(([name]) => !is.has(name))
    .map(([name, value]) => {
      const heirs = [...is.keys()].filter((other) => !was.has(other) && is.get(other) === value);
      // Many tasks have no settings, so that says nothing.
      return {
        name,
        commit,
        value,
        renamedTo: heirs.length === 1 && value !== '{}' ? heirs[0] : undefined,
      };
    });
}

/** The texts of those that the clone has. */
function blobs(root: string, ids: string[]): Map<string, string> {
  if (ids.length === 0) return new Map();
  const output = askGit(root, ['cat-file', '--batch'], {
    input: ids.map((id) => `${id}\n`).join(''),
  });
  const texts = new Map<string, string>();
  if (!output) return texts;
  let offset = 0;
  for (const id of ids) {
    const start = output.indexOf('\n', offset) + 1;
    const size = / blob (\d+)\n$/.exec(output.toString('utf8', offset, start))?.[1];
    offset = size === undefined ? start : start + Number(size) + 1;
    if (size !== undefined) texts.set(id, decodeText(output.subarray(start, offset - 1)));
  }
  return texts;
}
