/** An impact in words, for a terminal or as a pull-request comment. */

import { capped, code, count } from '@ctxgraph/documents';
import { compareLevels, isOtherLanguage, UNPARSED } from '@ctxgraph/graph';
import { at, printable } from '@ctxgraph/workspace';
import type { ExportChange } from '../exports/export-changes';
import type { Impact, TargetImpact } from '../impact';
import type { Step } from '../reach';
import { foldAlike, reachLines } from './reach-lines';
import { recordLine } from './record-lines';

const SHOWN = {
  files: 25,
  filesInComment: 5,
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
};

type Quote = (name: string) => string;

export function impactText({ targets, exports, companions }: Impact, why?: string): string {
  if (targets.length === 0) return 'Nothing has changed.';
  const plain: Quote = printable;
  const shown = why === undefined ? ranked(foldAlike(targets)) : targets;
  // One target can fill the screen; many share it.
  const room = shown.length > 3 ? 5 : SHOWN.files;
  const parts = shown.slice(0, SHOWN.targets).map((target) => {
    const { risk, reasons, entry, files, projects } = target;
    const lines = [
      ...reasons.map((reason) => `- ${plain(reason)}`),
      ...(entry === undefined ? [] : [`Entry: ${plain(entry)}.`]),
      files.length === 0
        ? reachOf(target, plain)
        : `Reaches ${count(files.length, 'file')}${projects.length > 1 ? ` in ${count(projects.length, 'project')}` : ''}${why === undefined ? ', by number of steps:' : '.'}`,
      ...(why === undefined ? reachLines(target, room) : chain(target, why).map(plain)).map(
        (line) => `  ${line}`,
      ),
    ];
    return [`${plain(target.target)}: risk ${risk}`, ...lines.map((line) => `  ${line}`)].join(
      '\n',
    );
  });
  const rest = shown
    .slice(SHOWN.targets)
    .map(
      ({ target, risk, files }) =>
        `${plain(target)}: risk ${risk}${files.length > 0 ? `, reaches ${count(files.length, 'file')}` : ''}`,
    );
  if (rest.length > 0) parts.push(rest.join('\n'));
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [[`${heading}:`, ...lines.map((line) => `  ${line}`)].join('\n')] : [];
  return [
    ...(targets.length > 1 ? [summary(targets, (level) => `risk ${level}`)] : []),
    ...(exports ? section('Exports', exportLines(exports, targets, plain)) : []),
    ...parts,
    ...section('Records that apply', recordLines(targets, plain)),
    ...section('Owners of what it changes and reaches', ownerLines(targets, plain)),
    ...section(
      'Usually changed too, with no import between them',
      companionLines(companions, plain),
    ),
  ].join('\n\n');
}

export function impactMarkdown({ targets, exports, companions }: Impact): string {
  const shown = ranked(foldAlike(targets));
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`### ${heading}`, lines.map((line) => `- ${line}`).join('\n')] : [];
  const reach = shown.slice(0, SHOWN.targets).map((target) => {
    const paths = capped(
      target.files.map(({ path }) => code(path)),
      SHOWN.filesInComment,
    );
    return `${code(target.target)}: ${headline(target, code)}${paths && `\n  - Nearest: ${paths}`}`;
  });
  if (shown.length > reach.length)
    reach.push(`${shown.length - reach.length} more, of no higher risk`);
  return [
    '## Impact',
    targets.length > 0 ? summary(targets, (level) => `risk: **${level}**`) : 'Nothing has changed.',
    ...section('Exports', exports ? exportLines(exports, targets, code) : []),
    ...section('Reach', reach),
    ...section('Records that apply', recordLines(targets, code)),
    // In a code span, a name notifies nobody.
    ...section('Owners', ownerLines(targets, code)),
    ...section('Usually changed too', companionLines(companions, code)),
  ].join('\n\n');
}

function ranked(targets: TargetImpact[]): TargetImpact[] {
  return targets.toSorted(
    (a, b) => compareLevels(a.risk, b.risk) || b.files.length - a.files.length,
  );
}

function summary(targets: TargetImpact[], stress: (level: string) => string): string {
  const files = new Set(targets.flatMap((target) => target.files.map(({ path }) => path)));
  const projects = new Set(targets.flatMap((target) => target.projects));
  return `Highest ${stress(at(ranked(targets), 0).risk)}. The change reaches ${count(files.size, 'file')} in ${count(projects.size, 'project')}.`;
}

function headline(target: TargetImpact, quote: Quote): string {
  const { risk, reasons, entry } = target;
  return `risk ${risk}${reasons.length > 0 ? ` (${reasons.join('; ')})` : ''}.${entry === undefined ? '' : ` Entry: ${entry}.`} ${reachOf(target, quote)}`;
}

function reachOf({ reasons, files, projects }: TargetImpact, quote: Quote): string {
  const where = projects.length > 0 ? ` in ${capped(projects.map(quote), SHOWN.projects)}` : '';
  if (files.length > 0) return `Reaches ${count(files.length, 'file')}${where}.`;
  return `${reasons.includes(UNPARSED) ? 'Which files use it is not known' : 'No file imports it'}${where && `; it may be used${where}`}.`;
}

function chain({ why = [] }: TargetImpact, asked: string): string[] {
  if (why.length === 0) return [`It does not reach ${asked}.`];
  return why.map(
    ({ user, used, kind, symbol }) => `${user} ${VERBS[kind]} ${used}${symbol ? `#${symbol}` : ''}`,
  );
}

function exportLines(changes: ExportChange[], targets: TargetImpact[], quote: Quote): string[] {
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

function companionLines(companions: Impact['companions'], quote: Quote): string[] {
  return companions.map(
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
