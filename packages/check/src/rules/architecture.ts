/** Imports against what the manifests and the config state. */

import { ownerOf } from '@ctxgraph/ask';
import {
  bansOf,
  boundariesOf,
  fileCycles,
  forbids,
  type File,
  type FileImport,
  type Graph,
  type Project,
} from '@ctxgraph/graph';
import { folderOf, foldersUp, globMatcher, isInside, joinPath, lineAt } from '@ctxgraph/workspace';
import type { Finding } from '../finding';

type Problem = Omit<Finding, 'file' | 'line'>;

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
          at(graph, file, specifier, problem),
        ),
      );
    });
    const bans = file.externals.length > 0 ? bansOf(graph, project) : [];
    const banned = bans.flatMap(({ name, use, reason }) =>
      file.externals.filter(globMatcher([name])).map((library) => {
        const message = `${library} is banned.${reason ? ` ${reason}` : ''}`;
        return at(graph, file, library, {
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
  return [...inFiles, ...cycles(graph)];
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

function cycles(graph: Graph): Finding[] {
  const fix = 'Move what both need into a third place, or import only types.';
  const firstEdge = (
    files: File[],
    leadsOn: (edge: FileImport, file: File) => boolean,
  ): [File, string] | undefined =>
    files.flatMap((file) =>
      file.imports
        .filter((edge) => leadsOn(edge, file))
        .map((edge): [File, string] => [file, edge.specifiers[0] ?? '']),
    )[0];
  const named = (members: string[]): string =>
    members.slice(0, 5).join(', ') + (members.length > 5 ? ` and ${members.length - 5} more` : '');
  const projectOf = (path: string): string => graph.files.get(path)?.project ?? '';

  const ofProjects = graph.cycles.map((members): Finding => {
    const own = [...graph.files.values()].filter(
      ({ project, kind }) => project === members[0] && kind === 'source',
    );
    const edge = firstEdge(
      own,
      ({ file, timing }, { project }) =>
        timing !== 'types' && projectOf(file) !== project && members.includes(projectOf(file)),
    );
    const problem: Problem = {
      rule: 'cycle',
      severity: 'error',
      message: `These projects import each other at run time: ${named(members)}.`,
      fix,
      subject: members.join(' '),
    };
    return edge
      ? at(graph, ...edge, problem)
      : { ...problem, file: graph.projects.get(members[0] ?? '')?.root ?? '.', line: 1 };
  });
  const ofFiles = fileCycles(graph.files).flatMap((members) => {
    const files = members
      .flatMap((path) => graph.files.get(path) ?? [])
      .filter(({ inert, project }) => !inert && !graph.projects.get(project ?? '')?.excluded);
    // One that crosses projects is reported above.
    if (
      graph.cycles.some(
        (names) =>
          new Set(members.map(projectOf)).size > 1 && names.includes(projectOf(members[0] ?? '')),
      )
    )
      return [];
    const edge = firstEdge(
      files,
      ({ file, timing }) => timing === 'eager' && members.includes(file),
    );
    const message = `These files import each other on load: ${named(members)}.`;
    return edge
      ? at(graph, ...edge, { rule: 'cycle', severity: 'warning', message, fix, subject: 'files' })
      : [];
  });
  return [...ofProjects, ...ofFiles];
}

/** The graph keeps no lines, so that moving code changes nothing in it. */
function at({ workspace }: Graph, { path }: File, specifier: string, problem: Problem): Finding {
  const text = workspace.files.read(path);
  const quoted = specifier.replace(/[^\w]/g, '\\$&');
  const offset = text.search(
    new RegExp(
      `(?<=^(?!\\s*(//|/?\\*)).*\\b(from|import|require|mock)\\s*\\(?\\s*['"\`])${quoted}['"\`/]`,
      'm',
    ),
  );
  return {
    ...problem,
    file: path,
    line: lineAt(text, Math.max(0, offset < 0 ? text.indexOf(specifier) : offset)),
  };
}
