/** Records in the documents: an index for each folder of them, and links from where they apply. */

import type { Project } from '@ctxgraph/graph';
import {
  isActivePlan,
  KIND_NAMES,
  standingOf,
  type KeptRecord,
  type RecordKind,
} from '@ctxgraph/knowledge';
import {
  at,
  compareText,
  groupBy,
  isDocument,
  joinPath,
  nameOf,
  pathWithin,
} from '@ctxgraph/workspace';
import { code, link, sentence, some, text } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import { withoutBlockText } from '../write/splice';
import { storedText } from '../write/stored-text';
import type { Context } from './context';
import { joinSentences } from './phrases';

const SHOWN = { ofProject: 4, plans: 3, folders: 3 };

/** The block of each folder's index, by its path. */
export function recordIndexes(context: Context): [path: string, block: string][] {
  return [...groupBy(context.scopes.records, ({ folder }) => folder)]
    .filter(
      ([folder]) =>
        startOf(context, folder) === context.indexPath(folder) && getsIndex(context, folder),
    )
    .map(([folder, records]) => {
      const lines = records.map(({ title, path, status, date }) => {
        const facts = [status, date].filter(Boolean).join(', ');
        return `- ${link(text(title), folder, path)}${facts && `: ${text(facts)}`}`;
      });
      return [
        context.indexPath(folder),
        `# ${KIND_NAMES[at(records, 0).kind].many}\n\n${lines.join('\n')}`,
      ];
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
  const { records } = context.scopes;
  const byKind = groupBy(
    [...groupBy(records, ({ folder }) => folder)].sort(
      ([a], [b]) => a.split('/').length - b.split('/').length,
    ),
    ([, own]) => at(own, 0).kind,
  );
  const places = Object.entries(KIND_NAMES).flatMap(([kind, { many }]) => {
    const links = (byKind.get(kind as RecordKind) ?? []).map(([folder]) =>
      link(code(folder), '.', startOf(context, folder)),
    );
    return links.length > 0 ? `${many}: ${some(links, Math.min(limit, SHOWN.folders))}` : [];
  });
  const plans = activePlans(records)
    .slice(0, Math.min(limit, SHOWN.plans))
    .map((plan) =>
      joinSentences(`Active plan: ${link(text(plan.title), '.', plan.path)}.`, nextStepOf(plan)),
    );
  return { heading: 'Where to start', items: [...plans, ...places] };
}

/** Newest first. */
export function activePlans(records: KeptRecord[]): KeptRecord[] {
  return records
    .filter(isActivePlan)
    .sort((a, b) => compareText(b.date ?? '', a.date ?? '') || compareText(b.path, a.path));
}

export function nextStepOf({ nextStep }: KeptRecord): string {
  return nextStep === undefined ? '' : `Next step: ${sentence(nextStep)}`;
}

/** The page that lists a folder's records, or else the folder. */
function startOf(context: Context, folder: string): string {
  return (
    keptIndex(context, folder) ?? (getsIndex(context, folder) ? context.indexPath(folder) : folder)
  );
}

function getsIndex({ graph: { workspace, projects }, scopes }: Context, folder: string): boolean {
  const { files, config } = workspace;
  return (
    config.records.index &&
    folder !== '.' &&
    !files.has('.log4brains.yml') &&
    // MDX belongs to a site, which would publish our index or fail on its comments.
    !scopes.records.some((record) => record.folder === folder && record.path.endsWith('.mdx')) &&
    ![...projects.values()].some(({ root }) => root === folder)
  );
}

/** An index that a person, a tool or a site keeps. */
function keptIndex({ graph: { workspace }, scopes }: Context, folder: string): string | undefined {
  const own = scopes.records
    .filter((record) => record.folder === folder)
    .map(({ path }) => pathWithin(folder, path).replace(/(\/SKILL)?\.mdx?$/, ''));
  const pages = workspace.files
    .namesIn(folder)
    .filter((name) => /^(readme|index|toc)\.mdx?$/i.test(name))
    .map((name) => joinPath(folder, name));
  return pages.find((path) => {
    const notes = isDocument(path)
      ? withoutBlockText(storedText(workspace, path))
      : workspace.files.has(path)
        ? workspace.files.read(path)
        : '';
    return (
      nameOf(path).startsWith('index.') ||
      /<!-- *(adrlog|toc)/i.test(notes) ||
      own.filter((name) => notes.includes(name)).length * 2 >= own.length
    );
  });
}
