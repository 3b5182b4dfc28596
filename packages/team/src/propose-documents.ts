/** The regenerated documents of `HEAD`, as a branch to review. The checkout and its index are never touched. */

import { capped, code, planIndex, type Change } from '@ctxgraph/documents';
import { buildGraph } from '@ctxgraph/graph';
import { BEGIN, END } from '@ctxgraph/knowledge';
import {
  decodeText,
  git,
  inCopyOf,
  InputError,
  isDocument,
  isInside,
  readWorkspace,
  submodulesIn,
  tryGit,
} from '@ctxgraph/workspace';
import { prepareProposal, type FileChange } from './prepare-proposal';
import { propose } from './pull-request';
import { Repository, requireTrust } from './repository';
import { authorIn, type FileContent } from './sealed-commit';

const TITLE = 'Update the generated agent documents';
const NO_REMOTE =
  'This repository has no remote to push to. Add one, or run "ctx index" and commit the result.';
/** Hosts limit the text of a pull request. */
const SHOWN = { documents: 100, characters: 120 };

export interface Proposed {
  lines: string[];
  warnings: string[];
  refusals: string[];
}

export async function proposeDocuments(root: string, isDryRun: boolean): Promise<Proposed> {
  requireTrust('--propose');
  const head = tryGit(root, 'rev-parse', '--verify', 'HEAD');
  if (head === undefined)
    throw new InputError('--propose needs a git repository with at least one commit.');
  const { remote, base } = upstreamOf(root);
  const branch = `ctx/documents/${base}`;

  const { changes, ...made } = await inCopyOf(root, head, async (copy) => {
    const graph = await buildGraph(await readWorkspace(copy), { writeCache: false });
    const { files } = graph.workspace;
    const plan = await planIndex(graph);
    const wanted = plan.changes.filter(({ path }) => files.has(path) || !files.isIgnored(path));
    // A file below a submodule's path would take the submodule's place in the commit.
    const submodules = submodulesIn(copy)
      .map(({ path }) => path)
      .filter((folder) => wanted.some(({ path }) => isInside(folder, path)));
    return {
      changes: wanted.filter(({ path }) => !submodules.some((folder) => isInside(folder, path))),
      refusals: plan.refusals,
      warnings: [
        ...graph.warnings,
        ...plan.warnings,
        ...submodules.map(
          (folder) =>
            `The documents in the submodule ${folder} are not proposed. Run "ctx index", and commit them there.`,
        ),
      ],
    };
  });
  if (changes.length === 0)
    return {
      ...made,
      lines: ['The documents of HEAD are up to date, so there is nothing to propose.'],
    };
  const reasons = changes
    .slice(0, SHOWN.documents)
    .map((change) => `- ${code(change.path)}: ${whyChanged(change)}`);
  const body = [
    ...reasons,
    ...(changes.length > reasons.length ? [`- And ${changes.length - reasons.length} more.`] : []),
  ].join('\n');
  const unasked = (warning: string): Proposed => ({
    ...made,
    lines: [body],
    warnings: [...made.warnings, warning],
  });
  if (remote === undefined) {
    if (isDryRun) return unasked(NO_REMOTE);
    throw new InputError(NO_REMOTE);
  }
  if (isDryRun && tryGit(root, 'ls-remote', '--end-of-options', remote, branch) === undefined)
    return unasked(
      `${remote} cannot be reached, so it is not known whether ${branch} could be pushed.`,
    );

  const tracked = tryGit(root, 'rev-parse', '--verify', `refs/remotes/${remote}/${base}`);
  const isParentUnpushed =
    tracked !== undefined &&
    tryGit(root, 'merge-base', '--is-ancestor', head, tracked) === undefined;
  if (isParentUnpushed)
    made.warnings.push(
      `HEAD has commits that ${remote}/${base} lacks, and the branch has them too.`,
    );
  const [top = root, prefix = ''] = git(root, 'rev-parse', '--show-toplevel', '--show-prefix')
    .toString()
    .split('\n');
  const repository = new Repository(top, 'checkout');
  const files = contentsOf(changes, repository, head, prefix);
  const proposal = prepareProposal({
    repository,
    remote,
    branch,
    base,
    parent: head,
    isParentUnpushed,
    files,
    title: TITLE,
    body,
    author: authorIn(root),
    couldBeOurs: (change) => couldBeGenerated(change, files, prefix),
  });
  if (!isDryRun) return { ...made, lines: [body, ...propose(proposal)] };
  const outcome =
    proposal.tip === proposal.commit
      ? `The branch ${branch} is up to date.`
      : `Would push these as the branch ${branch}, for ${base}.`;
  return { ...made, lines: [body, outcome] };
}

