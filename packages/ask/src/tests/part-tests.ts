/** The projects to test after a change to code or settings of another ecosystem, where only manifests show the way. */

import { capped, count } from '@ctxgraph/documents';
import {
  configuredFolder,
  ECOSYSTEMS,
  isOtherLanguage,
  isParsed,
  ownerOf,
  withDependents,
  type AssessedProject,
  type Graph,
} from '@ctxgraph/graph';
import { folderOf, globMatcher, hasPackages, isInside, nameOf } from '@ctxgraph/workspace';

export interface Affected {
  /** Those that hold or are configured by the file, and then their dependents. */
  projects: AssessedProject[];
  note: string;
}

/** `undefined` if the file is no concern of those ecosystems. */
export function affectedByPart(graph: Graph, path: string): Affected | undefined {
  const all = [...graph.projects.values()].filter(({ parts }) => parts.length > 0);
  const isSource = isOtherLanguage(path);
  const owner = ownerOf(graph, path);
  // In a project without a package, a page or a stylesheet is a template or an asset of its own.
  const isJavaScripts =
    (isParsed(path) || isForJavaScript(path)) &&
    (!owner?.parts.length ||
      owner.manifest !== undefined ||
      graph.files.get(path)?.project === null);
  if ((all.length === 0 && !isSource) || isJavaScripts) return undefined;

  const folders = ECOSYSTEMS.flatMap((ecosystem) => {
    const folder = configuredFolder(ecosystem, path);
    return folder === undefined ? [] : { tool: ecosystem.tool, folder };
  });
  const configured = all.filter(({ root, parts }) =>
    folders.some(({ tool, folder }) =>
      // A manifest that is gone or malformed leaves only those that still name its folder.
      parts.some(
        (part) =>
          part.tool === tool &&
          (root === folder ||
            isInside(folder, root) ||
            (owner?.root !== folder && part.needs.some((need) => need.root === folder))),
      ),
    ),
  );
  // Any other file at the root may be JavaScript's too.
  const isOwned =
    isSource ||
    (Boolean(owner?.parts.length) && (folderOf(path) !== '.' || !hasPackages(graph.workspace)));
  const takers = all.filter(({ parts }) =>
    parts.some(({ intakes }) => intakes.some(({ glob }) => takes(glob, path))),
  );
  const holding = configured.length > 0 ? configured : owner && isOwned ? [owner] : [];
  const starts = [...new Set([...holding, ...takers])];
  if (starts.length === 0)
    return isSource || (folders.length > 0 && !owner)
      ? { projects: [], note: `${path} is in no project, so no test is known for it.` }
      : undefined;

  const test = graph.files.get(path)?.kind === 'test' ? path : undefined;
  const projects = withDependents(graph, starts, test);
  const holders = capped(
    starts.map(({ name }) => name),
    3,
  );
  const cause = isSource ? 'is in a language that is not parsed' : 'may be read by the build';
  const others =
    projects.length > starts.length
      ? ` and of ${count(projects.length - starts.length, 'dependent')}`
      : '';
  return { projects, note: `${path} ${cause}, so all tests of ${holders}${others} are selected.` };
}

function takes(glob: string, path: string): boolean {
  if (!glob.includes('*')) return glob === path;
  // Compiling a glob is slow, and a build may have thousands.
  return path.startsWith(glob.replace(/[*?{[(][^]*/, '')) && globMatcher([glob])(path);
}

export function isForJavaScript(path: string): boolean {
  return /^(package(-lock)?\.json|pnpm-[\w.]+|yarn\.lock|bun\.lockb?|([tj]sconfig[\w.-]*|nx|turbo|lerna|deno)\.jsonc?|\.(npmrc|nvmrc|yarnrc|eslint|prettier).*)$/.test(
    nameOf(path),
  );
}
