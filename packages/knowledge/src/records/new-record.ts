/** A new record, in the folder, numbering and headings that its kind has already. */

import { ownerOf, type Graph } from '@ctxgraph/graph';
import {
  at,
  compareText,
  folderOf,
  groupBy,
  InputError,
  isInside,
  joinPath,
  pathWithin,
} from '@ctxgraph/workspace';
import { matterOf } from '../markdown/matter';
import { headingsOf } from '../markdown/prose';
import { asMarkdown } from './as-markdown';
import type { KeptRecord, RecordKind } from './record';
import { kindByName, NUMBERED, statedFolders, STATUS_FOLDER } from './record-files';

export type WrittenKind = Exclude<RecordKind, 'skill'>;

export interface Draft {
  kind: WrittenKind;
  title: string;
  status: string;
  /** As `YYYY-MM-DD`. */
  date: string;
  /** `undefined` to let it apply to what it names. */
  appliesTo: string[] | undefined;
  /** The paths that it is about, near which it is kept if there is a choice. */
  near: string[];
  /** Markdown by heading. They follow the usual headings, or stand in their place. */
  sections: Record<string, string>;
  /** Whether its sections are all that it needs. */
  isComplete?: boolean;
}

const DEFAULTS: Record<WrittenKind, { folder: string; headings: string[] }> = {
  decision: { folder: 'docs/decisions', headings: ['Context', 'Decision', 'Consequences'] },
  plan: { folder: 'docs/plans', headings: ['Goal'] },
  spec: {
    folder: 'docs/specs',
    headings: ['Purpose', 'Users', 'Scope', 'Out of scope', 'Behaviour'],
  },
  issue: { folder: 'docs/known-issues', headings: ['Symptom', 'Cause', 'Workaround'] },
};

export function newRecord(
  graph: Graph,
  records: KeptRecord[],
  draft: Draft,
): { path: string; text: string } {
  const { files } = graph.workspace;
  const title = draft.title.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const slug = title
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{N}]+/gu)
    ?.join('-')
    .slice(0, 60)
    .replace(/-$/, '');
  if (slug === undefined) throw new InputError('A record needs a title with some letters in it.');

  const folder = folderFor(graph, records, draft);
  const siblings = records.filter(
    (record) => record.folder === folder && record.kind === draft.kind,
  );
  const latest = siblings
    .toSorted(
      (a, b) => (a.number ?? -1) - (b.number ?? -1) || compareText(a.date ?? '', b.date ?? ''),
    )
    .at(-1);
  const number =
    Math.max(
      0,
      ...records.filter((record) => record.folder === folder).map((record) => record.number ?? 0),
    ) + 1;
  const textOf = (path: string): string => asMarkdown(path, files.read(path));
  const template = files.namesIn(folder).find((name) => /^(\w+[-_])?template\.mdx?$/i.test(name));
  const samples =
    template === undefined
      ? siblings.slice(-20).map(({ path }) => textOf(path))
      : [textOf(joinPath(folder, template))];
  const headings = draft.isComplete
    ? []
    : (usualHeadings(samples) ?? DEFAULTS[draft.kind].headings);

  const sections = [...new Set([...headings, ...Object.keys(draft.sections)])].flatMap((heading) =>
    [`## ${heading}`, draft.sections[heading] ?? []].flat(),
  );
  const opening = openingOf({ ...draft, title }, latest ? textOf(latest.path) : samples[0], number);
  return {
    path: pathFor(folder, latest, draft, slug, number),
    text: `${[opening, ...sections].join('\n\n')}\n`,
  };
}

function folderFor(graph: Graph, records: KeptRecord[], { kind, near }: Draft): string {
  const kept = groupBy(
    records.filter((record) => record.kind === kind),
    ({ folder }) => folder,
  );
  const homeOf = (folder: string): string => ownerOf(graph, `${folder}/`)?.root ?? '.';
  const isNear = (folder: string): boolean =>
    homeOf(folder) !== '.' &&
    near.length > 0 &&
    near.every((path) => isInside(homeOf(folder), `${path}/`));
  const [folder] = [...new Set([...kept.keys(), ...emptyFolders(graph, kind)])]
    .filter((each) => homeOf(each) === '.' || isNear(each))
    .sort(
      (a, b) =>
        Number(isNear(b)) - Number(isNear(a)) ||
        (kept.get(b)?.length ?? 0) - (kept.get(a)?.length ?? 0),
    );
  return folder ?? DEFAULTS[kind].folder;
}

