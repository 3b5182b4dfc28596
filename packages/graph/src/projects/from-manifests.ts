/** Finds projects without running anything: workspace globs, `project.json`, or one package. */

import { isFixture, isVendored, type DeclaredProject, type Target } from '@ctxgraph/model';
import {
  asObject,
  asString,
  asStrings,
  folderOf,
  globMatcher,
  groupBy,
  hasPackages,
  isInside,
  isObject,
  joinPath,
  nameOf,
  nxIgnoreMatcher,
  packageManagerIn,
  readManifest,
  sortedUnique,
  treeMatcher,
  type JsonObject,
  type Manifest,
  type Workspace,
} from '@ctxgraph/workspace';
import { CONVENTIONS, isOtherManifest } from '../join/plugins';
import { inferredTargets } from './inferred-targets';
import { packageRoots } from './members';
import { nxTargets } from './nx-targets';

/** @param nested the members of workspaces inside this one, each with its workspace. */
export function projectsFromManifests(
  workspace: Workspace,
  nested: Map<string, string>,
  warnings: string[],
): DeclaredProject[] {
  const packages = new Set(packageRoots(workspace));
  const ofTools = new Map(projectsOfTools(workspace).map(({ root, name }) => [root, name]));
  const alone = new Set(lonePackages(workspace, [...nested.keys()]));
  const roots = new Set([...packages, ...alone, ...projectJsonRoots(workspace), ...ofTools.keys()]);
  const rootIsProject = roots.size === 0 || isRootProject(workspace);
  if (workspace.manifest && rootIsProject) roots.add('.');

  const found = [...roots].sort().map((root) => ({
    ...readProject(workspace, root, packages.has(root) || alone.has(root)),
    ...(alone.has(root) && { installer: packageManagerIn(workspace.files, root) }),
  }));
  for (const project of found)
    if (project.name === project.root) project.name = ofTools.get(project.root) ?? project.name;
  // A nested workspace may well repeat a name, and must not take it from a project of ours.
  const names = new Set(found.map(({ name }) => name));
  const guests = [...nested]
    .filter(([root]) => !roots.has(root))
    .map(([root, guestOf]) => ({ ...readProject(workspace, root, false), guestOf }))
    .filter(({ name }) => !names.has(name) && names.add(name));
  const projects = withDistinctNames([...found, ...guests], warnings);
  return projects.map(({ implicit, ...project }) => ({
    ...project,
    nxDependencies: matchProjects(implicit, projects)
      .filter((name) => name !== project.name)
      .map((name) => ({ project: name, implicit: true })),
  }));
}

