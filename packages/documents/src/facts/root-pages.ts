/** The documents at the root of a workspace with several projects. */

import type { AssessedProject } from '@ctxgraph/graph';
import {
  asString,
  compareText,
  hasPackages,
  installerOf,
  joinPath,
  nameOf,
  sortedUnique,
} from '@ctxgraph/workspace';
import { workspaceCommands } from '../invocations/project-commands';
import { capped, code, count, link, mermaidLabel, sentence } from '../markdown/markdown';
import type { Page, Section } from '../markdown/page';
import { constraints } from './constraints';
import type { Context } from './context';
import { describe } from './description';
import { innerWorkspaces } from './examples';
import { filesSection } from './file-lines';
import { nodeVersionOf } from './node-version';
import { commandItems, fanIn, joinSentences, realDependents } from './phrases';
import { cautions } from './project-agents';
import { byPath, indexSections } from './project-index';
import { whereToStart } from './record-pages';
import { releaseToolsOf } from './release-tools';
import { repositories } from './repositories';
import { topics } from './topics';
import { unplacedCode } from './unplaced';

/** Past these, a diagram is a tangle. */
const DIAGRAM = { projects: 25, edges: 50 };

/** @param limit how many projects a list may hold. */
export function rootAgents(
  context: Context,
  own: AssessedProject | undefined,
  limit: number,
): Page {
  const { workspace } = context.graph;
  const commands = workspaceCommands(context.graph);
  const ownCommands = (own ? context.commandsOf(own) : []).filter(
    ({ command }) => !commands.some((other) => other.command === command),
  );
  const isNotable =
    ownCommands.length + (own?.dependents.length ?? 0) + (own?.dependencies.length ?? 0) > 0;
  const index = context.indexPath('.');

  const central = context.documented
    .map((project) => ({
      project,
      users: realDependents(context, project).filter(
        ({ kind }) => kind === 'runtime' || kind === 'types',
      ).length,
    }))
    .filter(({ project, users }) => users > 0 && project !== own && !project.isExample)
    .sort((a, b) => b.users - a.users || compareText(a.project.name, b.project.name))
    .slice(0, limit)
    .map(({ project }) => project)
    .sort((a, b) => realDependents(context, b).length - realDependents(context, a).length)
    .map((project) => {
      const name = link(code(project.name), '.', joinPath(project.root, 'AGENTS.md'));
      return `${name} (${fanIn(context, project)})${purpose(context, project)}`;
    });

  return {
    title: 'Workspace',
    intro: joinSentences(
      sentence(
        describe(
          workspace,
          '.',
          asString(workspace.manifest?.json.description) ??
            (own?.parts.length ? own.description : undefined),
          workspace.manifest?.name,
        ) ?? '',
      ),
      toolsOf(context),
      nodeVersionOf(workspace),
      releaseToolsOf(workspace),
    ),
    sections: [
      { heading: 'Commands', items: commandItems(context.unspoken(commands, '.')) },
      constraints(context.graph, own, true),
      repositories(context),
      whereToStart(context, limit),
      {
        heading: 'Most depended on',
        before: `Of the projects that others ${context.documented.some(({ parts }) => parts.length > 0) ? 'need at run time' : 'import in source'}:`,
        items: central,
      },
      {
        heading: `The root project${own ? `, ${code(own.name)}` : ''}`,
        items:
          own && isNotable
            ? [
                ...commandItems(context.unspoken(ownCommands, '.')),
                ...cautions(context, own, limit),
              ]
            : [],
      },
      {
        heading: 'Finding the rest',
        items:
          context.graph.projects.size === 0 && !workspace.manifest
            ? unplacedCode(context)
            : [
                `Each project's folder${context.listed.some(({ guestOf }) => guestOf === undefined) ? ', but for examples,' : ''} has an \`AGENTS.md\` with its commands and dependents, to read before editing there.`,
                ...innerWorkspaces(context.listed)
                  .slice(0, limit)
                  .map(
                    (folder) =>
                      `${code(folder)} is a workspace of its own. Its commands are not given here, and its projects have documents only once ${context.ctx('index')} is run there.`,
                  ),
                `The \`INDEX.md\` beside it has a line for each source file, with its risk, users and tests: ${code("grep -F '<path from that folder, or name>' <folder>/INDEX.md")}.`,
                `Every project, and the files that have no other index: ${link(nameOf(index), '.', index)}.${workspace.files.isIgnored(index) ? ` Git ignores the indexes, so run ${context.ctx('index')} first.` : ''}`,
                `${context.ctx('impact <file>')} says what is likely to change with it, and ${context.ctx('tests --base HEAD')} the tests for the edits so far.`,
                `After changing imports or exports, ${context.ctx('index')} brings these files up to date.`,
                ...unplacedCode(context),
              ],
      },
    ],
  };
}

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
    return `${root === '.' ? `${code(name)} (at the root)` : context.linkTo(name, '.')}: ${facts}`;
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
      repositories(context),
      {
        heading: 'Topics',
        before: 'Tags, keywords, frameworks and major libraries, with the projects that have them:',
        items: topics(context),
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

export function toolsOf({ graph: { workspace }, documented }: Context): string {
  const { nxJson, turboTasks } = workspace.tooling;
  const tools = [
    ...(hasPackages(workspace) && (workspace.manifest || !nxJson) ? [installerOf(workspace)] : []),
    ...(nxJson ? ['Nx'] : turboTasks ? ['Turborepo'] : []),
    ...sortedUnique(
      documented.flatMap(({ parts, installer }) => [
        ...parts.map(({ tool }) => tool),
        ...(installer ? [installer] : []),
      ]),
    ),
  ];
  if (documented.some(({ isGuessed }) => isGuessed))
    return 'No manifest defines a project, so each top-level folder with source stands for one, and their dependencies are not known.';
  return tools.length === 0
    ? ''
    : `Uses ${[tools.slice(0, -1).join(', '), tools.at(-1)].filter(Boolean).join(' and ')}.`;
}

function purpose(context: Context, project: AssessedProject): string {
  const description = context.descriptionOf(project);
  return description === undefined ? '' : `: ${sentence(description)}`;
}

/** The edges that source code makes: solid at run time, dotted for types. */
function diagram(projects: AssessedProject[]): string | undefined {
  const shown = new Set(projects.map(({ name }) => name));
  const edges = projects.flatMap(({ name, dependencies }) =>
    dependencies
      .filter(({ project, kind }) => shown.has(project) && (kind === 'runtime' || kind === 'types'))
      .map(({ project, kind }) => ({
        from: name,
        to: project,
        arrow: kind === 'runtime' ? '-->' : '-.->',
      })),
  );
  const names = [...new Set(edges.flatMap(({ from, to }) => [from, to]))].sort();
  if (edges.length === 0 || edges.length > DIAGRAM.edges || names.length > DIAGRAM.projects)
    return undefined;

  // Ids come from the names, so that a new project renumbers nothing.
  const idOf = (name: string): string => {
    const slug = (value: string): string =>
      `p_${value.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_/, '')}`;
    const position = names.filter((other) => slug(other) === slug(name)).indexOf(name);
    return position === 0 ? slug(name) : `${slug(name)}__${position}`;
  };
  return [
    projects.some(({ parts }) => parts.length > 0)
      ? 'Dependencies at run time:\n'
      : 'Imports in source, dotted where they are of types only:\n',
    '```mermaid',
    'flowchart LR',
    ...names.map((name) => `  ${idOf(name)}["${mermaidLabel(name)}"]`),
    ...edges.map(({ from, to, arrow }) => `  ${idOf(from)} ${arrow} ${idOf(to)}`),
    '```',
  ].join('\n');
}
