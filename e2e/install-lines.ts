/** The commands that the README and the page on installing give, for the tests to run as written. */

import { read, REPOSITORY } from '@ctxgraph/testing';

export const README = read(REPOSITORY, 'README.md');
export const INSTALLING = read(REPOSITORY, 'docs/installing.md');

const INSTALL_LINE = /\b(?:npm (?:install|i)|(?:pnpm|yarn|bun|npx nx) add) [^`#\n]*ctx[^`#\n]*/g;

export interface ManagerLines {
  install: string;
  frozenInstall: string;
  start: string;
}

/** Every command that installs ctxgraph, in a code block, a table or a sentence. */
export function installLines(page: string): string[] {
  return [...page.matchAll(INSTALL_LINE)].map(([line]) => line.trim());
}

/** The lines of the first shell block in the text, without their comments. */
export function firstBlock(text: string): string[] {
  const block = /^```sh\n(.*?)^```/ms.exec(text)?.[1];
  if (block === undefined) throw new Error(`There is no shell block in:\n${text}`);
  return block
    .split('\n')
    .map((line) => line.replace(/(^|\s+)#.*/, ''))
    .filter(Boolean);
}

/** The first shell block under a heading of the page on installing. */
export function blockUnder(heading: string): string[] {
  const start = INSTALLING.indexOf(`# ${heading}\n`);
  if (start === -1) throw new Error(`docs/installing.md has no heading "${heading}".`);
  return firstBlock(INSTALLING.slice(start));
}

/** A package manager's row in the table of the page on installing. */
export function managerLines(name: string): ManagerLines {
  const row = new RegExp(`^\\| ${name} +${'\\| `(.*?)` +'.repeat(3)}\\|`, 'm').exec(INSTALLING);
  const [, install, frozenInstall, start] = row ?? [];
  if (!install || !frozenInstall || !start)
    throw new Error(`docs/installing.md has no row of three commands for ${name}.`);
  return { install, frozenInstall, start };
}
