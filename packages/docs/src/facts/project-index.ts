/** A project's `INDEX.md`: one self-contained line per fact, to be searched. */

import type { AssessedProject } from '@ctxgraph/graph';
import { code, link } from '../render/markdown';
import { fit, sizeOf, type Page, type Section } from '../render/page';
import type { Context } from './context';
import { files, modificationRisk, notFollowed, sourcesOf, tests } from './file-sections';
import { dependencies, dependents } from './neighbours';
import { publicApi } from './public-api';

const INDEX_BYTES = 24_000;
/** The markers, and the words that the template puts around the title. */
const FRAME_BYTES = 64;

export function projectIndex(context: Context, project: AssessedProject): Page {
  const { root, risk } = project;
  const title = code(project.name);
  const agents = link('AGENTS.md', root, `${root}/AGENTS.md`);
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
  const sources = sourcesOf(context, project);
  const sections: Section[] = [
    { heading: 'Public API', items: publicApi(context, project), weight: 4 },
    { heading: 'Dependents', items: dependents(context, project), weight: 2 },
    { heading: 'Dependencies', items: dependencies(context, project), weight: 2 },
    { heading: 'Modification risk', items: modificationRisk(context, project, sources), weight: 2 },
    { heading: 'Tests', items: tests(context, project, sources), weight: 3 },
    { heading: 'Files', items: files(context, project, sources) },
    { heading: 'Imports not followed', items: notFollowed(context, project) },
  ];
  return fit(
    sections.filter(({ items }) => items.length > 0),
    INDEX_BYTES - FRAME_BYTES - taken,
    (omitted) =>
      `${omitted} more: ask ${context.ctx('impact <file>')} or ${context.ctx('tests <file>')}; ${context.ctx('graph --json')} has all.`,
  );
}
