import { isFixture, type DeclaredProject } from '@ctxgraph/model';
import { asString, joinPath, readManifest, type Workspace } from '@ctxgraph/workspace';
import { scriptTargets } from './from-manifests';
import { packageRoots } from './members';
import type { NxGraph } from './nx-api';
import { nxTargets } from './nx-targets';

export function projectsFromNx(workspace: Workspace, graph: NxGraph): DeclaredProject[] {
  const packages = new Set(['.', ...packageRoots(workspace)]);
  const nodes = Object.values(graph.nodes)
    .map(({ name, data }) => ({ name, data, root: joinPath(data.root) }))
    .filter(({ root }) => workspace.files.hasFolder(root))
    .filter(({ root }) => packages.has(root) || !isFixture(root));
  const names = new Set(nodes.map(({ name }) => name));

  return nodes.map(({ name, data, root }) => {
    const manifest = readManifest(workspace.files, root);
    return {
      name,
      root,
      description: asString(data.description) ?? asString(manifest?.json.description),
      // Nx makes the `npm:` tags up from `private` and `keywords`.
      tags: (data.tags ?? []).filter((tag) => !tag.startsWith('npm:')).sort(),
      manifest,
      isPackage: manifest !== undefined && packages.has(root),
      targets: {
        ...scriptTargets(manifest, () => false),
        ...nxTargets(data.targets, root, manifest),
      },
      parts: [],
      nxDependencies: (graph.dependencies[name] ?? [])
        .filter(({ target }) => names.has(target) && target !== name)
        .map(({ target, type }) => ({ project: target, implicit: type === 'implicit' })),
    };
  });
}
