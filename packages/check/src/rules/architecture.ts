/** Imports against what the manifests and the config state. */

import { ownerOf } from '@ctxgraph/ask';
import {
  bansOf,
  boundariesOf,
  forbids,
  type File,
  type Graph,
  type Project,
} from '@ctxgraph/graph';
import { folderOf, foldersUp, globMatcher, isInside, joinPath } from '@ctxgraph/workspace';
import type { Finding } from '../finding';
import { atImport, type Problem } from './at-import';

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
  if (isPathOut && to.root !== '.' && from.root !== '.') {
    problems.push({
      rule: 'cross-package-import',
      severity: 'warning',
      message: `${specifier} reaches into ${to.name}.`,
      fix: `Import ${name ?? to.name} by its name.`,
      subject: to.name,
    });
  }
  const isByName = name !== undefined && `${specifier}/`.startsWith(`${name}/`);
  // Tests and tools run in the workspace, where the root's dependencies are within reach.
  const isShared = file.kind !== 'source' && graph.workspace.manifest?.dependencies.has(name ?? '');
  // A test app inside the project has a manifest of its own.
  const isNested = [...foldersUp(folderOf(file.path))].some(
    (folder) =>
      folder !== '.' &&
      isInside(from.root, folder) &&
      graph.workspace.files.has(joinPath(folder, 'package.json')),
  );
  if (
    declaresAny &&
    isByName &&
    manifest &&
    !manifest.dependencies.has(name) &&
    !isShared &&
    !isNested
  ) {
    const fix = `Add it to the ${file.kind === 'source' ? 'dependencies' : 'devDependencies'} in ${joinPath(from.root, 'package.json')}.`;
    problems.push({
      rule: 'undeclared-dependency',
      severity: 'error',
      message: `${from.name} does not declare ${name}.`,
      fix,
      subject: name,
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
