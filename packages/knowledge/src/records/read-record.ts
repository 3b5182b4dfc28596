/** Reads a record in any of the usual formats: front matter, MADR's list of fields, or the sections of adr-tools. */

import { asObject, InputError, loadYaml, placeOfError } from '@ctxgraph/workspace';
import { matterOf } from '../markdown/matter';
import { blanked } from './as-markdown';
import type { RecordText, Reference } from './record';

const FIELD =
  /^(?:[-*] +|> *|\| *)?\**(status|date|applies[ -]to|super[sc]edes|super[sc]eded[ -]by|outranks)\**(?::| *\|)\** *(.*?)[ |]*$/i;
const RELATION =
  /\b(super[sc]edes|super[sc]eded[ -]by|outranks)\b:?((?:[ ,]|and|\[[^\]]*\]\([^)]*\)|(?:[a-z]{1,16}[- ]?)?\d[\w.-]*)+)/gi;
const LINK = /\]\(<?([^\s)>#]+)[^)]*\)/g;
const NAME = /`([^`\s]+)`|(?<![\w/])(@[\w.-]+\/[\w.-]*\w|[\w.-]+\/[\w./-]+\.\w{1,5}\b)/g;
/** Headings of sections, and the steps of a checklist. */
const STRESSED = /^(?:#{2,6}|[ \t]*(?:[-*+]|\d+[.)]) \[[ xX~-]\]) .*/gm;

/** What is struck out no longer holds, as in `~~Accepted~~ Deprecated`. */
const STRUCK = /(?<!~)~~[^~\n]+~~(?!~)|<(s|del|strike)>[^<\n]*<\/\1>/gi;

interface Field {
  key: string;
  values: string[];
  line: number;
}

export async function readRecord(path: string, source: string): Promise<RecordText> {
  const text = source.replace(/\r\n?/g, '\n').replace(STRUCK, '');
  const matter = matterOf(text);
  const lines = text
    .replace(/^ {0,3}(```|~~~)[^]*?^ {0,3}\1|<!--[^]*?-->/gm, blanked)
    .split('\n')
    .fill('', 0, matter.length);
  const { fields: stated, problem } = await inFrontMatter(path, matter);
  const all = [...stated, ...inBody(lines)];
  const field = (...keys: string[]): Field | undefined => all.find(({ key }) => keys.includes(key));

  const references = all.flatMap(({ key, values, line }): Reference[] => {
    const said =
      key === 'status'
        ? [...values.join(' ').matchAll(RELATION)].map(
            ([, word = '', rest = '']) => [keyOf(word), targetsIn(rest)] as const,
          )
        : [[key, values.flatMap(targetsIn)] as const];
    return said.flatMap(([relation, targets]) =>
      relation === 'supersedes' || relation === 'superseded-by' || relation === 'outranks'
        ? targets.map((given) => ({ relation, given, line }))
        : [],
    );
  });
  const links = lines
    .flatMap((line, index) =>
      [...line.replace(/`[^`]*`/g, '').matchAll(LINK)].map(([, given = '']): Reference => ({
        relation: 'link',
        given,
        line: index + 1,
      })),
    )
    .filter(
      ({ given }) =>
        !/^[a-z]+:|^\/\//i.test(given) && !references.some((other) => other.given === given),
    );

  const prose = lines.join('\n');
  const steps = [...prose.matchAll(/^\s*(?:[-*+]|\d+[.)]) \[([ xX~-])\] +(.+)/gm)];
  const heading = /^# +(.+?)[ #]*$|^(\S.*)\n={3,}$/m.exec(prose);
  const scope = field('applies-to');
  const title =
    field('title')?.values[0] ?? heading?.[1] ?? heading?.[2] ?? field('name')?.values[0];
  const headline = [title, ...(field('description')?.values ?? [])].join(' ');
  return {
    title: plain(title)?.replace(/^(adr[- ]?\d+[.:]?|\d+[.:]) +(- )?/i, ''),
    status:
      /^[^\p{L}[{]*(\p{L}[\p{L} _-]*?)(?: +(?:by|on|in|as|since)\b(?! progress| hold| review)|[^\p{L} _-]| - |$)/u
        .exec(field('status')?.values[0]?.replace(/[*`]/g, '') ?? '')?.[1]
        ?.trim()
        .toLowerCase()
        .slice(0, 30),
    date: /\d{4}-\d\d-\d\d/.exec(field('date', 'created')?.values[0] ?? '')?.[0],
    appliesTo: scope?.values
      .flatMap((value) => value.split(/,(?![^{]*\})/))
      .map((value) => ({ given: value.replaceAll('`', '').trim(), line: scope.line }))
      .filter(({ given }) => given !== ''),
    references: [...references, ...links],
    headline,
    names: [headline, prose, ...(prose.match(STRESSED) ?? [])].flatMap((part) =>
      [...part.matchAll(NAME)].map(([, span, bare]) => span ?? bare ?? ''),
    ),
    nextStep: plain(steps.find(([, mark]) => mark === ' ')?.[2]),
    hasSteps: steps.length > 0,
    problem,
  };
}

