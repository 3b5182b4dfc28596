import {
  didYouMean,
  folderOf,
  InputError,
  joinPath,
  projectRootsOf,
  type Graph,
  type Workspace,
} from '@ctxgraph/graph';
import { renderDocuments } from './render/documents';
import { existingDocuments } from './write/orphans';
import { planChanges, type Document, type Plan } from './write/plan';

/**
 * What it takes to make the documents true.
 * @param only names or folders of the projects to look at; all, and the root, if empty.
 */
export function planIndex(graph: Graph, only: string[] = []): Plan {
  const folders = only.length > 0 ? only.map((name) => rootOf(graph, name)) : undefined;
  const plan = planChanges(graph.workspace.root, documentsFor(graph, folders));
  return { ...plan, warnings: [...graph.workspace.files.takeWarnings(), ...plan.warnings] };
}

/** Every document that should have a block, and every other that might still hold one. */
export function documentsFor(graph: Graph, folders?: string[]): Document[] {
  const wanted = renderDocuments(graph, folders);
  const paths = new Set(wanted.map(({ path }) => path));
  const roots = [...graph.projects.values()].map(({ root }) => root);
  const orphans = existingDocuments(graph.workspace, roots).filter(
    (path) => !paths.has(path) && (folders?.includes(folderOf(path)) ?? true),
  );
  return [...wanted, ...orphans.map(withoutBlock)];
}

/** What it takes to remove every block. Needs no graph, so it works where the analysis fails. */
export function planClean(workspace: Workspace): Plan {
  return planChanges(
    workspace.root,
    existingDocuments(workspace, projectRootsOf(workspace)).map(withoutBlock),
  );
}

function withoutBlock(path: string): Document {
  return { path, block: undefined };
}

function rootOf({ projects }: Graph, name: string): string {
  const all = [...projects.values()];
  const project =
    projects.get(name) ??
    all.find(({ root, manifest }) => root === joinPath(name) || manifest?.name === name);
  if (project) return project.root;
  throw new InputError(`There is no project "${name}".${didYouMean(name, projects.keys())}`);
}
