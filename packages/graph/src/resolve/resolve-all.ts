/** Resolves every import and entry point. */

import type { DeclaredProject, Import, Module } from '@ctxgraph/model';
import { asStrings, at, type Files, type Workspace } from '@ctxgraph/workspace';
import { ownershipOf, type Ownership } from '../projects/ownership';
import { entryPointsOf, type EntryPoint } from './entry-points';
import { Packages, splitSpecifier } from './packages';
import type { Resolution } from './resolution';
import { Resolver } from './resolver';
import { ToolAliases, type ScopedAliases } from './tool-aliases';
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
  modules: Map<string, ResolvedModule>;
  stated: Map<DeclaredProject, Stated>;
}

export interface Resolving {
  files: Files;
  projects: DeclaredProject[];
  ownership: Ownership;
  resolver: Resolver;
  /** Grows as the resolver is asked more. */
  warnings: string[];
}

/** Answers that need not be worked out again. */
export interface Known {
  targetsOf: (module: Module, id: number) => Resolution[] | undefined;
  stated: Stated[] | undefined;
}

export function resolveAll(
  resolving: Resolving,
  parsed: Map<string, Module>,
  known: Known,
): Resolved {
  const { files, projects, resolver, warnings } = resolving;
  const modules = new Map<string, ResolvedModule>();
  parsed.forEach((module, path) => {
    const targets = known.targetsOf(module, modules.size) ?? resolveImports(resolver, path, module);
    modules.set(path, { targets, ...module });
  });
  const stated = known.stated ?? statedBy(resolving);
  warnings.push(...files.takeWarnings());
  return { modules, stated: new Map(projects.map((project, id) => [project, at(stated, id)])) };
}

function resolveImports(resolver: Resolver, path: string, { imports }: Module): Resolution[] {
  const resolve = resolver.from(path);
  return imports.map((each) =>
    isAsked(each) ? resolve(each.specifier, each.typeOnly) : { kind: 'none' },
  );
}

export function isAsked({ kind, specifier }: Import): boolean {
  return kind !== 'glob' && kind !== 'context' && kind !== 'computed' && specifier !== '';
}

export function resolvingFor(workspace: Workspace, projects: DeclaredProject[]): Resolving {
  const { files } = workspace;
  const warnings: string[] = [];
  const packages = new Packages(workspace, projects);
  const roots = new Set(['.', ...projects.map(({ root }) => root)]);
  const resolver = new Resolver(
    workspace,
    packages,
    new Tsconfigs(files, packages, roots, warnings),
  );
  return { files, projects, ownership: ownershipOf(workspace, projects), resolver, warnings };
}

function statedBy({ projects, ownership, resolver, files }: Resolving): Stated[] {
  const entryPoints = entryPointsOf(projects, ownership, resolver, files);
  return projects.map(({ root, manifest }, id) => ({
    entryPoints: at(entryPoints, id),
    declared: [...(manifest?.dependencies.keys() ?? [])].flatMap(
      (name) =>
        resolver.packages.find(name, root)?.folder ??
        asStrings(resolver.packages.linkedPath(name, root)).filter((path) => files.hasFolder(path)),
    ),
    bases: [
      ...resolver.tsconfigs.in(root).flatMap((tsconfig) => tsconfig.bases),
      ...asStrings(manifest?.json.prettier).flatMap(
        (specifier) => resolver.packages.find(splitSpecifier(specifier).name, root)?.folder ?? [],
      ),
    ],
  }));
}

/** The same, once the tools' configs have been read. */
export function withAliases(
  workspace: Workspace,
  resolving: Resolving,
  aliases: ScopedAliases[],
): Resolving {
  const { packages, tsconfigs } = resolving.resolver;
  return {
    ...resolving,
    resolver: new Resolver(workspace, packages, tsconfigs, new ToolAliases(aliases)),
  };
}
