/**
 * Resolves every import and entry point. The answers depend on which files there are and on their
 * manifests and tsconfigs, never on what code says, so they are cached across edits.
 */

import {
  asStrings,
  isWorthRewriting,
  readDerived,
  reviveTable,
  ValueTable,
  writeDerived,
  type Place,
  type Workspace,
} from '@ctxgraph/workspace';
import type { DeclaredProject } from '../model';
import type { Import, Module } from '../parse/module';
import type { Ownership } from '../projects/ownership';
import type { Survey } from '../survey';
import { entryPointsOf, type EntryPoint } from './entry-points';
import { Packages, splitSpecifier } from './packages';
import { Resolver, type Resolution } from './resolver';
import { Tsconfigs } from './tsconfigs';

export interface ResolvedModule extends Module {
  /** What each of the imports leads to. */
  targets: Resolution[];
}

/** What a project's manifest and tsconfigs lead to. */
export interface Stated {
  entryPoints: EntryPoint[];
  /** The roots of the workspace's packages that it declares. */
  declared: string[];
  /** The files that its tsconfigs extend, and the package of its Prettier config. */
  bases: string[];
}

export interface Resolved {
  resolver: Resolver;
  modules: Map<string, ResolvedModule>;
  stated: Map<DeclaredProject, Stated>;
  /** Grows as the resolver is asked more. */
  warnings: string[];
}

interface Stored {
  table: unknown[];
  /** For each module, in order: the question for each import, and its answer. */
  questions: Place[];
  answers: Place[];
  stated: Stated[];
}

export function resolveAll(
  { workspace, layout }: Survey,
  projects: DeclaredProject[],
  ownership: Ownership,
  parsed: Map<string, Module>,
  mayWrite: boolean,
): Resolved {
  const { files } = workspace;
  const key = layout && JSON.stringify([layout, projects.map(({ name, root }) => [name, root])]);
  const json = key && readDerived(files, 'resolved', key);
  const stored = json ? (JSON.parse(json) as Stored) : undefined;
  const at = reviveTable(stored?.table ?? []);
  const warnings: string[] = [];
  const resolver = resolverFor(workspace, projects, warnings);

  const modules = new Map<string, ResolvedModule>();
  let unstored = 0;
  parsed.forEach((module, path) => {
    const asked = at(stored?.questions[modules.size]) as string[] | undefined;
    let targets = at(stored?.answers[modules.size]) as Resolution[];
    const { imports } = module;
    if (
      asked?.length !== imports.length ||
      imports.some((each, id) => questionOf(each) !== asked[id])
    ) {
      const resolve = resolver.from(path);
      targets = imports.map((each) =>
        isAsked(each) ? resolve(each.specifier, each.typeOnly) : { kind: 'none' },
      );
      unstored++;
    }
    modules.set(path, { targets, ...module });
  });
  const stated = stored?.stated ?? statedBy(projects, ownership, resolver, workspace);
  warnings.push(...files.takeWarnings());

  // With the cache, the files that gave a warning would not be read, and it would be lost.
  const mayStore = mayWrite && warnings.length === 0;
  if (key && mayStore && (!stored || isWorthRewriting(unstored, modules.size))) {
    const table = new ValueTable();
    const all = [...modules.values()];
    const questions = all.map(({ imports }) => table.place(imports.map(questionOf)));
    const answers = all.map(({ targets }) => table.place(targets));
    const entry: Omit<Stored, 'table'> = { questions, answers, stated };
    writeDerived(files, 'resolved', table.jsonWith(entry), [], key);
  }
  return {
    resolver,
    modules,
    stated: new Map(projects.map((project, id) => [project, stated[id] as Stated])),
    warnings,
  };
}

function isAsked({ kind, specifier }: Import): boolean {
  return kind !== 'glob' && kind !== 'computed' && specifier !== '';
}

/** All that the answer depends on, beside the importer. */
function questionOf(statement: Import): string {
  if (!isAsked(statement)) return '';
  return statement.typeOnly ? `\0${statement.specifier}` : statement.specifier;
}

function resolverFor(
  workspace: Workspace,
  projects: DeclaredProject[],
  warnings: string[],
): Resolver {
  const packages = new Packages(workspace, projects);
  const roots = new Set(['.', ...projects.map(({ root }) => root)]);
  return new Resolver(
    workspace,
    packages,
    new Tsconfigs(workspace.files, packages, roots, warnings),
  );
}

function statedBy(
  projects: DeclaredProject[],
  ownership: Ownership,
  resolver: Resolver,
  { files }: Workspace,
): Stated[] {
  const entryPoints = entryPointsOf(projects, ownership, resolver, files);
  return projects.map(({ root, manifest }, id) => ({
    entryPoints: entryPoints[id] ?? [],
    declared: [...(manifest?.dependencies.keys() ?? [])].flatMap(
      (name) => resolver.packages.find(name, root)?.folder ?? [],
    ),
    bases: [
      ...resolver.tsconfigs.in(root).flatMap((tsconfig) => tsconfig.bases),
      ...asStrings(manifest?.json.prettier).flatMap(
        (specifier) => resolver.packages.find(splitSpecifier(specifier).name, root)?.folder ?? [],
      ),
    ],
  }));
}