/** In a repository of several languages, JavaScript often has a folder to itself, and no workspace. */
function lonePackages(workspace: Workspace, nested: string[]): string[] {
  if (hasPackages(workspace)) return [];
  const { files, config } = workspace;
  const isExcluded = treeMatcher(config.exclude.files);
  const roots = files.paths
    .filter((path) => nameOf(path) === 'package.json' && files.has(path) && !isExcluded(path))
    .filter(
      (path) =>
        !isFixture(path) && !isVendored(path) && !/^\.|\{\{|(^|\/)tests?\/.*\/.*\//.test(path),
    )
    .map(folderOf);
  return roots.filter(
    (root) =>
      !roots.some((outer) => isInside(outer, root)) &&
      !nested.some((member) => member === root || isInside(root, member)),
  );
}

function projectsOfTools({ files }: Workspace): { name: string; root: string }[] {
  return CONVENTIONS.flatMap(({ projects, configs }) =>
    projects
      ? files
          .namesIn('.')
          .filter((name) => configs?.test(name))
          .flatMap((config) => projects(config, files))
      : [],
  ).filter(({ root }) => files.hasFolder(root));
}

/** Nx has its own rule. Elsewhere the root is a project if it has code of its own to ship. */
function isRootProject({ files, manifest, tooling }: Workspace): boolean {
  const { nx, main, bin } = manifest?.json ?? {};
  if (tooling.nxJson) return isObject(nx);
  const entries = [main, bin, ...Object.values(asObject(bin))].flatMap(asStrings);
  return files.hasFolder('src') || entries.some((path) => files.has(joinPath(path)));
}

/** The folders that the manifests make projects. */
export function projectRootsOf(workspace: Workspace): string[] {
  return [
    ...packageRoots(workspace),
    ...projectJsonRoots(workspace),
    ...projectsOfTools(workspace).map(({ root }) => root),
    ...lonePackages(workspace, []),
    ...workspace.files.paths
      .filter((path) => isOtherManifest(path) && !isFixture(path) && !isVendored(path))
      .map(folderOf)
      .filter((root) => root !== '.'),
  ];
}

/** The scripts of a manifest, as targets that the package manager runs. */
export function scriptTargets(
  manifest: Manifest | undefined,
  inNx: (script: string) => boolean,
): Record<string, Target> {
  return Object.fromEntries(
    Object.entries(manifest?.scripts ?? {}).map(([script, command]) => [
      script,
      { command, cwd: manifest?.folder, inNx: inNx(script) },
    ]),
  );
}

function projectJsonRoots({ files, tooling }: Workspace): string[] {
  const isNxIgnored = nxIgnoreMatcher(files);
  // Other tools use this file name too.
  if (!tooling.nxJson) return [];
  return files.paths
    .filter(
      (path) => nameOf(path) === 'project.json' && !isFixture(folderOf(path)) && files.has(path),
    )
    .filter((path) => !isNxIgnored(path))
    .map(folderOf);
}

type FoundProject = Omit<DeclaredProject, 'nxDependencies'> & { implicit: string[] };

function readProject(workspace: Workspace, root: string, isMember: boolean): FoundProject {
  const { files, tooling } = workspace;
  const manifest = readManifest(files, root);
  const inManifest = asObject(manifest?.json.nx);
  const projectJson: JsonObject = files.readJson(joinPath(root, 'project.json')) ?? {};
  const nx = { ...inManifest, ...projectJson };
  const includesScript = (script: string): boolean =>
    tooling.nxJson !== undefined &&
    (inManifest.includedScripts === undefined ||
      asStrings(inManifest.includedScripts).includes(script));
  const hasProjectJson = Object.keys(projectJson).length > 0;
  return {
    name: asString(nx.name) ?? manifest?.name ?? (hasProjectJson ? nameOf(root) : root),
    root,
    description: asString(nx.description) ?? asString(manifest?.json.description),
    tags: sortedUnique([...asStrings(inManifest.tags), ...asStrings(projectJson.tags)]),
    manifest,
    isPackage: manifest !== undefined && (isMember || root === '.'),
    targets: {
      ...inferredTargets(workspace, root),
      ...scriptTargets(manifest, includesScript),
      ...nxTargets(inManifest.targets, root, manifest),
      ...nxTargets(projectJson.targets, root, manifest),
    },
    parts: [],
    implicit: asStrings(nx.implicitDependencies),
  };
}

/** pnpm lets packages share a name. Such projects go by their folders. */
function withDistinctNames(projects: FoundProject[], warnings: string[]): FoundProject[] {
  return [...groupBy(projects, ({ name }) => name)].flatMap(([name, sharing]) => {
    if (sharing.length === 1) return sharing;
    const roots = sharing.map(({ root }) => root).join(', ');
    warnings.push(`${roots} are all named "${name}", so they go by their folders.`);
    return sharing.map((project) => ({ ...project, name: project.root }));
  });
}

/** Nx's project patterns: names, folders, globs and `tag:` globs, applied in order, `!` removing. */
function matchProjects(patterns: string[], projects: FoundProject[]): string[] {
  const matched = new Set<string>();
  for (const pattern of patterns) {
    const [, negated, label, glob = ''] = /^(!?)(tag:|name:|directory:)?(.*)$/s.exec(pattern) ?? [];
    const matches = glob === '*' ? (): boolean => true : globMatcher([glob]);
    for (const { name, root, tags } of projects) {
      if (!(label === 'tag:' ? tags : [name, root]).some((value) => matches(value))) continue;
      if (negated) matched.delete(name);
      else matched.add(name);
    }
  }
  return [...matched];
}
