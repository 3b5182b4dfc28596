/** The "Public API" section: each export, its contract, and who uses it. */

import type { Doc, Project } from '@ctxgraph/graph';
import { compareText, groupBy, pathWithin } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import type { PublicApi, PublicExport } from '../facts/public-api';
import { code, sentence, some } from '../markdown/markdown';
import { joinSentences, linkTo } from './phrases';

const CONTRACT_LEADS = {
  deprecated: 'Deprecated',
  throws: 'Throws',
  pre: 'Requires',
  post: 'Ensures',
  sideeffect: 'Side effect',
};

const LEFT_OUT = 'Not listed: exports with no comment and no known user elsewhere.';

export function apiLines(context: Context, project: Project, api: PublicApi): string[] {
  // What is declared elsewhere is described there.
  const bySource = groupBy(api.passedOn, ({ source, isProject }) =>
    isProject ? linkTo(context, source, project.root) : code(source),
  );
  return [
    ...[...bySource]
      .sort(([a], [b]) => compareText(a, b))
      .map(
        ([source, group]) =>
          `Re-exported from ${source}: ${some(
            group.map(({ name }) => name),
            8,
            code,
          )}`,
      ),
    ...(api.opaque.length > 0 ? [`Re-exported in full: ${some(api.opaque, 8, code)}`] : []),
    ...api.listed.map((each) => line(project, each)),
    ...(api.hasUnlisted ? [LEFT_OUT] : []),
  ];
}

function line(
  project: Project,
  { exported, entry, namespace, users, possible, hasStrayUser }: PublicExport,
): string {
  const { name, kind, file, doc } = exported;
  const isMain = entry?.specifier === (project.manifest?.name ?? project.entries[0]?.specifier);
  const place = [
    kind,
    code(pathWithin(project.root, file)),
    entry && !isMain && `from ${code(entry.specifier)}`,
    !entry &&
      project.entries.length > 0 &&
      (namespace ? `in ${code(namespace)}` : 'in no entry point'),
  ];
  const facts = joinSentences(
    doc && docText(doc),
    users.length > 0
      ? `Used by ${some(users, 4, code)}.`
      : hasStrayUser && 'Used outside every project.',
    possible.length > 0 && `May be used by ${some(possible, 4, code)}, through a namespace.`,
  );
  return `${code(name)} (${place.filter(Boolean).join(', ')})${facts && `: ${facts}`}`;
}

function docText({ summary, contracts = [] }: Doc): string {
  const promises = contracts.slice(0, 4).map(({ tag, text }) => {
    const lead = CONTRACT_LEADS[tag];
    if (text === '') return `${lead}.`;
    // "Throws `TaxError`" reads on; other text is a sentence of its own.
    return `${lead}${tag === 'throws' && /^[`a-z]/.test(text) ? '' : ':'} ${sentence(text)}`;
  });
  return joinSentences(sentence(summary ?? ''), ...promises);
}
