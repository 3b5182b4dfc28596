/** A release's folder: what it holds, and how it is read and written. */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, write } from '@ctxgraph/testing';

export const RUNNERS = ['nx', 'turbo'] as const;
export type Runner = (typeof RUNNERS)[number];

/** Text by path. As real files, agents and Nx would take them for this repository's own. */
export type Files = Record<string, string>;

export interface Scenario {
  name: string;
  args: string[];
  status: number;
  /** Committed one by one before the command runs. */
  commits?: Files[];
  /** Written after those, and left uncommitted. */
  edits?: Files;
}

export interface Team {
  /** By folder, as `git fast-export` prints each. */
  repositories: Record<string, string>;
  /** What lies in the workspace's `.git/ctx/`. */
  unshared: Files;
  /** The fields of the JSON that each command printed. */
  fields: Record<string, string[]>;
}

export interface Release {
  nx: Files;
  turbo: Files;
  /** Text from fragments and templates, by the document whose block must hold it. */
  sentences: Record<string, string[]>;
  /** Each with the fields of the JSON that it printed. */
  scenarios: (Scenario & { fields: string[] })[];
  /** One line for each thing that a user could rely on, by area. */
  surface: Record<string, string[]>;
  /** The first release had no stacks, lanes or records. */
  team?: Team;
}

const PARTS = [...RUNNERS, 'sentences', 'scenarios', 'surface', 'team'] as const;

export function releaseNames(): string[] {
  return readdirSync(import.meta.dirname, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'surface')
    .map(({ name }) => name);
}

export function readRelease(name: string): Release {
  const folder = join(import.meta.dirname, name);
  const stored = PARTS.filter((part) => part !== 'team' || existsSync(join(folder, 'team.json')));
  const parts = stored.map((part) => [part, JSON.parse(read(folder, `${part}.json`)) as unknown]);
  return Object.fromEntries(parts) as Release;
}

export function writeRelease(name: string, release: Required<Release>): void {
  const files = PARTS.map((part) => [`${part}.json`, release[part]] as const);
  write(join(import.meta.dirname, name), Object.fromEntries(files));
}
