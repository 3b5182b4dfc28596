/** The `INDEX.md` at the root of a workspace with several projects. */

import type { AssessedProject } from '@ctxgraph/graph';
import type { Context } from '../facts/context';
import { topics } from '../facts/topics';
import { capped, code, count, sentence, some } from '../markdown/markdown';
import type { Page, Section } from '../markdown/page';
import { diagram } from './diagram';
import { filesSection } from './file-lines';
import { joinSentences, linkTo } from './phrases';
import { byPath, indexSections } from './project-index';
import { repositories } from './workspace-phrases';

const PER_TOPIC = 25;

export function rootIndex(context: Context, own: AssessedProject | undefined): Page {
  const { documented, listed, graph } = context;
  const projects = documented.map((project) => {
    const { name, root, dependents, dependencies, risk, tags } = project;
    const facts = joinSentences(
      sentence(context.descriptionOf(project) ?? ''),
      project.isGuessed
        ? 'Its dependencies are not known.'
        : `Fan-in ${dependents.length}, fan-out ${dependencies.length}, risk ${risk.level}.`,
      tags.length > 0 && `Tags: ${capped(tags.map(code), 8)}.`,
    );
    return `${root === '.' ? `${code(name)} (at the root)` : linkTo(context, name, '.')}: ${facts}`;
  });
  const examples = listed.map((project) =>
    joinSentences(
      `${code(project.name)}, in ${code(project.root)}.`,
      sentence(context.descriptionOf(project) ?? ''),
    ),
  );
  const guests = [null, ...listed.map(({ name }) => name)].flatMap(context.sourcesOf);
  const rest = own
    ? indexSections(context, own, 0, guests)
    : [filesSection(context, '.', byPath(guests))];
  const ownSections = rest.map((section): Section =>
    section.parts
      ? section
      : {
          ...section,
          heading: `Root project: ${section.heading.replace(/^./, (c) => c.toLowerCase())}`,
        },
  );
  return {
    title: 'Workspace',
    intro: `${count(documented.length + listed.length, 'project')}. Fan-in counts the projects that depend on one, and fan-out those that it depends on. Commands and rules: [AGENTS.md](AGENTS.md).`,
    sections: [
      { heading: 'Projects', items: projects, after: diagram(documented) },
      repositories(graph.workspace),
      {
        heading: 'Topics',
        before: 'Tags, keywords, frameworks and major libraries, with the projects that have them:',
        items: topics(context).map(
          ([topic, names]) =>
            `${code(topic)}: ${names.length > PER_TOPIC && names.length === documented.length ? 'every project' : some(names, PER_TOPIC, code)}`,
        ),
      },
      { heading: 'Examples and nested workspaces', items: examples },
      {
        heading: 'Runtime cycles',
        items: graph.cycles.map((cycle) => capped(cycle.map(code), 20)),
      },
      ...ownSections,
    ],
  };
}
