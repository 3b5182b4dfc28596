/** Imports against what the manifests and the config state. */

import {
  bansOf,
  boundariesOf,
  escapeRegExp,
  forbids,
  isFixture,
  ownerOf,
  type File,
  type Graph,
  type Project,
} from '@ctxgraph/graph';
import {
  firstOf,
  folderOf,
  foldersUp,
  globMatcher,
  isInside,
  joinPath,
  lineAt,
  nameOf,
  pathWithin,
  readManifest,
} from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import { atImport, type Problem } from './at-import';

/** A folder of that name in `src` or `app` is a feature. */
const APART =
  /^((?!(src|app|modules|pages|routes)\/)[^/]+\/)*([\w-]+-)?(tests?|e2e|templates?)(-[\w-]+)?\/|\.(input|output)\.\w+$/;

export function architectureFindings(graph: Graph): Finding[] {
  const packageNames = new Set([...graph.projects.values()].map(({ manifest }) => manifest?.name));
  const declaresAny = [...graph.projects.values()].some(({ manifest }) =>
    [...(manifest?.dependencies.keys() ?? [])].some((name) => packageNames.has(name)),
  );

  const inFiles = [...graph.files.values()].flatMap((file) => {
    const project = graph.projects.get(file.project ?? '');
    // A support file that nothing imports is sample text, such as a transform's expected output.
    if (file.inert || project?.excluded || (file.kind === 'support' && file.users.length === 0))
      return [];
    const crossings = file.imports.flatMap((edge) => {
      const target = graph.projects.get(graph.files.get(edge.file)?.project ?? '');
      if (!project || !target || target === project) return [];
      return edge.specifiers.flatMap((specifier) =>
        crossing(graph, file, specifier, project, target, declaresAny).map((problem) =>
          atImport(graph, file, specifier, problem),
        ),
      );
    });
    const banned = brokenBans(graph, project, file.externals, 'import').map((problem) =>
      atImport(graph, file, problem.subject, problem),
    );
    return [...crossings, ...banned];
  });
  return inFiles.concat(
    [...graph.projects.values()]
      .filter(({ excluded }) => !excluded)
      .flatMap((project) => inManifests(graph, project)),
  );
}

/** Outside JavaScript, a manifest's dependencies stand for the imports. */
function inManifests(graph: Graph, from: Project): Finding[] {
  return from.parts.flatMap(({ manifest: file, needs, libraries }) => {
    const placed = (problem: Problem, ...names: string[]): Finding => {
      const text = graph.workspace.files.has(file) ? graph.workspace.files.read(file) : '';
      const offset = firstOf(
        names,
        (name) => new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`).exec(text)?.index,
      );
      return { ...problem, file, line: lineAt(text, offset ?? 0) };
    };
    const roots = new Set(needs.filter(({ kind }) => kind === 'runtime').map(({ root }) => root));
    const crossings = [...graph.projects.values()]
      .filter(({ root }) => roots.has(root))
      .flatMap((to) =>
        brokenBoundary(graph, from, to, 'dependency').map((problem) =>
          placed(problem, ...to.parts.map(({ name }) => name), nameOf(to.root)),
        ),
      );
    return [
      ...crossings,
      ...brokenBans(graph, from, libraries, 'dependency').map((problem) =>
        placed(problem, problem.subject, problem.subject.replace(/.*:/, '')),
      ),
    ];
  });
}

function brokenBoundary(
  graph: Graph,
  from: Project,
  to: Project,
  noun: 'import' | 'dependency',
): Problem[] {
  const broken = boundariesOf(graph, from).find((boundary) => forbids(boundary, to));
  if (!broken) return [];
  return [
    {
      rule: 'boundary',
      severity: 'error',
      message: `${from.name} may not ${noun === 'import' ? noun : 'depend on'} ${to.name}.${broken.reason ? ` ${broken.reason}` : ''}`,
      fix: `Remove the ${noun}, or change "boundaries" in ${graph.workspace.config.path}.`,
      subject: to.name,
    },
  ];
}

function brokenBans(
  graph: Graph,
  project: Project | undefined,
  libraries: string[],
  noun: string,
): Problem[] {
  return (libraries.length > 0 ? bansOf(graph, project) : []).flatMap(({ name, use, reason }) =>
    libraries.filter(globMatcher([name])).map((library): Problem => ({
      rule: 'banned-library',
      severity: 'error',
      message: `${library} is banned.${reason ? ` ${reason}` : ''}`,
      fix: use ? `Use ${use}.` : `Remove the ${noun}.`,
      subject: library,
    })),
  );
}

/** Tests, fixtures and templates reach for what they need, and nobody installs them. */
function isOwnCode({ path, kind }: File, { root }: Project): boolean {
  const isApart = APART.test(`${root}/`) || APART.test(pathWithin(root, path));
  return kind !== 'test' && kind !== 'support' && !isFixture(path) && !isApart;
}

function crossing(
  graph: Graph,
  file: File,
  specifier: string,
  from: Project,
  to: Project,
  declaresAny: boolean,
): Problem[] {
  const problems: Problem[] = [];
  const { manifest } = from;
  const name = to.manifest?.name;
  // Settings at the root are there to be shared, and a link inside the project is no path out of it.
  const isPathOut =
    specifier.startsWith('.') && ownerOf(graph, joinPath(folderOf(file.path), specifier)) !== from;
  const isShipped = isOwnCode(file, from);
  if (isShipped && isPathOut && to.root !== '.' && from.root !== '.') {
    problems.push({
      rule: 'cross-package-import',
      severity: 'warning',
      message: `${specifier} reaches into ${to.name}.`,
      fix: `Import ${name ?? to.name} by its name.`,
      subject: to.name,
      pair: from.name,
    });
  }

  const isByName = name !== undefined && `${specifier}/`.startsWith(`${name}/`);
  // Node looks in the folders above too. Only the users of a published package lack the root's.
  const declares = (folder: string): boolean =>
    (folder !== '.' || !from.published || file.kind !== 'source') &&
    readManifest(graph.workspace.files, folder)?.dependencies.has(name ?? '') === true;
  // An application inside the project has a manifest of its own.
  const isNested = (folder: string): boolean =>
    folder !== '.' &&
    isInside(from.root, folder) &&
    graph.workspace.files.has(joinPath(folder, 'package.json'));
  if (
    declaresAny &&
    isShipped &&
    isByName &&
    manifest &&
    !manifest.dependencies.has(name) &&
    ![...foldersUp(folderOf(file.path))].some((folder) => isNested(folder) || declares(folder))
  ) {
    const fix = `Add it to the ${file.kind === 'source' ? 'dependencies' : 'devDependencies'} in ${joinPath(from.root, 'package.json')}.`;
    problems.push({
      rule: 'undeclared-dependency',
      severity: 'error',
      message: `${from.name} does not declare ${name}.`,
      fix,
      subject: name,
      pair: from.name,
    });
  }
  return file.kind === 'source'
    ? [...problems, ...brokenBoundary(graph, from, to, 'import')]
    : problems;
}
