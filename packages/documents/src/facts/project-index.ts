/** A project's `INDEX.md`: one self-contained line per fact, to be searched. */

import type { AssessedFile, AssessedProject } from '@ctxgraph/graph';
import { joinPath, pathWithin } from '@ctxgraph/workspace';
import { code, link } from '../render/markdown';
import { fit, sizeOf, type Page, type Section } from '../render/page';
import type { Context } from './context';
import { files, modificationRisk, notFollowed, tests } from './file-sections';
import { folderLinks, sourcesByIndex, usedFromOutside } from './folders';
import { dependencies, dependents } from './neighbours';
import { publicApi } from './public-api';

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

/** @param taken the bytes that the rest of the page needs. */
export function indexSections(
  context: Context,
  project: AssessedProject,
  taken: number,
): Section[] {
  const byIndex = sourcesByIndex(context, project);
  return fitted(context, taken, [
    { heading: 'Folders with an index', items: folderLinks(context, project, byIndex), weight: 2 },
    { heading: 'Public API', items: publicApi(context, project), weight: 4 },
    { heading: 'Dependents', items: dependents(context, project), weight: 2 },
    { heading: 'Dependencies', items: dependencies(context, project), weight: 2 },
    ...fileSections(context, project, byIndex.get(project.root) ?? []),
    { heading: 'Imports not followed', items: notFollowed(context, project) },
  ]);
}

/** The pages of the folders that have earned one, by folder. */
export function folderIndexes(context: Context, project: AssessedProject): [string, Page][] {
  if (context.graph.workspace.config.depth === 0) return [];
  return [...sourcesByIndex(context, project)]
    .filter(([folder]) => folder !== project.root)
    .map(([folder, sources]) => {
      const title = code(pathWithin(project.root, folder));
      const intro = `Part of ${context.linkTo(project.name, folder)}. Paths are relative to that project.`;
      const sections = fitted(context, sizeOf(title + intro), [
        {
          heading: 'Used from outside',
          items: usedFromOutside(context, project, folder, sources),
          weight: 3,
        },
        ...fileSections(context, project, sources),
      ]);
      return [folder, { title, intro, sections }];
    });
}

function fileSections(
  context: Context,
  project: AssessedProject,
  sources: AssessedFile[],
): Section[] {
  return [
    { heading: 'Modification risk', items: modificationRisk(context, project, sources), weight: 2 },
    { heading: 'Tests', items: tests(context, project, sources), weight: 3 },
    { heading: 'Files', items: files(context, project, sources) },
  ];
}

function fitted(context: Context, taken: number, sections: Section[]): Section[] {
  return fit(
    sections.filter(({ items }) => items.length > 0),
    INDEX_BYTES - FRAME_BYTES - taken,
    (omitted) =>
      `${omitted} more: ask ${context.ctx('impact <file>')} or ${context.ctx('tests <file>')}; ${context.ctx('graph --json')} has all.`,
  );
}
