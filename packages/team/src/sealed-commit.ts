/**
 * Commits that can prove that nobody has touched them. A plain trailer would survive an amend, so
 * the last line is a seal: a digest of the tree, the parents and the rest of the message.
 */

import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { at, fields, temporaryFolder, tryGit, type GitOptions } from '@ctxgraph/workspace';
import type { Repository } from './repository';

export const TRAILER = 'Proposed-by: ctx';
const UNPUSHED = 'Based-on: unpushed commits';
const SEAL = 'Ctx-Seal: ';

export interface FileContent {
  /** From the top of the repository. */
  path: string;
  /** `undefined` to delete it. */
  content: Buffer | undefined;
  /** `undefined` to keep its mode. */
  isExecutable?: boolean;
  /** Whether to store it as it is, without converting its line ends. */
  isVerbatim?: boolean;
}

export interface Author {
  name: string;
  email: string;
}

export interface CommitDraft {
  repository: Repository;
  parent: string;
  /** Whether the remote has the parent only by way of this commit. */
  isParentUnpushed?: boolean;
  files: FileContent[];
  title: string;
  body: string;
  author: Author;
}

export interface Commit {
  tree: string;
  parents: string[];
  /** Git's own lines: the name, the address and the time. */
  author: string;
  committer: string;
  /** `unsealed` is what earlier releases made, or an amend of that. */
  origin: 'sealed' | 'unsealed' | 'person';
  isParentUnpushed: boolean;
}

export function authorIn(folder: string): Author {
  // A CI job often has no identity.
  const [, name = 'ctx', email = 'ctx@localhost'] =
    /^(.*) <(.*)>/.exec(tryGit(folder, 'var', 'GIT_AUTHOR_IDENT') ?? '') ?? [];
  return { name, email };
}

/** The parent's tree with the files changed. It needs neither a checkout nor the user's index. */
export function writeTree({ repository, parent, files }: CommitDraft): string {
  const scratch = temporaryFolder('commit');
  const answer = (args: string[], input?: GitOptions['input']): string =>
    repository
      .run(args, { input, env: { GIT_INDEX_FILE: join(scratch, 'index') } })
      .toString()
      .trim();
  try {
    answer(['read-tree', parent]);
    const executables = new Set(
      fields(repository.run(['ls-tree', '-r', '-z', parent]))
        .filter((entry) => entry.startsWith('100755'))
        .map((entry) => entry.slice(entry.indexOf('\t') + 1)),
    );
    const entries = files.map(
      ({ path, content, isVerbatim, isExecutable = executables.has(path) }) => {
        if (!content) return `0 ${'0'.repeat(parent.length)}\t${path}\0`;
        // Only a checkout's files have been through filters such as `core.autocrlf`.
        const filters =
          repository.kind === 'bare' || isVerbatim ? '--no-filters' : `--path=${path}`;
        const id = answer(['hash-object', '-w', '--stdin', filters], content);
        return `${isExecutable ? '100755' : '100644'} ${id}\t${path}\0`;
      },
    );
    answer(['update-index', '-z', '--index-info'], entries.join(''));
    return answer(['write-tree', '--missing-ok']);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * The same input gives the same commit.
 * @param kept further parents, whose history is not to be lost.
 */
export function writeCommit(draft: CommitDraft, tree: string, kept: string[]): string {
  const { repository, parent, title, body, author } = draft;
  const date = repository
    .run(['show', '--no-patch', '--no-show-signature', '--format=%cI', parent])
    .toString()
    .trim();
  const env: NodeJS.ProcessEnv = {};
  for (const role of ['AUTHOR', 'COMMITTER'])
    Object.assign(env, {
      [`GIT_${role}_NAME`]: author.name,
      [`GIT_${role}_EMAIL`]: author.email,
      [`GIT_${role}_DATE`]: date,
    });
  const parents = [parent, ...kept];
  const text = `${title}\n\n${body}\n\n${draft.isParentUnpushed ? `${UNPUSHED}\n` : ''}${TRAILER}\n`;
  return repository
    .run(['commit-tree', tree, ...parents.flatMap((id) => ['-p', id])], {
      env,
      input: text + sealOf(tree, parents, text),
    })
    .toString()
    .trim();
}

export function readCommit(repository: Repository, id: string): Commit {
  const raw = repository.run(['cat-file', 'commit', id]).toString();
  const headerEnd = raw.indexOf('\n\n');
  const [header, message] = [raw.slice(0, headerEnd).split('\n'), raw.slice(headerEnd + 2)];
  const valuesOf = (key: string): string[] =>
    header.filter((line) => line.startsWith(`${key} `)).map((line) => line.slice(key.length + 1));
  const [tree, parents] = [at(valuesOf('tree'), 0), valuesOf('parent')];
  const text = message.slice(0, message.lastIndexOf(SEAL));
  const isUnsealed = message.endsWith(`\n\n${TRAILER}\n`) && !message.includes(SEAL);
  return {
    tree,
    parents,
    author: valuesOf('author').join(),
    committer: valuesOf('committer').join(),
    origin:
      message === text + sealOf(tree, parents, text)
        ? 'sealed'
        : isUnsealed
          ? 'unsealed'
          : 'person',
    isParentUnpushed: message.includes(`\n${UNPUSHED}\n`),
  };
}

function sealOf(tree: string, parents: string[], text: string): string {
  return `${SEAL}${hash('sha256', [tree, ...parents, text].join('\n')).slice(0, 32)}\n`;
}
