/** The edits that set an Nx workspace up. */

import { documentedRoots } from '@ctxgraph/documents';
import { projectRootsOf, type NxGraph } from '@ctxgraph/graph';
import {
  ignoreCaches,
  installedManifest,
  installedName,
  nextSteps,
  setValue,
  wireGit,
  type Edits,
} from '@ctxgraph/setup';
import {
  asArray,
  asObject,
  asString,
  InputError,
  joinPath,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import { ignoreDocuments } from './ignore-documents';
import { DEFAULT_TARGET, WORKSPACE_PROJECT } from './names';
import { shieldInputs } from './shield-inputs';

/** @param graph `undefined` where Nx is not installed. */
export function wireNx(
  edits: Edits,
  workspace: Workspace,
  graph: NxGraph | undefined,
  {
    targetName,
    ignoresIndexes,
    isIndexed,
  }: {
    isIndexed?: boolean | undefined;
    targetName?: string | undefined;
    ignoresIndexes?: boolean | undefined;
  } = {},
): void {
  const installed = installedName(workspace.root, workspace.manifest?.dependencies.keys() ?? []);
  if (installed === undefined && graph) {
    throw new InputError(
      'Nx can only load the plugin from the workspace. Add ctx to its devDependencies first.',
    );
  }
  const name = installed ?? 'ctx';
  const plugin = `${name}/plugin`;
  const index = pluginIndex(workspace.root, edits.json('nx.json'));
  const registered = asObject(edits.value('nx.json', ['plugins', index]));
  const target = targetName ?? asString(asObject(registered.options).targetName) ?? DEFAULT_TARGET;

  edits.soThat(`Nx has the target "${target}"`, () => {
    if (index < 0) {
      checkFree(target, graph);
      edits.include('nx.json', ['plugins'], [{ plugin, options: { targetName: target } }]);
    } else if (targetName !== undefined) {
      const entry = ['plugins', index];
      edits.change('nx.json', (text) =>
        'plugin' in registered
          ? setValue(text, [...entry, 'options', 'targetName'], targetName)
          : setValue(text, entry, { plugin, options: { targetName } }),
      );
    }
  });
  edits.soThat('"nx sync" updates the documents', () => {
    edits.include('nx.json', ['sync', 'globalGenerators'], [`${name}:sync`]);
  });
  ignoreCaches(edits);
  const allRoots = graph
    ? Object.values(graph.nodes)
        .map(({ data }) => joinPath(data.root))
        .filter((root) => root !== WORKSPACE_PROJECT.root)
    : projectRootsOf(workspace);
  const roots = documentedRoots(workspace, allRoots);
  // Nx hashes no file that `.nxignore` names, but the indexes of new folders are not named there.
  if (workspace.config.depth > 0)
    edits.soThat("a folder's index reruns no build or test", () => {
      shieldInputs(edits, graph, roots, workspace.config.depth);
    });
  edits.soThat('a document alone makes no project affected and reruns no task', () => {
    ignoreDocuments(edits, workspace, roots);
  });
  wireGit(edits, workspace, roots, ignoresIndexes);

  const overrides = asObject(edits.value('nx.json', ['targetDefaults', target]));
  if (['inputs', 'outputs', 'dependsOn'].some((key) => key in overrides)) {
    edits.notes.push(
      `Remove targetDefaults["${target}"] from nx.json: it replaces settings that keep the documents true.`,
    );
  }
  edits.notes.push(nextSteps(workspace, ['nx', 'run-many', '-t', target], isIndexed));
}

/** Where our plugin stands in `nx.json`, under whatever name; -1 if nowhere. */
export function pluginIndex(root: string, nxJson: JsonObject): number {
  return asArray(nxJson.plugins).findIndex((entry) => {
    const name = /^(.+)\/plugin$/.exec(asString(asObject(entry).plugin ?? entry) ?? '')?.[1];
    return (
      name === 'ctx' || (name !== undefined && installedManifest(root, name)?.name === 'ctxgraph')
    );
  });
}

/** A script or target of the same name would silently take the place of ours. */
function checkFree(target: string, graph: NxGraph | undefined): void {
  const taken = Object.values(graph?.nodes ?? {}).find(
    ({ data }) => target in (data.targets ?? {}),
  );
  if (taken) {
    throw new InputError(
      `${taken.name} already has a target "${target}". Choose another name: nx g ctx:init --targetName=<name>`,
    );
  }
}
