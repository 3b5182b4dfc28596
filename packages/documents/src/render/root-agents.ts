/** The `AGENTS.md` at the root of a workspace with several projects. */

import type { AssessedProject } from '@ctxgraph/graph';
import { asString, joinPath, nameOf } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { describe } from '../facts/description';
import { innerWorkspaces } from '../facts/examples';
import { mostDependedOn, realDependents } from '../facts/neighbours';
import { workspaceCommands } from '../invocations/project-commands';
import { code, link, sentence } from '../markdown/markdown';
import { AGENTS_BYTES, within, type Page } from '../markdown/page';
import { commandItems } from './commands';
import { constraints } from './constraints';
import { ctxCommand, fanIn, joinSentences } from './phrases';
import { cautions } from './project-agents';
import { whereToStart } from './record-pages';
import { nodeAndReleases, repositories, toolsOf, unplacedItems } from './workspace-phrases';

export function rootAgents(context: Context, own: AssessedProject | undefined): Page {
  const { workspace } = context.graph;
  const commands = workspaceCommands(context.graph);
  const ownCommands = (own ? context.commandsOf(own) : []).filter(
    ({ command }) => !commands.some((other) => other.command === command),
  );
  const isNotable =
    ownCommands.length + (own?.dependents.length ?? 0) + (own?.dependencies.length ?? 0) > 0;
  const stated =
    asString(workspace.manifest?.json.description) ??
    (own?.parts.length ? own.description : undefined);
  const intro = joinSentences(
    sentence(describe(workspace, '.', stated, workspace.manifest?.name) ?? ''),
    toolsOf(context),
    nodeAndReleases(workspace),
  );
  const neverCut = [
    { heading: 'Commands', items: commandItems(context.unspoken(commands, '.')) },
    constraints(context.graph, own, true),
    repositories(workspace),
  ];
  const central = mostDependedOn(context, own);
  const unplaced = unplacedItems(context);

  return within(AGENTS_BYTES.root, (limit) => ({
    title: 'Workspace',
    intro,
    sections: [
      ...neverCut,
      whereToStart(context, limit),
      {
        heading: 'Most depended on',
        before: `Of the projects that others ${context.documented.some(({ parts }) => parts.length > 0) ? 'need at run time' : 'use in source'}:`,
        items: centralLines(context, central.slice(0, limit)),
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
      { heading: 'Finding the rest', items: [...directions(context, limit), ...unplaced] },
    ],
  }));
}

function centralLines(context: Context, projects: AssessedProject[]): string[] {
  return projects
    .toSorted((a, b) => realDependents(context, b).length - realDependents(context, a).length)
    .map((project) => {
      const name = link(code(project.name), '.', joinPath(project.root, 'AGENTS.md'));
      const description = context.descriptionOf(project);
      return `${name} (${fanIn(context, project)})${description === undefined ? '' : `: ${sentence(description)}`}`;
    });
}

/** @param limit how many inner workspaces may be named. */
function directions(context: Context, limit: number): string[] {
  const { workspace, projects } = context.graph;
  if (projects.size === 0 && !workspace.manifest) return [];
  const index = context.indexPath('.');
  return [
    `Each project's folder${context.listed.some(({ guestOf }) => guestOf === undefined) ? ', but for examples,' : ''} has an \`AGENTS.md\` with its commands and dependents, to read before editing there.`,
    ...innerWorkspaces(context.listed)
      .slice(0, limit)
      .map(
        (folder) =>
          `${code(folder)} is a workspace of its own. Its commands are not given here, and its projects have documents only once ${ctxCommand(context, 'index')} is run there.`,
      ),
    `The \`INDEX.md\` beside it has a line for each source file, with its risk, users and tests: ${code("grep -F '<path from that folder, or name>' <folder>/INDEX.md")}.`,
    `Every project, and the files that have no other index: ${link(nameOf(index), '.', index)}.${workspace.files.isIgnored(index) ? ` Git ignores the indexes, so run ${ctxCommand(context, 'index')} first.` : ''}`,
    `${ctxCommand(context, 'impact <file>')} says what is likely to change with it, and ${ctxCommand(context, 'tests --base HEAD')} the tests for the edits so far.`,
    `After changing imports or exports, ${ctxCommand(context, 'index')} brings these files up to date.`,
  ];
}