function keyOf(word: string): string {
  return word
    .toLowerCase()
    .replace(/(?<=applies|eded)[ _]?(?=to|by)/, '-')
    .replace('superc', 'supers');
}

async function inFrontMatter(
  path: string,
  matter: string[],
): Promise<Pick<RecordText, 'problem'> & { fields: Field[] }> {
  if (matter.length === 0) return { fields: [], problem: undefined };
  const { parseYaml } = await loadYaml();
  try {
    // A title often holds a colon, and a number is meant as it is written.
    const yaml = matter
      .slice(0, -1)
      .fill('', 0, 1)
      .join('\n')
      .replace(
        /^(title|description|status): +(?![>|'"])(.*)/gm,
        (_, key: string, value: string) => `${key}: ${JSON.stringify(value.replace(/ +#.*/, ''))}`,
      );
    const { value, lineOf } = parseYaml(path, yaml);
    const fields = Object.entries(asObject(value))
      .filter(([, given]) => given !== null)
      .map(([key, given]) => ({
        key: keyOf(key),
        values: [given]
          .flat()
          .flatMap((item) =>
            typeof item === 'string' || typeof item === 'number' ? String(item) : [],
          ),
        line: lineOf([key]),
      }));
    return { fields, problem: undefined };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fields: inBody(matter), problem: placeOfError(path, error) };
  }
}

/** Fields stand above the first section, or in a section called Status. */
function inBody(lines: string[]): Field[] {
  let section = '';
  return lines.flatMap((text, index): Field[] => {
    const heading = /^#{2,6} +(.*)/.exec(text)?.[1];
    if (heading !== undefined) section = heading.trim().toLowerCase();
    const [, key, value = ''] = FIELD.exec(heading ?? text) ?? [];
    if (key !== undefined && (/^(|status|metadata|links)$/.test(section) || heading !== undefined))
      return [{ key: keyOf(key), values: [value], line: index + 1 }];
    const isStatus = section === 'status' || (section === 'links' && /super[sc]ede/i.test(text));
    if (heading !== undefined || !isStatus || !/[\p{L}\p{N}]/u.test(text)) return [];
    return [
      { key: 'status', values: [section === 'links' ? `[] ${text}` : text], line: index + 1 },
    ];
  });
}

function targetsIn(text: string): string[] {
  const links = [...text.matchAll(LINK)].map(([, target = '']) => target);
  const words = text
    .replace(/\[[^\]]*\]\([^)]*\)/g, '')
    .split(/,| and /)
    .map((word) => word.replace(/[`*]|\(.*|: .*|\.$/g, '').trim());
  return [
    ...links.filter((link) => !/^[a-z]+:/i.test(link)),
    ...words.filter((word) => /^(?!(none|n\/a|null|tbd)$)([\w./-]*\w|[a-z]+ \d+)$/i.test(word)),
  ];
}

function plain(text: string | undefined): string | undefined {
  const line = text
    ?.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replaceAll('**', '')
    .trim();
  if (!line || line.includes('\uFFFD')) return undefined;
  return line.length > 140 ? `${line.slice(0, 140).replace(/\s+\S*$/, '')}…` : line;
}
