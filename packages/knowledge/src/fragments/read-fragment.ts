/** One fragment: its front matter, its directive, and its text with all imports in place. */

import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import {
  folderOf,
  InputError,
  isInside,
  isSecret,
  joinPath,
  leavesWorkspace,
  lineAt,
  type Files,
} from '@ctxgraph/workspace';
import { checkEnd, MARKER, outsideCode, Refusal } from '../markdown/markers';
import { MAX_WRITTEN, TOO_LONG } from '../markdown/parser';
import { inProse, moveLinks, replaceInProse } from '../markdown/prose';
import { readFrontMatter, type When } from './front-matter';

export interface Fragment {
  /** For messages and notes: a workspace path, or a path in an installed package. */
  path: string;
  /** With links relative to the workspace root. */
  text: string;
  id: string | undefined;
  when: When | undefined;
  /** A folder; `undefined` for the nearest `AGENTS.md`. */
  target: string | undefined;
  priority: number;
}

/** Where fragments are read from: the workspace, or a package that lies at `prefix` in it. */
export interface Source {
  files: Files;
  prefix: string;
  /** The folder that its imports may not leave. */
  within?: string;
  prepare?: (path: string, text: string) => string;
}

const DIRECTIVE = /<!--\s*agents-md:\s*([^>]*)-->/g;
const PAIR = /(\w+)\s*=\s*(?:"([^"]*)"|([^,\s]+))/g;

export async function readFragment(
  source: Source,
  file: string,
  warnings: string[],
  importers: string[] = [],
): Promise<Fragment> {
  const path = joinPath(source.prefix, file);
  const { id, when, rest } = await readFrontMatter(
    path,
    checked(path, source.prepare?.(path, source.files.read(file)) ?? source.files.read(file)),
    warnings,
  );
  const [directive] = inProse(rest, DIRECTIVE);
  const place = `${path}:${lineAt(rest, directive?.index ?? 0)}`;
  const pairs = [...(directive?.[1] ?? '').matchAll(PAIR)].map(([, key, quoted, bare]) => ({
    key,
    value: quoted ?? bare ?? '',
  }));
  const valuesOf = (name: string): string[] =>
    pairs.filter(({ key }) => key === name).map(({ value }) => value);
  const locate = (given: string, what: string): string => {
    const located = joinPath(folderOf(file), given.replaceAll('\\', '/'));
    if (
      isAbsolute(given) ||
      leavesWorkspace(located) ||
      /(^|\/)(\.git|node_modules)(\/|$)/.test(located)
    ) {
      throw new InputError(`${place}: the ${what} ${given} is outside the workspace's own files.`);
    }
    return located;
  };

  const parts: string[] = [];
  for (const given of valuesOf('import').flatMap((value) => value.split(','))) {
    const wanted = locate(given.trim().replace(/^@/, ''), 'import');
    const imported = source.files.real(wanted);
    if (!isInside(source.within ?? '.', imported ?? wanted))
      throw new InputError(`${place}: the import ${given} is outside the stack.`);
    if (isSecret(wanted))
      throw new InputError(`${place}: the import ${wanted} may hold secrets, so it is never read.`);
    if (imported === undefined) {
      if (existsSync(join(source.files.root, wanted))) {
        throw new InputError(
          `${place}: the import ${wanted} is a folder, is ignored by git, or links to a secret or out of the workspace.`,
        );
      }
      warnings.push(`${place}: the import ${wanted} does not exist.`);
    } else if ([...importers, file].includes(imported)) {
      throw new InputError(
        `${place}: the imports form a cycle: ${[...importers, file, imported].join(' -> ')}.`,
      );
    } else parts.push((await readFragment(source, imported, warnings, [...importers, file])).text);
  }
  parts.push(moveLinks(replaceInProse(rest, DIRECTIVE, () => '').trim(), folderOf(path), '.'));

  const [target = 'nearest', priority = '0'] = [
    valuesOf('target').at(-1),
    valuesOf('priority').at(-1),
  ];
  if (!/^[-+]?\d/.test(priority))
    throw new InputError(`${place}: the priority "${priority}" is not a number.`);
  const folder =
    target === 'nearest' ? undefined : target === 'root' ? '.' : locate(target, 'target');
  return {
    path,
    text: parts.filter(Boolean).join('\n\n'),
    id,
    when,
    target: folder,
    priority: Number.parseInt(priority, 10),
  };
}

/** Rejects what would damage the document in which the text lands. */
function checked(path: string, raw: string): string {
  const text = raw.replace(/\r\n?/g, '\n');
  const fail = (offset: number, cause: string): never => {
    throw new InputError(`${path}:${lineAt(text, offset)}: ${cause}.`);
  };
  if (text.length > MAX_WRITTEN) throw new InputError(`${path}: ${TOO_LONG}`);
  const [marker] = outsideCode(text, [...text.matchAll(new RegExp(MARKER, 'gm'))]);
  if (marker) fail(marker.index, 'a ctx marker cannot stand in a fragment, except in a code fence');
  if (/[\0\uFFFD]/.test(text))
    fail(text.search(/[\0\uFFFD]/), 'this is not UTF-8 text; save it as UTF-8');
  try {
    checkEnd(text);
  } catch (error) {
    throw error instanceof Refusal
      ? new InputError(`${path}:${error.line}: ${error.message}.`)
      : error;
  }
  return text;
}
