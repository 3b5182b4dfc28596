/** Examples, fixtures and documentation sites. They show code off, and so say little of what an edit endangers. */

import { isFixture, isSampleFolder, type File, type Project } from '@ctxgraph/model';
import { closure, folderOf, got, nameOf, pathWithin } from '@ctxgraph/workspace';
import { buildsDocumentation } from '../join/plugins';

const EXAMPLE_NAME = /^(example|demo|playground|sample)s?(-|$)/;
/** These get documents like any project, and are only counted apart. */
const SHOWCASE_NAME = /^(docs?|documentation|storybook)$|-(docs|examples?|demos?|playground)$/;
/** At the top of a project. Deeper down, these are as often the names of routes or features. */
const EXAMPLE_FOLDER = /^(example|demo|playground|sample|doc)s?\//;

/** By where it stands or what it is called. */
export function looksLikeExample({
  root,
  published,
}: Pick<Project, 'root' | 'published'>): boolean {
  const above = `${folderOf(root)}/`;
  return (
    isSampleFolder(above) || isFixture(above) || (!published && EXAMPLE_NAME.test(nameOf(root)))
  );
}

/** The names of the projects that look the part, and whose code no other kind of project imports. */
export function exampleProjects(projects: Project[]): Set<string> {
  const byName = new Map(projects.map((project) => [project.name, project]));
  const isCandidate = (project: Project): boolean =>
    project.root !== '.' &&
    (looksLikeExample(project) ||
      (!project.published &&
        (SHOWCASE_NAME.test(nameOf(project.root)) || buildsDocumentation(project.manifest))));
  const needed = closure(
    projects.filter((project) => !isCandidate(project)),
    ({ dependencies }) =>
      dependencies
        .filter(({ kind }) => kind === 'runtime' || kind === 'types')
        .map(({ project }) => got(byName, project)),
  );
  return new Set(projects.filter((project) => !needed.has(project)).map(({ name }) => name));
}

export function exampleTest(projects: Project[], examples: Set<string>): (file: File) => boolean {
  const roots = new Map(projects.map(({ name, root }) => [name, root]));
  return ({ path, project, inert }) =>
    inert ||
    (project !== null && examples.has(project)) ||
    EXAMPLE_FOLDER.test(project === null ? path : pathWithin(got(roots, project), path));
}
