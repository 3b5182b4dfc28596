import { ownRoots, projectRootsOf, type Graph } from '@ctxgraph/graph';
import { composeRules, scopesOf } from '@ctxgraph/knowledge';
import {
  didYouMean,
  folderOf,
  foldersUp,
  InputError,
  joinPath,
  type Workspace,
} from '@ctxgraph/workspace';
import { markdownTools } from './facts/markdown-tools';
import { skippedBy } from './render/directives';
import { renderDocuments } from './render/documents';
import { knowable } from './render/untrusted';
import { isBridge } from './write/bridge';
import { ignoredWarnings } from './write/ignored-documents';
import { existingDocuments } from './write/orphans';
import { planChanges, type Document, type Plan } from './write/plan';

/**
 * What it takes to make the documents true.
 * @param only names or folders of the projects to look at; all, and the root, if empty.
 */
export async function planIndex(graph: Graph, only: string[] = []): Promise<Plan> {
  const wanted = new Set(only.map((name) => rootOf(graph, name)));
  const { documents, warnings } = await documentsFor(graph, wanted);
  const roots = new Set([...graph.projects.values()].map(({ root }) => root));
  const isWanted = ({ path }: Document): boolean =>
    only.length === 0 ||
    wanted.has([...foldersUp(folderOf(path))].find((folder) => roots.has(folder)) ?? '');
  const plan = planChanges(graph.workspace.root, documents.filter(isWanted));
  return {
    ...plan,
    warnings: [...warnings, ...plan.warnings, ...ignoredWarnings(documents, graph.workspace)],
  };
}

/** Every document that should have a block, and every other that might still hold one. */
export async function documentsFor(
  graph: Graph,
  named: Iterable<string> = [],
): Promise<{ documents: Document[]; warnings: string[] }> {
  const rules = await composeRules(graph);
  const wanted = withDirectives(
    graph.workspace,
    renderDocuments(graph, await scopesOf(graph), rules.byFolder, named),
  );
  const paths = new Set(wanted.map(({ path }) => path));
  const roots = ownRoots(graph);
  const orphans = existingDocuments(graph.workspace, roots, paths);
  const warnings = [...rules.warnings, ...graph.workspace.files.takeWarnings()];
  const all = [...wanted, ...orphans.map(withoutBlock)];
  return { documents: knowable(all, graph.workspace, warnings), warnings };
}

/** What it takes to remove every block. Needs no graph, so it works where the analysis fails. */
export function planClean(workspace: Workspace): Plan {
  return planChanges(
    workspace.root,
    existingDocuments(workspace, projectRootsOf(workspace)).map(withoutBlock),
  );
}

function withDirectives(workspace: Workspace, documents: Document[]): Document[] {
  const toolsAgainst = markdownTools(workspace);
  return documents.map(({ path, block }) => {
    if (!block || !path.endsWith('.md')) return { path, block };
    // No formatter can change a bridge's one word, but a linter misses its heading.
    const tools = toolsAgainst(path, block).filter(
      (tool) => tool === 'markdownlint' || !isBridge({ path }),
    );
    return { path, block: skippedBy(tools, block) };
  });
}

function withoutBlock(path: string): Document {
  return { path, block: undefined };
}

function rootOf({ projects }: Graph, name: string): string {
  const all = [...projects.values()];
  const project =
    projects.get(name) ??
    all.find(
      ({ root, manifest, parts }) =>
        root === joinPath(name) ||
        parts.some((part) => part.name === name) ||
        manifest?.name === name,
    );
  if (project) return project.root;
  throw new InputError(`There is no project "${name}".${didYouMean(name, projects.keys())}`);
}
