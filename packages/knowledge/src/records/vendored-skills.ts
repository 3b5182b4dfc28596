/** Skills that were copied in from elsewhere. They speak of other repositories, and are not ours to mend. */

import { isVendored, type Graph } from '@ctxgraph/graph';
import {
  asObject,
  folderOf,
  foldersUp,
  InputError,
  joinPath,
  loadToml,
  nameOf,
  parseJsonObject,
} from '@ctxgraph/workspace';
import { matterOf } from '../markdown/matter';

const LOCKS = /(^|\/)(\.?skills?-lock\.json|skills\.lock|agents\.lock|agents\.toml)$/;
/** What `nx configure-ai-agents` installs. */
const OF_NX =
  /^(nx-(generate|import|plugins|run-tasks|workspace)|link-workspace-packages|monitor-ci|ci-monitor)$/;
const OF_TURBOREPO = /(^|\/)\.\w+\/skills\/turborepo$/;
/** Installers record the origin in the front matter, and published skills their licence. */
const ORIGIN =
  /^(license:|\s*(github-repo|source|origin|upstream|repository): *['"]?(https?:|github:|[\w-]+\/[\w.-]+['"]?$))/;

export async function vendoredTest({
  workspace: { files },
  warnings,
}: Graph): Promise<(path: string) => boolean> {
  const locks = files.paths.filter((path) => LOCKS.test(path) && files.has(path));
  const locked = new Set<string>();
  for (const path of locks) {
    try {
      for (const name of await lockedIn(path, files.read(path))) locked.add(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`${error.message} Its skills are checked as your own.`);
    }
  }
  const isCopied = (folder: string): boolean =>
    locked.has(nameOf(folder)) ||
    OF_NX.test(nameOf(folder)) ||
    OF_TURBOREPO.test(folder) ||
    isVendored(`${folderOf(folder)}/`) ||
    // A package's licence is the repository's own.
    (!files.has(joinPath(folder, 'package.json')) &&
      files.namesIn(folder).some((name) => /^licen[cs]e/i.test(name))) ||
    (/(^|\/)\.\w+\/skills\//.test(folder) &&
      matterOf(files.read(joinPath(folder, 'SKILL.md')).replace(/\r\n?/g, '\n')).some((line) =>
        ORIGIN.test(line),
      ));
  return (path) =>
    [...foldersUp(folderOf(path))].some(
      (folder) => folder !== '.' && files.has(joinPath(folder, 'SKILL.md')) && isCopied(folder),
    );
}

/** The names of the skills that a lockfile takes from outside the repository. */
async function lockedIn(path: string, text: string): Promise<string[]> {
  const { skills } = path.includes('agents.')
    ? (await loadToml()).parseToml(path, text)
    : parseJsonObject(path, text);
  const entries = Array.isArray(skills)
    ? skills.map((skill) => [String(asObject(skill).name), skill] as const)
    : Object.entries(asObject(skills));
  return entries
    .filter(
      ([, skill]) =>
        asObject(skill).sourceType !== 'local' &&
        !/^(path:|file:|\.)/.test(String(asObject(skill).source)),
    )
    .map(([name]) => name);
}

/** A skill inside a published package speaks of its users' projects, not of this one. */
export function isShipped(graph: Graph, path: string): boolean {
  const owner = graph.projects.get(graph.files.get(path)?.project ?? '');
  return (
    owner?.published === true &&
    path.startsWith(joinPath(owner.root, 'skills')) &&
    path.endsWith('/SKILL.md')
  );
}
