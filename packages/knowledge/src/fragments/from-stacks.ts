/** The rules and workflows of the stacks. They are someone else's text, so nothing in them may lead out of their folder. */

import { join } from 'node:path';
import {
  contentAt,
  folderOf,
  globMatcher,
  isInside,
  joinPath,
  LOCK_FILE,
  parseLock,
  pathWithin,
  STACKS_FOLDER,
  stemOf,
  type Workspace,
} from '@ctxgraph/workspace';
import { replaceInProse } from '../markdown/prose';
import { DEFAULT_INCLUDE } from './legacy-config';
import { readFragment, type Fragment } from './read-fragment';
import { conflictsIn, withOurSide } from './stack-conflicts';
import { isVersion } from './stack-versions';

/** The fragments of each stack, in the config's order. */
export async function stackFragments(
  { files, config }: Workspace,
  warnings: string[],
): Promise<Fragment[][]> {
  const isRule = globMatcher([...DEFAULT_INCLUDE, 'rules/**/*.{md,mdc}', '!**/{README,readme}.md']);
  const stacks: Fragment[][] = [];
  for (const { name } of config.stacks) {
    const folder = joinPath(STACKS_FOLDER, name);
    const paths = files.below(folder).filter((path) => files.isRegular(path));
    if (!files.hasFolder(folder))
      warnings.push(
        `The stack ${name} is not in ${folder}. Run "ctx stack sync", and commit what it brings.`,
      );
    const prepare = (path: string, text: string): string => {
      if (conflictsIn(text).length === 0) return text;
      const lock = parseLock(files.has(LOCK_FILE) ? files.read(LOCK_FILE) : undefined);
      const pinned = lock.stacks[name];
      if (
        conflictsIn(text, pinned?.quoted).length === 0 ||
        isVersion(contentAt(join(files.root, path)), pinned?.files[pathWithin(folder, path)])
      )
        return text;
      warnings.push(
        `${path} has a conflict. Until it is resolved, the documents take this workspace's side.`,
      );
      return withOurSide(text, pinned?.quoted);
    };

    const fragments: Fragment[] = [];
    for (const path of paths.filter((each) => isRule(pathWithin(folder, each)))) {
      const fragment = await readFragment(
        { files, prefix: '.', within: folder, prepare },
        path,
        warnings,
      );
      // A later stack replaces a rule by having one of the same name.
      const id =
        fragment.id ?? (isInside(`${folder}/rules`, path) ? pathWithin(folder, path) : undefined);
      fragments.push({ ...fragment, id, text: confined(fragment, folder, warnings) });
    }
    const workflows = paths
      .filter((path) => folderOf(path) === `${folder}/workflows` && path.endsWith('.md'))
      .map((path): Fragment => ({
        path: folderOf(path),
        text: `## Workflows\n\n- [${stemOf(path).replace(/[^\p{L}\p{N} _-]/gu, '')}](${encodeURI(path).replace(/[()]/g, escape)})`,
        id: pathWithin(folder, path),
        when: undefined,
        target: undefined,
        priority: -1,
      }));
    stacks.push([...fragments, ...workflows]);
  }
  return stacks;
}

function escape(bracket: string): string {
  return bracket === '(' ? '%28' : '%29';
}

/** An agent loads what an `@import` names, so one that leads elsewhere becomes plain code, and such a link plain text. */
function confined({ path, text }: Fragment, folder: string, warnings: string[]): string {
  const isInFolder = (target: string): boolean =>
    isInside(folder, joinPath(target.replace(/%2e/gi, '.').replace(/%2f|%5c|\\/gi, '/')));
  const refuse = (target: string, instead: string): string => {
    warnings.push(`${path}: ${target} is outside the stack, so it is not linked.`);
    return instead;
  };
  const withoutImports = replaceInProse(
    text,
    /(?<!\S)@([^\s`]*[^\s`.,;:)])/g,
    ([whole, target = '']) => {
      if (isInFolder(target)) return whole;
      return /^[~./]|\.\w+$/.test(target) ? refuse(whole, `\`${whole}\``) : `\`${whole}\``;
    },
  );
  return replaceInProse(
    withoutImports,
    /!?\[([^\]]*)\]\(<?([^\s)>]+)[^)]*\)|^ {0,3}\[[^\]^]+\]:[ \t]*<?([^\s>]+).*|\b(?:src|href)="([^"]*)"/gm,
    ([whole, label = '', ...targets]) => {
      const target = targets.find(Boolean) ?? '#';
      return /^(https?:|mailto:|#)/i.test(target) || isInFolder(target)
        ? whole
        : refuse(target, label);
    },
  );
}
