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
import {
  folderOf,
  globMatcher,
  hasPackages,
  isDocument,
  isInside,
  nameOf,
} from '@ctxgraph/workspace';

export interface Affected {
  /** Those that hold or are configured by the file, and then their dependents. */
  projects: AssessedProject[];
  note: string;
  /** Set if these take the file in, and nothing is known of who else does. */
  isPartial: boolean;
}

/**
 * `undefined` if the file is no concern of those ecosystems.
 * @param isPlaced whether imports or its kind account for the file, so that only a build which takes it in counts.
 */
export function affectedByPart(graph: Graph, path: string, isPlaced = false): Affected | undefined {
  const all = [...graph.projects.values()].filter(({ parts }) => parts.length > 0);
  const isSource = isOtherLanguage(path);
  const holders = isPlaced ? undefined : holdersOf(graph, all, path);
  const takings = (isDocument(path) ? [] : all).flatMap((project) =>
    project.parts
      .flatMap(({ intakes }) => intakes.filter(({ glob }) => takes(glob, path)))
      .map((intake) => ({ ...intake, project })),
  );
  const starts = [...new Set([...(holders ?? []), ...takings.map(({ project }) => project)])];
  if (starts.length === 0) {
    const isSetting = ECOSYSTEMS.some((each) => configuredFolder(each, path) !== undefined);
    return holders && (isSource || (isSetting && !ownerOf(graph, path)))
      ? {
          projects: [],
          note: `${path} is in no project, so no test is known for it.`,
          isPartial: false,
        }
      : undefined;
  }

  // What only a project's tests take in is nothing to its dependents.
  const built = takings.flatMap(({ project, isForTests }) => (isForTests ? [] : project));
  const test = graph.files.get(path)?.kind === 'test' ? path : undefined;
  const projects = [
    ...new Set([
      ...starts,
      ...withDependents(graph, holders ?? [], test),
      ...withDependents(graph, built),
    ]),
  ];
  const names = capped(
    starts.map(({ name }) => name),
    3,
  );
  const cause = isSource ? 'is in a language that is not parsed' : 'may be read by the build';
  const others =
    projects.length > starts.length
      ? ` and of ${count(projects.length - starts.length, 'dependent')}`
      : '';
  return {
    projects,
    note: `${path} ${cause}, so all tests of ${names}${others} are selected.`,
    isPartial:
      !holders || (!isSource && holders.length === 0 && takings.every(({ isShared }) => isShared)),
  };
}

/** The projects that a file configures, or else the one that holds it; `undefined` if it is JavaScript's. */
function holdersOf(
  graph: Graph,
  all: AssessedProject[],
  path: string,
): AssessedProject[] | undefined {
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
  return configured.length > 0 ? configured : owner && isOwned ? [owner] : [];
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
