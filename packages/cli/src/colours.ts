/** Which words of each kind of output get a colour. The texts themselves stay plain, for agents and pipes. */

import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];
export type Colours = [RegExp, Style][];

export const RISKS: Colours = [
  [/(?<=\brisk )high\b|(?<=^ {2})breaking(?=:)/gm, ['bold', 'red']],
  [/(?<=\brisk )medium\b/g, 'yellow'],
  [/(?<=\brisk )unknown\b/g, 'magenta'],
  [/(?<=\brisk )low\b/g, 'cyan'],
];
export const DIFF: Colours = [
  [/^\+(?!\+\+ ).*/gm, 'green'],
  [/^-(?!-- ).*/gm, 'red'],
  [/^@@.*/gm, 'cyan'],
  [/^\w+: .*/gm, 'bold'],
];
export const FINDINGS: Colours = [
  [/(?<=^ {2}\d+: |^Imports, )error\b|^(error|clash|stray|missing)(?=:| {2})/gm, ['bold', 'red']],
  [/(?<=^ {2}\d+: |^Imports, )warning\b|^(warning|partial)(?=:| {2})/gm, 'yellow'],
  [/^covered(?= {2})/gm, 'cyan'],
];

export function coloured(text: string, colours: Colours): string {
  return colours.reduce(
    (done, [pattern, style]) =>
      done.replace(pattern, (found) => styleText(style, found, { validateStream: false })),
    text,
  );
}
