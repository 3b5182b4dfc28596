/** Imports against what the manifests and the config state. */

import { ownerOf } from '@ctxgraph/ask';
import {
  bansOf,
  boundariesOf,
  forbids,
  isFixture,
  type File,
  type Graph,
  type Project,
} from '@ctxgraph/graph';
import {
  folderOf,
  foldersUp,
  globMatcher,
  isInside,
  joinPath,
  pathWithin,
  readManifest,
} from '@ctxgraph/workspace';
import type { Finding } from '../finding';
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
    const bans = file.externals.length > 0 ? bansOf(graph, project) : [];
    const banned = bans.flatMap(({ name, use, reason }) =>
      file.externals.filter(globMatcher([name])).map((library) => {
        const message = `${library} is banned.${reason ? ` ${reason}` : ''}`;
        return atImport(graph, file, library, {
          rule: 'banned-library',
          severity: 'error',
          message,
          fix: use ? `Use ${use}.` : 'Remove the import.',
          subject: library,
        });
      }),
    );
    return [...crossings, ...banned];
  });
  return inFiles;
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
  const broken =
    file.kind === 'source'
      ? boundariesOf(graph, from).find((boundary) => forbids(boundary, to))
      : undefined;
  if (broken) {
    const message = `${from.name} may not import ${to.name}.${broken.reason ? ` ${broken.reason}` : ''}`;
    problems.push({
      rule: 'boundary',
      severity: 'error',
      message,
      fix: `Remove the import, or change "boundaries" in ${graph.workspace.config.path}.`,
      subject: to.name,
    });
  }
  return problems;
}
