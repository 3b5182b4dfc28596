/** The files that a change reaches, by project. */

import { capped, count } from '@ctxgraph/documents';
import { at, folderOf, groupBy, joinPath, printable } from '@ctxgraph/workspace';
import type { TargetImpact } from '../impact';

/** Files of one folder and ending that are this many, such as translations, are counted and not named. */
const ALIKE = 6;
const SHOWN_PROJECTS = 8;

/** @param room how many files to name in all. */
export function reachLines(
  { files, projects }: Pick<TargetImpact, 'files' | 'projects'>,
  room: number,
): string[] {
  const groups = [...groupBy(files, ({ project }) => project)];
  const shown = groups.slice(0, Math.min(SHOWN_PROJECTS, room));
  const each = Math.floor(room / shown.length);
  const lines = shown.flatMap(([project, own]) => [
    `${printable(project ?? 'Outside any project')}: ${count(own.length, 'file')}`,
    ...fileLines(own, each).map((line) => `  ${line}`),
  ]);
  const further = groups.slice(shown.length).flatMap(([project]) => project ?? []);
  const possible = projects.filter((name) => !groups.some(([project]) => project === name));
  return [
    ...lines,
    ...(further.length > 0
      ? [`Also reached: ${capped(further.map(printable), SHOWN_PROJECTS)}`]
      : []),
    ...(possible.length > 0 && files.length > 0
      ? [`May be affected: ${capped(possible.map(printable), SHOWN_PROJECTS)}`]
      : []),
  ];
}

function fileLines(files: TargetImpact['files'], room: number): string[] {
  const rows = [
    ...groupBy(files, ({ path, distance }) => `${distance}  ${patternOf(path)}`),
  ].flatMap(([pattern, alike]) =>
    alike.length >= ALIKE && files.length > room
      ? { text: `${pattern} (${count(alike.length, 'file')})`, size: alike.length }
      : alike.map(({ path, distance }) => ({ text: `${distance}  ${path}`, size: 1 })),
  );
  const left = rows.slice(room).reduce((sum, { size }) => sum + size, 0);
  return [
    ...rows.slice(0, room).map(({ text }) => printable(text)),
    ...(left > 0 ? [`and ${left} more`] : []),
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
