/** One thing that makes a repository ready for agents, and how far it is there. */

import { capped, type Context } from '@ctxgraph/documents';
import type { Graph, Project } from '@ctxgraph/graph';
import type { InstructionFile } from '../reading/instruction-files';

export interface Diagnosis {
  id: string;
  status: 'covered' | 'partial' | 'missing';
  evidence: string;
  /** The command or edit that would mend it; `null` if it is covered. */
  fix: string | null;
  /** The projects or files that lack it, the most depended on first. */
  items: string[];
}

export interface Weighed extends Omit<Diagnosis, 'id'> {
  /** The fan-in behind the gap. */
  weight: number;
}

/** What every aspect looks at. */
export interface Patient {
  graph: Graph;
  context: Context;
  instructions: InstructionFile[];
  /** With so few projects and files, some aspects are not worth having. */
  isSmall: boolean;
  /** A `ctx` command as it runs here. */
  ctx: (args: string) => string;
}

export type Aspect = (patient: Patient) => Weighed | Promise<Weighed>;

const ITEMS = 20;

export function covered(evidence: string): Weighed {
  return { status: 'covered', evidence, fix: null, items: [], weight: 0 };
}

/** A gap of the whole repository. */
export function gap(
  status: 'partial' | 'missing',
  evidence: string,
  fix: string,
  weight = 0,
  items: string[] = [],
): Weighed {
  return { status, evidence, fix, items: items.slice(0, ITEMS), weight };
}

/** A project weighs as much as its dependents, and itself. */
export function weightOf(projects: (Project | undefined)[]): number {
  return [...new Set(projects)].reduce(
    (sum, project) => sum + 1 + (project?.dependents.length ?? 0),
    0,
  );
}

/**
 * How many of some things have something.
 * @param lacking with the project that each is in, and the most important first.
 * @param what follows "3 of 5".
 */
export function share(
  total: number,
  lacking: [name: string, project: Project | undefined][],
  what: string,
  fix: string,
): Weighed {
  const evidence = `${total - lacking.length} of ${total} ${what}`;
  if (lacking.length === 0) return covered(`${evidence}.`);
  const names = lacking.map(([name]) => name);
  return gap(
    lacking.length === total ? 'missing' : 'partial',
    `${evidence}; not ${capped(names, 2)}.`,
    fix,
    weightOf(lacking.map(([, project]) => project)),
    names,
  );
}

export function byFanIn(projects: Project[]): [string, Project][] {
  return projects
    .toSorted((a, b) => b.dependents.length - a.dependents.length)
    .map((project) => [project.name, project]);
}
