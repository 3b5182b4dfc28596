/** Which projects are applications, where each runs, and on which port. */

import type { File, Project } from '@ctxgraph/model';
import { groupBy, memo, nameOf } from '@ctxgraph/workspace';
import { CONVENTIONS, PHONE_ON_WEB, PLATFORMS, SERVER } from '../join/plugins';
import type { Codebase } from './codebase';
import { isTestProject, type Means } from './drivers';

export const SERVING_TARGET = /^(start|dev|serve|preview)([:-]|$)/;

/** `other` is a server, a library, or whatever shows no sign of the rest. */
type Platform = 'phone' | 'docs' | 'browser' | 'command' | 'other';

export class Applications {
  readonly all: Project[];
  readonly #byName: Map<string | null, Project>;
  readonly #sources: Map<string | null, File[]>;
  readonly #platforms = new Map<Project, Platform>();

  constructor({ projects, files }: Codebase) {
    this.#byName = new Map(projects.map((project) => [project.name, project]));
    this.#sources = groupBy(
      [...files.values()].filter(({ kind }) => kind === 'source'),
      ({ project }) => project,
    );
    this.all = projects.filter((project) => this.hasSource(project) && isApplication(project));
  }

  named(name: string | null): Project | undefined {
    return this.#byName.get(name);
  }

  sourceOf({ name }: Project): File[] {
    return this.#sources.get(name) ?? [];
  }

  hasSource({ name }: Project): boolean {
    return this.#sources.has(name);
  }

  isForTests(project: Project): boolean {
    return (
      isTestProject(project.name) || isTestProject(nameOf(project.root)) || !this.hasSource(project)
    );
  }

  platformOf(project: Project): Platform {
    return memo(this.#platforms, project, () => platformOf(project, this.sourceOf(project)));
  }

  /** @param isChosen whether the suite starts the project, declares it or lives in it. */
  canRun(means: Means[], project: Project, isChosen: boolean): boolean {
    const hasBrowser = means.includes('browser');
    switch (this.platformOf(project)) {
      case 'phone':
        return (
          means.includes('device') ||
          (hasBrowser && isChosen && project.manifest?.dependencies.has(PHONE_ON_WEB) === true)
        );
      case 'browser':
        return hasBrowser || (means.includes('device') && isChosen);
      case 'docs':
      case 'command':
        return isChosen;
      case 'other':
        return true;
    }
  }
}

function platformOf({ manifest, root, targets }: Project, source: File[]): Platform {
  const imported = new Set(source.flatMap(({ externals }) => externals));
  const declared = [...(manifest?.dependencies.keys() ?? [])];
  // Under Nx, a project often has no manifest of its own.
  const has = (pattern: RegExp): boolean =>
    [...declared, ...imported].some((name) => pattern.test(name));
  const isServer =
    [...imported].some((name) => SERVER.test(name) || /^(node:)?http[s2]?$/.test(name)) ||
    has(PLATFORMS.server) ||
    source.some(({ entry }) => entry?.routes !== undefined);
  if (has(PLATFORMS.phone) && !isServer) return 'phone';
  if (/^(docs?|documentation)$/.test(nameOf(root)) || (root !== '.' && has(PLATFORMS.docs)))
    return 'docs';
  if (isServer) return 'other';
  if (source.some(({ entry }) => entry?.kind === 'command')) return 'command';
  const hasPage = source.some(({ entry }) => entry?.kind === 'script of');
  return (hasPage || has(PLATFORMS.browser)) && !runsItself(targets) ? 'browser' : 'other';
}

function runsItself(targets: Project['targets']): boolean {
  return /\b(node|tsx|bun|nest) /.test(targets.start?.command ?? '');
}

function isApplication(project: Project): boolean {
  if (project.published || isTestProject(project.name)) return false;
  const isImported = project.dependents.some(({ kind }) => kind === 'runtime');
  const serves = Object.entries(project.targets).some(
    ([name, { command = '' }]) =>
      SERVING_TARGET.test(name) &&
      !/--watch\b.*\bbuild|\bbuild\b.*--watch|^(tsc|tsup|tsdown)\b/.test(command),
  );
  // A client may import a constant from its server.
  return isImported
    ? serves && (project.entries.length === 0 || runsItself(project.targets))
    : serves || frameworkPorts(project).length > 0;
}

function frameworkPorts({ manifest }: Project): string[] {
  return CONVENTIONS.flatMap(({ packages = [], port }) =>
    port && packages.some((name) => manifest?.dependencies.has(name)) ? String(port) : [],
  );
}

export function portsOf(project: Project): string[] {
  const stated = Object.entries(project.targets)
    .filter(([name]) => SERVING_TARGET.test(name))
    .flatMap(
      ([, { command = '', options }]) =>
        /(?:-p|--port|PORT)[ =](\d+)/.exec(command)?.[1] ??
        (typeof options?.port === 'number' ? String(options.port) : []),
    );
  return stated.length > 0 ? stated : frameworkPorts(project);
}
