/** Projects and files that import each other. */

import {
  fileCycles,
  runningFiles,
  runsOnLoad,
  type File,
  type FileImport,
  type Graph,
} from '@ctxgraph/graph';
import { once } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import { atImport, type Problem } from './at-import';

export function cycleFindings(graph: Graph): Finding[] {
  const isStrict = graph.workspace.config.check.cycles === 'all';
  const fix = `Move what both need into a third place${isStrict ? '' : ', or import only types'}.`;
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

  const running = once(() => runningFiles([...graph.projects.values()], graph.files));
  const ofProjects = graph.cycles.map((members): Finding => {
    const own = [...graph.files.values()].filter(
      ({ project, kind, path }) =>
        project === members[0] && kind === 'source' && running().has(path),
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
      ? atImport(graph, ...edge, problem)
      : { ...problem, file: graph.projects.get(members[0] ?? '')?.root ?? '.', line: 1 };
  });
  const counts = isStrict
    ? ({ specifiers }: FileImport): boolean => specifiers.length > 0
    : runsOnLoad;
  const ofFiles = fileCycles(graph.files, counts).flatMap((members) => {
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
    const edge = firstEdge(files, (each) => counts(each) && members.includes(each.file));
    const message = `These files import each other${isStrict ? '' : ' on load'}: ${named(members)}.`;
    return edge
      ? atImport(graph, ...edge, {
          rule: 'cycle',
          severity: 'warning',
          message,
          fix,
          subject: 'files',
        })
      : [];
  });
  return [...ofProjects, ...ofFiles];
}
