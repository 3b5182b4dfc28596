/** A project's `AGENTS.md`: the little that an agent should know on every visit. */

import type { AssessedProject, ProjectEdge } from '@ctxgraph/graph';
import {
  binaryAnywhere,
  hasPackages,
  installerOf,
  nameOf,
  pathWithin,
  shellLine,
} from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { mostUsed } from '../facts/most-used';
import { byImportance } from '../facts/neighbours';
import { capped, code, link, sentence, some } from '../markdown/markdown';
import { AGENTS_BYTES, within, type Page } from '../markdown/page';
import { commandItems } from './commands';
import { constraints } from './constraints';
import { ctxCommand, fanIn, joinSentences, qualifier, reasonsOf } from './phrases';
import { projectRecords, whereToStart } from './record-pages';
import { nodeAndReleases, repositories, unplacedItems } from './workspace-phrases';

export function projectAgents(
  context: Context,
  project: AssessedProject,
  bytes = AGENTS_BYTES.project,
): Page {
  const { workspace } = context.graph;
  const isNested = project.root !== '.';
  const intro = joinSentences(
    sentence(context.descriptionOf(project) ?? ''),
    isNested
      ? `Part of the ${link('workspace', project.root, 'AGENTS.md')}.`
      : hasPackages(workspace) && `Package manager: ${installerOf(workspace)}.`,
    !isNested && nodeAndReleases(workspace),
  );
  const neverCut = [
    {
      heading: 'Commands',
      before: isNested ? 'From the workspace root:' : undefined,
      items: commandItems(context.unspoken(context.commandsOf(project), project.root)),
    },
    constraints(context.graph, project, !isNested),
    ...(isNested ? [] : [repositories(workspace)]),
  ];
  const unplaced = isNested ? [] : unplacedItems(context);
  return within(bytes, (limit) => ({
    title: code(project.name),
    intro,
    sections: [
      ...neverCut,
      ...(isNested ? [] : [whereToStart(context, limit)]),
      projectRecords(context, project, limit),
      {
        heading: 'Before you change it',
        items: [...cautions(context, project, limit), ...unplaced],
      },
    ],
  }));
}

/** @param limit how many names a list may hold. */
export function cautions(context: Context, project: AssessedProject, limit: number): string[] {
  const { risk, dependents, dependencies, root } = project;
  const names = (edges: ProjectEdge[]): string =>
    capped(
      byImportance(context, edges).map((edge) => code(edge.project) + qualifier(edge.kind)),
      limit,
    ) ||
    (project.isGuessed
      ? 'not known'
      : project.parts.length > 0
        ? 'no project, by the manifests'
        : 'no project');
  const unread = project.parts.flatMap(({ notFollowed }) => notFollowed);
  const builders = project.parts.flatMap((part) => part.builders);
  const isParsed =
    project.languages.some((language) => /^(java|type)script$/.test(language)) ||
    project.languages.length === 0;
  const popular = mostUsed(context, project).slice(0, limit);
  const index = context.indexPath(root);
  const hasCode = context.sourcesOf(project.name).length > 0;
  const isAlone = context.graph.projects.size === 1 && root === '.';

  return [
    !isAlone && joinSentences(`Risk: **${risk.level}**.`, reasonsOf(risk.reasons)),
    isAlone &&
      project.published &&
      'Published: its exports have users that this repository does not show.',
    !isAlone && `Used by (${fanIn(context, project)}): ${names(dependents)}`,
    !isAlone && `Uses (fan-out ${dependencies.length}): ${names(dependencies)}`,
    project.isGuessed === true &&
      'No manifest defines this folder, so its dependencies are not known.',
    builders.length > 0 && `The scripts of ${some(builders, 3, code)} may build and use it too.`,
    unread.length > 0 && `Not followed: ${some(unread, 3)}.`,
    popular.length > 0 &&
      `Most used: ${popular.map((path) => code(pathWithin(root, path))).join(', ')}`,
    hasCode && !isParsed
      ? `Each file's purpose and public names are in ${link(nameOf(index), root, index)}: ${search(context, root)}. ${ctxCommand(context, 'tests <file>')} gives the test commands of the project and its dependents.`
      : hasCode
        ? `Each file's risk, users and tests, and each export's users, are in ${link(nameOf(index), root, index)}: ${search(context, root)}. ${ctxCommand(context, 'impact <file>')} says what is likely to change with it.`
        : `Details: ${link(nameOf(index), root, index)}.`,
  ].filter((item) => item !== false);
}

/** The command that finds a file's line. An index that git ignores may be absent or old, so it is made first. */
function search({ graph: { workspace }, indexPath }: Context, root: string): string {
  const index = indexPath(root);
  const place =
    workspace.config.depth > 0
      ? `-r --include=INDEX.md --include=AGENTS.index.md --exclude-dir=node_modules ${shellLine([root])}`
      : shellLine([index]);
  const what = root === '.' ? '<path or name>' : '<path from this folder, or name>';
  const first = workspace.files.isIgnored(index)
    ? `${shellLine([...binaryAnywhere(workspace, 'ctx'), 'index'])} && `
    : '';
  return code(`${first}grep -F '${what}' ${place}`);
}
