/** The files that a change reaches: the nearest by name, and the rest counted by project. */

import { capped, count } from '@ctxgraph/documents';
import { at, folderOf, groupBy, joinPath } from '@ctxgraph/workspace';
import type { ReachedFile, TargetImpact } from '../impact';

/** Files of one folder and extension that are this many, such as translations, are counted and not named. */
const ALIKE = 6;
const SHOWN = { projects: 8, names: 4 };

export function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [`${heading}:`, ...lines.map((line) => `  ${line}`)] : [];
}

/**
 * @param depth up to how many steps files are named.
 * @param room how many files to name at one step.
 */
export function reachLines(
  { files, projects }: Pick<TargetImpact, 'files' | 'projects'>,
  depth: number,
  room: number,
): string[] {
  const counted = files.filter(({ isExample }) => !isExample);
  const named = counted.filter(({ distance }) => distance <= depth);
  const further = counted.filter(({ distance }) => distance > depth);
  const examples = files.filter(({ isExample }) => isExample);
  const possible = projects.filter((name) => !files.some(({ project }) => project === name));
  const direct = examples.filter(({ distance }) => distance === 1).map(({ path }) => path);
  return [
    ...[...groupBy(named, ({ distance }) => distance)].flatMap(([distance, own]) =>
      section(
        `${distance === 1 ? 'Direct users' : `At ${distance} steps`} (${tally(own)})`,
        fileLines(own, room),
      ),
    ),
    ...section(
      `Further away, ${reachText(further)}; --depth ${depth + 1} names the next`,
      projectLines(further),
    ),
    ...(examples.length > 0
      ? [
          `In examples and documentation: ${count(examples.length, 'file')}${direct.length > 0 ? `; directly ${capped(direct, 2)}` : ''}.`,
        ]
      : []),
    ...(possible.length > 0 && files.length > 0
      ? [`May be affected: ${capped(possible, SHOWN.projects)}`]
      : []),
  ];
}

/** As in `3 files at run time and 40 only through types`. */
export function reachText(files: ReachedFile[]): string {
  const types = files.filter(({ typeOnly }) => typeOnly).length;
  if (types === 0) return count(files.length, 'file');
  if (types === files.length) return `${count(types, 'file')} only through types`;
  return `${count(files.length - types, 'file')} at run time and ${types} only through types`;
}

function tally(files: ReachedFile[]): string {
  const tests = files.filter(({ isTest }) => isTest).length;
  return tests === 0 ? String(files.length) : `${files.length - tests}, and ${tests} in tests`;
}

function projectLines(files: ReachedFile[]): string[] {
  const running = (own: ReachedFile[]): number => own.filter(({ typeOnly }) => !typeOnly).length;
  const groups = [...groupBy(files, ({ project }) => project ?? 'Outside any project')].sort(
    ([, a], [, b]) => running(b) - running(a),
  );
  const rest = groups.slice(SHOWN.projects).map(([name]) => name);
  return [
    ...groups.slice(0, SHOWN.projects).map(([name, own]) => `${name}: ${reachText(own)}`),
    ...(rest.length > 0 ? [`Also: ${capped(rest, SHOWN.projects)}`] : []),
  ];
}

function fileLines(files: ReachedFile[], room: number): string[] {
  const line = ({ path, names = [], typeOnly, isWrapped }: ReachedFile): string => {
    const taken = isWrapped
      ? 'runs inside it'
      : names.join() === 'default'
        ? ''
        : capped(names, SHOWN.names);
    return `${path}${taken && `: ${taken}`}${typeOnly ? ' (types only)' : ''}`;
  };
  if (files.length <= room) return files.map(line);

  // The likeliest keep their own lines, and the others make room by folder.
  const first = files.slice(0, room >> 1).map((file) => ({ text: line(file), size: 1 }));
  const others = [...groupBy(files.slice(first.length), ({ path }) => patternOf(path))].flatMap(
    ([pattern, alike]) =>
      alike.length >= ALIKE
        ? { text: `${pattern} (${count(alike.length, 'file')})`, size: alike.length }
        : alike.map((file) => ({ text: line(file), size: 1 })),
  );
  const rows = [...first, ...others];
  const left = rows.slice(room).reduce((sum, { size }) => sum + size, 0);
  return [
    ...rows.slice(0, room).map(({ text }) => text),
    ...(left > 0 ? [`and ${left} more, which --json lists`] : []),
  ];
}

/** Changed files of which the same is said, such as the translations of one folder, as one. */
export function foldAlike(targets: TargetImpact[]): TargetImpact[] {
  const key = ({ target, risk, reasons, entry, files, projects }: TargetImpact): string =>
    JSON.stringify([patternOf(target), risk, reasons, entry, files, projects]);
  return [...groupBy(targets, key).values()].flatMap((same) =>
    same.length < 3
      ? same
      : { ...at(same, 0), target: `${patternOf(at(same, 0).target)} (${same.length} files, each)` },
  );
}

function patternOf(path: string): string {
  return joinPath(folderOf(path), `*${/\.\w+$/.exec(path)?.[0] ?? ''}`);
}