/** A document that was committed with CRLF keeps it, as it would with `git add`. */
function contentsOf(
  changes: Change[],
  repository: Repository,
  head: string,
  prefix: string,
): FileContent[] {
  const withCrlf = changes.filter(({ before }) => before?.includes('\r\n'));
  const stored = [
    ...repository.blobs(withCrlf.map(({ path }) => `${head}:${prefix}${path}`)).values(),
  ];
  return changes.map(({ path, before, after }) => ({
    path: prefix + path,
    content: after,
    isVerbatim: stored.some((blob) => before?.equals(blob)),
  }));
}

/** Whether a change is to a document, and adds no line outside its block that we would not. */
function couldBeGenerated(
  { path, before, after }: FileChange,
  generated: FileContent[],
  prefix: string,
): boolean {
  const ours = generated.find((file) => file.path === path);
  if (!ours && !isDocument(path.slice(prefix.length))) return false;
  const text = after?.toString() ?? '';
  if (!text.includes(BEGIN)) return true;
  const linesOf = (whole = ''): string[] => whole.split('\n').map((line) => line.trim());
  const known = new Set([...linesOf(before?.toString()), ...linesOf(ours?.content?.toString())]);
  const outside =
    text.slice(0, text.indexOf(BEGIN)) + text.slice(text.lastIndexOf(END) + END.length);
  return linesOf(outside).every((line) => line === '' || known.has(line));
}

/** In CI, `HEAD` is often on no branch. */
function upstreamOf(root: string): { remote: string | undefined; base: string } {
  const current = tryGit(root, 'symbolic-ref', '--short', 'HEAD');
  const remotes = tryGit(root, 'remote')?.split('\n').filter(Boolean) ?? [];
  const preferred = [current && tryGit(root, 'config', `branch.${current}.remote`), 'origin'];
  const remote = preferred.find((name) => name && remotes.includes(name)) ?? remotes[0];
  const pointing = tryGit(
    root,
    'for-each-ref',
    '--points-at=HEAD',
    '--format=%(refname:lstrip=3)',
    `refs/remotes/${String(remote)}`,
  )?.split('\n');
  const base =
    current ??
    pointing?.find((name) => name !== '' && name !== 'HEAD') ??
    process.env.CI_COMMIT_BRANCH;
  if (base === undefined)
    throw new InputError(
      'HEAD is on no branch, so there is none to propose the documents for. Check one out.',
    );
  if (base.startsWith('ctx/documents/'))
    throw new InputError(`${base} is a proposal itself. Check out the branch that it is for.`);
  return { remote, base };
}

/** The sections whose facts differ, and the first new or lost fact. */
function whyChanged({ reason, before, after }: Change): string {
  if (reason === 'missing') return 'it had no generated block yet.';
  if (reason === 'orphaned') return 'its project or records are gone, or are excluded now.';
  const [was, is] = [factsIn(before), factsIn(after)];
  const [added, lost] = [
    [...is].filter(([line]) => !was.has(line)),
    [...was].filter(([line]) => !is.has(line)),
  ];
  const sections = capped([...new Set([...added, ...lost].map(([, heading]) => heading))], 4);
  const [fact] = added[0] ?? lost[0] ?? [];
  if (fact === undefined) return 'its order or layout changed.';
  const quoted = code(
    fact
      .replace(/^- |`|\]\([^)]*\)|\[/g, '')
      .replace(new RegExp(`(?<=^.{${SHOWN.characters}}).+`), '…'),
  );
  return `the facts changed in ${sections}. ${added.length > 0 ? 'Now' : 'No longer'}: ${quoted}`;
}

/** Each line, with the heading above it. */
function factsIn(content: Buffer | undefined): Map<string, string> {
  let heading = 'the opening';
  const lines = decodeText(content ?? Buffer.alloc(0)).split(/\r?\n/);
  return new Map(
    lines.flatMap((line): [string, string][] => {
      if (line.startsWith('## ')) heading = `"${line.slice(3)}"`;
      return line === '' || line.startsWith('#') ? [] : [[line, heading]];
    }),
  );
}