/** Those that are set up, with a template or a note, and hold no record yet. */
function emptyFolders(graph: Graph, kind: WrittenKind): string[] {
  const { files } = graph.workspace;
  const usual = new Set(
    files.paths
      .map(folderOf)
      .filter(
        (folder) =>
          /^(docs?|\.agents)\/[^/]+$|^adrs?$/.test(folder) &&
          files.namesIn(folder).every((name) => /template|readme|index|^\./i.test(name)),
      ),
  );
  return [
    ...[...statedFolders(graph.workspace)]
      .filter(([, own]) => own === kind)
      .map(([folder]) => folder),
    ...[...usual].filter((folder) => kindByName(folder) === kind),
  ];
}

function pathFor(
  folder: string,
  latest: KeptRecord | undefined,
  { kind, date }: Draft,
  slug: string,
  number: number,
): string {
  const parts = latest
    ? pathWithin(folder, latest.path).split('/')
    : [kind === 'plan' ? `${date}-a.md` : '0000-a.md'];
  const shelf = STATUS_FOLDER.test(at(parts, 0)) ? parts.shift() : undefined;
  const hasOwnFolder = parts.length > 1 && (kind !== 'decision' || NUMBERED.test(at(parts, 0)));
  const model = at(parts, hasOwnFolder ? 0 : parts.length - 1);
  const [whole, letters = '', digits = ''] = NUMBERED.exec(model) ?? [];
  const counter =
    latest?.number === undefined && digits.length > 4
      ? digits.includes('-')
        ? date
        : date.replaceAll('-', '')
      : String(number).padStart(digits.length, '0');
  const name =
    whole === undefined
      ? slug
      : `${letters}${counter}${model[whole.length] === '_' ? '_' : '-'}${slug}`;
  return joinPath(
    folder,
    shelf === undefined ? '.' : kind === 'plan' ? 'active' : kind === 'issue' ? 'open' : 'proposed',
    hasOwnFolder ? `${name}/${at(parts, 1)}` : `${name}.${model.endsWith('.mdx') ? 'mdx' : 'md'}`,
  );
}

/** The main headings that most of the texts have, in their order. */
function usualHeadings(samples: string[]): string[] | undefined {
  const lists = samples.map((text) =>
    headingsOf(text.split('\n').fill('', 0, matterOf(text).length).join('\n'))
      .filter(({ level }) => level === 2)
      .map(({ title }) => title.replace(/\s*<!--.*/, '')),
  );
  const isUsual = (heading: string): boolean =>
    !/^status$/i.test(heading) &&
    lists.filter((list) => list.includes(heading)).length * 2 > lists.length;
  const [fullest = []] = lists
    .map((list) => list.filter(isUsual))
    .sort((a, b) => b.length - a.length);
  return fullest.length > 0 ? fullest : undefined;
}

/** The title and the fields, in the style of an earlier record. */
function openingOf(
  { title, status, date, appliesTo }: Draft,
  model: string | undefined,
  number: number,
): string {
  const [, letters = '', digits, mark = ''] =
    /^# +(ADR[- ]?)?(\d+)([.:]| -|) /im.exec(model ?? '') ?? [];
  const heading = `# ${digits === undefined ? '' : `${letters}${String(number).padStart(digits.startsWith('0') ? digits.length : 0, '0')}${mark} `}${title}`;
  const body = model?.split('\n').slice(matterOf(model).length).join('\n') ?? '';
  const bullet = /^([-*] |)\**status\**:/im.exec(body)?.[1];
  const scope =
    appliesTo && `Applies to: ${appliesTo.map((name) => `\`${name}\``).join(', ')}`.trim();
  if (/^## +status *$/im.test(body))
    return [
      heading,
      `Date: ${date}`,
      scope ?? [],
      '## Status',
      status.replace(/^./, (letter) => letter.toUpperCase()),
    ]
      .flat()
      .join('\n\n');
  if (bullet !== undefined)
    return `${heading}\n\n${[`Status: ${status}`, `Date: ${date}`, scope ?? []]
      .flat()
      .map((line) => bullet + line)
      .join(bullet ? '\n' : '\n\n')}`;
  const list = appliesTo
    ? [`applies-to: [${appliesTo.map((name) => `'${name.replaceAll("'", "''")}'`).join(', ')}]`]
    : [];
  return ['---', `status: ${status}`, `date: ${date}`, ...list, '---', '', heading].join('\n');
}
