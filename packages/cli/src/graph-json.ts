import { reasonTexts } from '@ctxgraph/documents';
import { entryText, type Graph } from '@ctxgraph/graph';
import { groupBy } from '@ctxgraph/workspace';
import type { GraphJson } from './json-shapes';

export function graphJson(graph: Graph): GraphJson {
  return {
    version: 1,
    projects: [...graph.projects.values()].map((project) => ({
      name: project.name,
      root: project.root,
      dependencies: project.dependencies.map((edge) => edge.project),
      dependents: project.dependents.map((edge) => edge.project),
      dependencyKinds: Object.fromEntries(project.dependencies.map((e) => [e.project, e.kind])),
      risk: project.risk.level,
      reasons: reasonTexts(project.risk),
      tags: project.tags,
      languages: project.languages,
      published: project.published,
      excluded: project.excluded,
    })),
    files: [...graph.files.values()].map((file) => ({
      path: file.path,
      project: file.project,
      kind: file.kind,
      risk: file.risk.level,
      reasons: reasonTexts(file.risk),
      entry: file.entry ? entryText(file.entry) : null,
      imports: file.imports.map((edge) => edge.file),
      // One declaration can be imported under several names.
      uses: [...groupBy(file.uses, (use) => `${use.file}\0${use.symbol}`).values()].flatMap(
        (same) =>
          same.slice(0, 1).map(({ file, symbol }) => ({
            file,
            symbol,
            typeOnly: same.every((use) => use.typeOnly),
          })),
      ),
    })),
    unresolved: graph.unresolved.map(({ file, specifier, reason }) => ({
      file,
      specifier,
      reason,
    })),
    cycles: graph.cycles,
  };
}
