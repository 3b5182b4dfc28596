/** An impact in words, for a terminal or as a pull-request comment. */

import { capped, code, count, text } from '@ctxgraph/documents';
import { compareLevels, isOtherLanguage, isTypeTest } from '@ctxgraph/graph';
import { at, got, printable } from '@ctxgraph/workspace';
import { dependencyLines } from '../dependencies/dependency-lines';
import type { ExportChange } from '../exports/export-changes';
import type { Impact, ReachedFile, TargetImpact } from '../impact';
import type { Step } from '../targets/reach';
import { recordLine } from '../targets/record-lines';
import { foldAlike, reachLines, reachText, section } from './reach-lines';

const SHOWN = {
  users: 50,
  usersOfMany: 5,
  projects: 8,
  targets: 30,
  importers: 8,
  exports: 40,
  records: 8,
  owners: 12,
};

const VERBS: Record<Step['kind'], string> = {
  use: 'uses',
  load: 'loads',
  passage: 'imports through',
  forward: 're-exports',
  import: 'imports',
  computed: 'may load, by a computed path,',
  broken: 'still imports',
  wrap: 'runs inside',
  global: 'mentions the global',
  package: 'imports a package that changed in',
};

type Quote = (name: string) => string;

export interface TextOptions {
  /** The file to which a chain of uses was asked for. */
  why?: string | undefined;
  /** Up to how many steps files are named. */
  depth?: number | undefined;
}

