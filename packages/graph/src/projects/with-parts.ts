/** Joins the other ecosystems' projects with those that are known already. One folder is one project. */

import {
  isCode,
  isOtherLanguage,
  isVendored,
  type DeclaredProject,
  type Part,
} from '@ctxgraph/model';
import {
  asString,
  at,
  firstOf,
  got,
  groupBy,
  isInside,
  relativePath,
  sortedUnique,
} from '@ctxgraph/workspace';
import { buildsOtherLanguage } from '../join/plugins';
import { kindOf } from './kind-of';
import type { SomeModules } from './some-modules';

export function withParts(projects: DeclaredProject[], parts: Part[]): DeclaredProject[] {
  if (parts.length === 0) return projects;
  const byRoot = groupBy(
    parts.map((part) => ({
      ...part,
      builders: buildersOf(part, projects),
    })),
    ({ root }) => root,
  );
  const known = projects.map((project) => {
    const own = byRoot.get(project.root) ?? [];
    byRoot.delete(project.root);
    return { ...project, parts: own, description: project.description ?? descriptionOf(own) };
  });

  const taken = new Set(projects.map(({ name }) => name));
  const claims = groupBy([...byRoot.values()], (own) => at(own, 0).name);
  const added = [...byRoot].map(([root, own]) => {
    const { name } = at(own, 0);
    // Each ecosystem has its own names, so two may share one. Such projects go by their folders.
    const isFree = !taken.has(name) && got(claims, name).length === 1;
    const folder = taken.has(root) || (root !== name && claims.has(root)) ? `./${root}` : root;
    return {
      ...bareProject(isFree ? name : folder, root),
      description: descriptionOf(own),
      parts: own,
    };
  });
  return [...known, ...added];
}

function buildersOf({ root }: Part, projects: DeclaredProject[]): string[] {
  return projects
    .filter((project) => project.root !== '.' && project.root !== root)
    .filter((project) =>
      Object.values(project.manifest?.scripts ?? {}).some(
        (script) =>
          buildsOtherLanguage(script) &&
          (isInside(project.root, root) ||
            `${script} `.replaceAll(' ', '/').includes(`${relativePath(project.root, root)}/`)),
      ),
    )
    .map(({ name }) => name);
}

/** Where nothing defines a project, each top-level folder with source stands for one. */
export function folderProjects(modules: SomeModules): DeclaredProject[] {
  const sources = [...modules.keys()].filter(
    (path) => (isCode(path) || isOtherLanguage(path)) && /^[^.].*\//.test(path),
  );
  const folders = sources
    .filter((path) => !isVendored(path) && kindOf(path, false) === 'source')
    .map((path) => path.slice(0, path.indexOf('/')));
  return sortedUnique(folders).map((root) => ({ ...bareProject(root, root), isGuessed: true }));
}

function bareProject(name: string, root: string): DeclaredProject {
  return {
    name,
    root,
    description: undefined,
    tags: [],
    manifest: undefined,
    isPackage: false,
    targets: {},
    nxDependencies: [],
    parts: [],
  };
}

function descriptionOf(parts: Part[]): string | undefined {
  return firstOf(parts, ({ description }) => asString(description));
}
