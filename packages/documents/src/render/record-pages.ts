/** Records in the documents: an index for each folder of them, and links from where they apply. */

import type { Project } from '@ctxgraph/graph';
import { KIND_NAMES, standingOf, type KeptRecord } from '@ctxgraph/knowledge';
import type { Context } from '../facts/context';
import { activePlans, recordFolders } from '../facts/record-folders';
import { code, link, sentence, some, text } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import { joinSentences } from './phrases';

const SHOWN = { ofProject: 4, plans: 3, folders: 3 };

/** The block of each folder's index, by its path. */
export function recordIndexes(context: Context): [path: string, block: string][] {
  return recordFolders(context)
    .filter(({ getsIndex }) => getsIndex)
    .map(({ folder, kind, records, start }) => {
      const lines = records.map(({ title, path, status, date }) => {
        const facts = [status, date].filter(Boolean).join(', ');
        return `- ${link(text(title), folder, path)}${facts && `: ${text(facts)}`}`;
      });
      return [start, `# ${KIND_NAMES[kind].many}\n\n${lines.join('\n')}`];
    });
}

export function projectRecords({ scopes }: Context, project: Project, limit: number): Section {
  const all = scopes.ofProject(project);
  const shown = all.slice(0, Math.min(limit, SHOWN.ofProject));
  const items = shown.map(
    (record) =>
      `${link(text(record.title), project.root, record.path)} (${text(standingOf(record))})`,
  );
  const more =
    all.length > shown.length ? ['And more: `ctx impact <file>` names those of a file.'] : [];
  return { heading: 'Records that apply', items: [...items, ...more] };
}

export function whereToStart(context: Context, limit: number): Section {
  const folders = recordFolders(context).sort(
    (a, b) => a.folder.split('/').length - b.folder.split('/').length,
  );
  const places = Object.entries(KIND_NAMES).flatMap(([kind, { many }]) => {
    const links = folders
      .filter((each) => each.kind === kind)
      .map(({ folder, start }) => link(code(folder), '.', start));
    return links.length > 0 ? `${many}: ${some(links, Math.min(limit, SHOWN.folders))}` : [];
  });
  const plans = activePlans(context.scopes.records)
    .slice(0, Math.min(limit, SHOWN.plans))
    .map((plan) =>
      joinSentences(`Active plan: ${link(text(plan.title), '.', plan.path)}.`, nextStepOf(plan)),
    );
  return { heading: 'Where to start', items: [...plans, ...places] };
}

export function nextStepOf({ nextStep }: KeptRecord): string {
  return nextStep === undefined ? '' : `Next step: ${sentence(nextStep)}`;
}
