/** What the page at the root says of the whole workspace, whether that has one project or many. */

import { languageTitle } from '@ctxgraph/graph';
import { shellLine, type Workspace } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { nodeVersionsOf } from '../facts/node-version';
import { releaseToolsOf } from '../facts/release-tools';
import { repositoriesOf } from '../facts/repositories';
import { toolsIn } from '../facts/tools';
import { unplacedCode } from '../facts/unplaced';
import { code, link, sentence, some } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import { joinSentences } from './phrases';

const UNPLACED = { languages: 6, folders: 3 };

/** As in "Uses pnpm and Turborepo.". */
export function toolsOf(context: Context): string {
  if (context.documented.some(({ isGuessed }) => isGuessed))
    return 'No manifest defines a project, so each top-level folder with source stands for one, and their dependencies are not known.';
  const tools = toolsIn(context);
  return tools.length === 0
    ? ''
    : `Uses ${[tools.slice(0, -1).join(', '), tools.at(-1)].filter(Boolean).join(' and ')}.`;
}

/** As in "Node 22 (`.nvmrc`). Releases: Changesets (`pnpm run changeset`).". */
export function nodeAndReleases(workspace: Workspace): string {
  const versions = nodeVersionsOf(workspace).map(
    ({ version, source }) =>
      `${/^[\d.]+$/.test(version) ? version : code(version)} (${code(source)})`,
  );
  const tools = releaseToolsOf(workspace).map(({ name, command }) =>
    command ? `${name} (${code(shellLine(command))})` : name,
  );
  return joinSentences(
    versions.length > 0 && `Node ${versions.join(', but ')}.`,
    tools.length > 0 && `Releases: ${tools.join(' and ')}.`,
  );
}

export function repositories(workspace: Workspace): Section {
  return {
    heading: 'Repositories',
    before: 'Each is a git repository of its own, with its own rules and commands.',
    items: repositoriesOf(workspace).map(({ path, start, description, origin }) => {
      const facts = joinSentences(
        sentence(description),
        origin !== undefined && `A clone of ${code(origin)}.`,
      );
      return `${link(code(path), '.', start)}${facts && `: ${facts}`}`;
    }),
  };
}

export function unplacedItems({ graph }: Context): string[] {
  const named = unplacedCode(graph).map(
    ({ language, folders }) =>
      `${languageTitle(language)} (${some(folders, UNPLACED.folders, code)})`,
  );
  if (named.length === 0) return [];
  return [
    `No manifest that ctx reads accounts for this code, so what it uses is not known: ${some(named, UNPLACED.languages)}.`,
  ];
}
