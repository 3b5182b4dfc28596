/** A project's `INDEX.md`: one self-contained line per fact, to be searched. */

import type { AssessedFile, AssessedProject } from '@ctxgraph/graph';
import { compareText, got, joinPath, pathWithin } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { sourcesByIndex, usedFromOutside, type UsedFromOutside } from '../facts/folders';
import { publicApi } from '../facts/public-api';
import { code, link, sentence, some } from '../markdown/markdown';
import { fit, sizeOf, type Page, type Section } from '../markdown/page';
import { filesSection } from './file-lines';
import { dependencies, dependents } from './neighbours';
import { notFollowed } from './not-followed';
import { ctxCommand, joinSentences, linkTo } from './phrases';
import { apiLines } from './public-api';

/** For all that stands before the files, whose list is never cut. */
const INDEX_BYTES = 24_000;
/** The markers, and the words that the template puts around the title. */
const FRAME_BYTES = 64;

export function projectIndex(context: Context, project: AssessedProject): Page {
  const { root, risk } = project;
  const title = code(project.name);
  const agents = link('AGENTS.md', root, joinPath(root, 'AGENTS.md'));
  const up =
    root === '.' ? '' : ` All projects: ${link('workspace index', root, context.indexPath('.'))}.`;
  const intro = `Fan-in ${project.dependents.length}, fan-out ${project.dependencies.length}, risk ${risk.level}. Commands and rules: ${agents}.${up}`;
  return { title, intro, sections: indexSections(context, project, sizeOf(title + intro)) };
}

/**
 * @param taken the bytes that the rest of the page needs.
 * @param guests files of others that this index lists too.
 */
export function indexSections(
  context: Context,
  project: AssessedProject,
  taken: number,
  guests: AssessedFile[] = [],
): Section[] {
  const byIndex = sourcesByIndex(context, project);
  const api = publicApi(context, project);
  const whole = { heading: 'Public API', items: apiLines(context, project, api), weight: 6 };
  const head = fitted(context, taken, [
    {
      heading: 'Folders with an index',
      items: folderLinks(context, project.root, [...byIndex.keys()]),
      weight: 4,
    },
    whole,
    { heading: 'Dependents', items: dependents(context, project), weight: 2 },
    { heading: 'Dependencies', items: dependencies(context, project), weight: 2 },
    { heading: 'Imports not followed', items: notFollowed(context, project) },
    {
      heading: 'Not followed in its build',
      items: project.parts.flatMap((part) => part.notFollowed),
    },
  ]);
  const used = api.used(!head.includes(whole));
  // A name that others take from a test helper has to be found too.
  const helpers = [...used.keys()]
    .map((path) => got(context.graph.files, path))
    .filter(({ kind }) => kind !== 'source');
  const files = [...(byIndex.get(project.root) ?? []), ...helpers, ...guests];
  return [...head, filesSection(context, project.root, byPath(files), used)];
}

/** The pages of the folders that have earned one, by folder. */
export function folderIndexes(context: Context, project: AssessedProject): [string, Page][] {
  if (context.graph.workspace.config.depth === 0) return [];
  const used = publicApi(context, project).used(true);
  return [...sourcesByIndex(context, project)]
    .filter(([folder]) => folder !== project.root)
    .map(([folder, sources]) => {
      const title = code(pathWithin(project.root, folder));
      const intro = `Part of ${linkTo(context, project.name, folder)}. Paths are relative to that project.`;
      const head = fitted(context, sizeOf(title + intro), [
        {
          heading: 'Used from outside',
          items: usedFromOutside(context, folder, sources).map((each) =>
            outsideUseLine(project.root, each),
          ),
        },
      ]);
      const sections = [...head, filesSection(context, project.root, sources, used)];
      return [folder, { title, intro, sections }];
    });
}

function folderLinks(context: Context, root: string, folders: string[]): string[] {
  return folders
    .filter((folder) => folder !== root)
    .sort()
    .map((folder) => link(code(pathWithin(root, folder)), root, context.indexPath(folder)));
}

function outsideUseLine(root: string, { file, declaration, users }: UsedFromOutside): string {
  const { name, kind, doc } = declaration;
  const names = users.map(({ project, path }) =>
    project === file.project ? pathWithin(root, path) : (project ?? path),
  );
  const facts = joinSentences(
    sentence(doc?.summary ?? ''),
    `Used by ${some([...new Set(names)], 3, code)}.`,
  );
  return `${code(name)} (${kind}, ${code(pathWithin(root, file.path))}): ${facts}`;
}

export function byPath(files: AssessedFile[]): AssessedFile[] {
  return files.sort((a, b) => compareText(a.path, b.path));
}

export function fitted(context: Context, taken: number, sections: Section[]): Section[] {
  return fit(
    sections.filter(({ items }) => items.length > 0),
    INDEX_BYTES - FRAME_BYTES - taken,
    `And more: ask ${ctxCommand(context, 'impact <file>')}; ${ctxCommand(context, 'graph --json')} has all.`,
  );
}