export function impactText(
  { related, targets, exports, uncompared, dependencies = [], companions }: Impact,
  { why, depth }: TextOptions = {},
): string {
  if (targets.length === 0) return 'Nothing has changed.';
  const plain: Quote = printable;
  const broken = exports?.filter(({ verdict }) => verdict === 'breaking').length ?? 0;
  const isSingle = targets.length === 1 && !exports;
  const likely = (heading: string): string[] =>
    why === undefined
      ? section(
          heading,
          related.map(({ path, reason }) => plain(`${path}: ${reason}`)),
        )
      : [];

  const shown = why === undefined ? ranked(foldAlike(targets)) : targets;
  // One target can fill the screen; many share it, unless a depth was asked for.
  const room = depth !== undefined ? Infinity : shown.length > 3 ? SHOWN.usersOfMany : SHOWN.users;
  const parts = shown.slice(0, SHOWN.targets).map((target) => {
    const { entry, test, files } = target;
    const lines = [
      ...(entry === undefined ? [] : [`Entry: ${entry}.`]),
      ...(test === undefined ? [] : [`${isTypeTest(test) ? 'Type test' : 'Test'}: ${test}`]),
      ...(isSingle ? likely('Likely to change too') : []),
      ...(files.length === 0 ? [reachOf(target, plain)] : []),
      ...(why === undefined ? reachLines(target, depth ?? 1, room) : chain(target, why)),
    ];
    return [`${target.target}: ${riskText(target)}`, ...lines.map((line) => `  ${line}`)].map(
      plain,
    );
  });
  const rest = shown
    .slice(SHOWN.targets)
    .map((target) => plain(`${target.target}: ${riskText(target)}`));

  return [
    isSingle
      ? []
      : [
          `${broken > 0 ? `${count(broken, 'export')} broke. ` : ''}${summary(targets, (level) => `risk ${level}`)}`,
        ],
    section('Dependencies', dependencyLines(dependencies, plain)),
    isSingle
      ? []
      : likely(exports ? 'Likely to change too, and not touched yet' : 'Likely to change too'),
    exports ? section('Exports', exportLines(exports, targets, plain, uncompared)) : [],
    ...parts,
    rest,
    section('Records that apply', recordLines(targets, plain)),
    section('Owners of what it changes and reaches', ownerLines(targets, plain)),
    section(
      'Usually changed too, with no import between them',
      companionLines(companions, related, plain),
    ),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

export function impactMarkdown({
  related,
  targets,
  exports,
  uncompared,
  dependencies = [],
  companions,
}: Impact): string {
  const shown = ranked(foldAlike(targets));
  const part = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`### ${heading}`, lines.map((line) => `- ${line}`).join('\n')] : [];
  const reach = shown.slice(0, SHOWN.targets).map((target) => {
    const paths = capped(
      directUsers(target).map(({ path }) => code(path)),
      SHOWN.usersOfMany,
    );
    return `${code(target.target)}: ${headline(target, code)}${paths && `\n  - Direct users: ${paths}`}`;
  });
  if (shown.length > reach.length)
    reach.push(`${shown.length - reach.length} more, of no higher risk`);
  return [
    '## Impact',
    targets.length > 0 ? summary(targets, (level) => `risk: **${level}**`) : 'Nothing has changed.',
    ...part('Dependencies', dependencyLines(dependencies, code)),
    ...part(
      'Likely to change too',
      related.map(({ path, reason }) => `${code(path)}: ${text(reason)}`),
    ),
    ...part('Exports', exports ? exportLines(exports, targets, code, uncompared) : []),
    ...part('Reach', reach),
    ...part('Records that apply', recordLines(targets, code)),
    // In a code span, a name notifies nobody.
    ...part('Owners', ownerLines(targets, code)),
    ...part('Usually changed too', companionLines(companions, related, code)),
  ].join('\n\n');
}

function directUsers({ files }: TargetImpact): ReachedFile[] {
  return files.filter(({ distance, isExample }) => distance === 1 && !isExample);
}

function ranked(targets: TargetImpact[]): TargetImpact[] {
  const users = new Map(targets.map((target) => [target, directUsers(target).length]));
  return targets.toSorted((a, b) => compareLevels(a.risk, b.risk) || got(users, b) - got(users, a));
}

function summary(targets: TargetImpact[], stress: (level: string) => string): string {
  const changed = new Set(targets.map(({ target }) => target));
  const users = targets.flatMap(directUsers).filter(({ path }) => !changed.has(path));
  const files = new Set(users.map(({ path }) => path)).size;
  const projects = new Set(users.flatMap(({ project }) => project ?? [])).size;
  const direct =
    files === 0
      ? ''
      : ` The change has ${count(files, 'direct user')}${projects > 1 ? ` in ${projects} projects` : ''}.`;
  return `Highest ${stress(at(ranked(targets), 0).risk)}.${direct}`;
}

function riskText({ risk, reasons }: TargetImpact): string {
  return `risk ${risk}${reasons.length > 0 ? ` (${reasons.join('; ')})` : ''}`;
}

function headline(target: TargetImpact, quote: Quote): string {
  const { entry } = target;
  return `${riskText(target)}.${entry === undefined ? '' : ` Entry: ${entry}.`} ${reachOf(target, quote)}`;
}

function reachOf({ target, files, projects }: TargetImpact, quote: Quote): string {
  const where = projects.length > 0 ? ` in ${capped(projects.map(quote), SHOWN.projects)}` : '';
  if (files.length > 0) return `Reaches ${reachText(files)}${where}.`;
  return `${isOtherLanguage(target) ? 'Which files use it is not known' : 'No file imports it'}${where && `; it may be used${where}`}.`;
}

function chain({ why = [] }: TargetImpact, asked: string): string[] {
  if (why.length === 0) return [`It does not reach ${asked}.`];
  return why.map(
    ({ user, used, kind, symbol }) => `${user} ${VERBS[kind]} ${used}${symbol ? `#${symbol}` : ''}`,
  );
}

function exportLines(
  changes: ExportChange[],
  targets: TargetImpact[],
  quote: Quote,
  uncompared: string[] = [],
): string[] {
  if (uncompared.length > 0)
    return [
      ...uncompared.map(
        (folder) =>
          `${quote(folder)} could not be compared, since this clone lacks its former commit.`,
      ),
      ...(changes.length > 0 ? exportLines(changes, targets, quote) : []),
    ];
  if (targets.some(({ target }) => isOtherLanguage(target)))
    return [
      ...(changes.length > 0 ? exportLines(changes, [], quote) : []),
      'Signatures are compared only in JavaScript and TypeScript.',
    ];
  if (changes.length === 0) return ['No signature has changed.'];
  const lines = changes
    .toSorted(
      (a, b) =>
        Number(b.verdict === 'breaking') - Number(a.verdict === 'breaking') ||
        b.importers.length - a.importers.length,
    )
    .map(({ file, name, change, verdict, importers }) => {
      const users =
        importers.length > 0
          ? ` Imported by ${capped(importers.map(quote), SHOWN.importers)}.`
          : ' No file here imports it.';
      return `${verdict}: ${quote(name === '*' ? file : `${file}#${name}`)} was ${change}.${verdict === 'breaking' ? users : ''}`;
    });
  return lines.length > SHOWN.exports
    ? [...lines.slice(0, SHOWN.exports), `${lines.length - SHOWN.exports} more, which --json lists`]
    : lines;
}

function companionLines(
  companions: Impact['companions'],
  related: Impact['related'],
  quote: Quote,
): string[] {
  return companions
    .filter((found) => !related.some(({ path }) => path === found.path))
    .map(
      (found) =>
        `${quote(found.path)}: in ${found.together} of the last ${found.commits} commits of ${quote(found.with)}`,
    );
}

function recordLines(targets: TargetImpact[], quote: Quote): string[] {
  const lines = [
    ...new Set(
      targets.flatMap(({ records }) => records.map((record) => recordLine(record, quote))),
    ),
  ];
  return lines.length > SHOWN.records
    ? [...lines.slice(0, SHOWN.records), `${lines.length - SHOWN.records} more, which --json lists`]
    : lines;
}

function ownerLines(targets: TargetImpact[], quote: Quote): string[] {
  const owners = [...new Set(targets.flatMap((target) => target.owners))];
  return owners.length > 0 ? [capped(owners.map(quote), SHOWN.owners)] : [];
}
