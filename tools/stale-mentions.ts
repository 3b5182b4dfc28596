/**
 * Renames paths and scripts that a checkout's instruction files name, one commit each, and counts
 * how many a checker then reports. It works in a clone, and shares no code with the checker's rules.
 */

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { parseArgs } from 'node:util';
import {
  asArray,
  asObject,
  at,
  compareText,
  fields,
  git,
  folderOf,
  foldersUp,
  groupBy,
  joinPath,
  nameOf,
  parseJsonObject,
  sortedUnique,
  tryGit,
} from '@ctxgraph/workspace';
import { CTX } from './product';

interface Mention {
  file: string;
  text: string;
  /** The file or folder that it names, or the manifest that holds the script. */
  target: string;
  isScript: boolean;
}

const {
  positionals: [checkout],
  values,
} = parseArgs({
  allowPositionals: true,
  options: {
    draw: { type: 'string', default: '20' },
    seed: { type: 'string', default: '1' },
    rival: { type: 'string' },
  },
});
if (checkout === undefined) {
  console.error('Usage: npm run stale -- <checkout> [--draw 20] [--seed 1] [--rival "command"]');
  process.exit(2);
}

const INSTRUCTIONS =
  /(^|\/)(AGENTS|CLAUDE|GEMINI|SKILL|copilot-instructions)\.md$|\.(claude|cursor)\/rules\/.*\.mdc?$/;
/** Without these there is no workspace to check. */
const VITAL = /(^|\/)(package\.json|pnpm-workspace\.yaml|nx\.json|\.gitignore)$/;

const root = mkdtempSync(join(tmpdir(), 'ctx-stale-'));
const inClone = (...args: string[]): string =>
  git(root, '-c', 'user.name=ctx', '-c', 'user.email=ctx@example.com', ...args).toString();
const textOf = (path: string): string => readFileSync(join(root, path), 'utf8');

function mentionsIn(file: string, paths: string[]): Mention[] {
  const folders = [...foldersUp(folderOf(file))];
  const text = textOf(file);
  const named = [...text.matchAll(/`([\w./@-]+)`|\]\(([\w./-]+)[#)]/g)].flatMap(
    ([, span, link]): Mention[] => {
      const given = span ?? link ?? '';
      const path = joinPath(given);
      const endings = paths.filter((other) => other.endsWith(`/${path}`));
      const target =
        [folderOf(file), '.']
          .map((base) => joinPath(base, path))
          .find((place) => paths.includes(place)) ??
        (endings.length === 1 && !given.startsWith('@') ? endings[0] : undefined);
      const isDrawn =
        target !== undefined &&
        /[./]/.test(given) &&
        !VITAL.test(target) &&
        !`${file}/`.startsWith(`${target}/`);
      return isDrawn && target !== '.' ? [{ file, text: path, target, isScript: false }] : [];
    },
  );
  const scripts = [...text.matchAll(/\b(?:(?:pnpm|yarn|bun)(?: run)?|npm run) ([\w:-]+)/g)].flatMap(
    ([, name = '']): Mention[] => {
      const target = folders
        .map((folder) => joinPath(folder, 'package.json'))
        .find(
          (path) =>
            paths.includes(path) && name in asObject(parseJsonObject(path, textOf(path)).scripts),
        );
      return target === undefined ? [] : [{ file, text: name, target, isScript: true }];
    },
  );
  return [...named, ...scripts];
}

function rename({ text, target, isScript }: Mention): void {
  if (isScript) {
    const manifest = parseJsonObject(target, textOf(target));
    const scripts = Object.entries(asObject(manifest.scripts)).map(
      ([name, command]) => [name === text ? 'zqx' : name, command] as const,
    );
    writeFileSync(
      join(root, target),
      JSON.stringify({ ...manifest, scripts: Object.fromEntries(scripts) }, null, 2),
    );
  } else inClone('mv', '--', target, joinPath(folderOf(target), `zqx${posix.extname(target)}`));
  inClone(
    'commit',
    '--quiet',
    '--no-verify',
    '--message',
    'Rename',
    ...(isScript ? ['--', target] : []),
  );
}

function outputOf(command: string): string {
  return spawnSync(command, { cwd: root, shell: true, encoding: 'utf8', maxBuffer: Infinity })
    .stdout;
}

/** A checker has reported a mention if it now says the name more often than on its first run. */
function reporter(
  command: string,
  said: (output: string, mention: Mention) => string,
): (mention: Mention) => boolean {
  const first = outputOf(command);
  const times = (output: string, mention: Mention): number =>
    said(output, mention).split(nameOf(mention.text)).length;
  return (mention) => times(outputOf(command), mention) > times(first, mention);
}

/** Of our own findings, only errors about that very file count. */
function ownErrors(output: string, { file }: Mention): string {
  return asArray(parseJsonObject('ctx check', output).findings)
    .map(asObject)
    .filter(
      (finding) =>
        finding.file === file &&
        finding.severity === 'error' &&
        String(finding.rule).startsWith('dead-'),
    )
    .map(({ message }) => String(message))
    .join('\n');
}

try {
  git(checkout, 'clone', '--quiet', '--shared', '--no-checkout', '.', root);
  inClone('read-tree', 'HEAD');
  // A partial clone may lack some large files.
  tryGit(root, 'checkout-index', '--all', '--index');
  inClone('add', '--update');
  inClone('commit', '--quiet', '--no-verify', '--allow-empty', '--message', 'Start');
  const start = inClone('rev-parse', 'HEAD').trim();
  const staged = fields(inClone('ls-files', '-z', '--stage'));
  const regular = staged
    .filter((entry) => entry.startsWith('100'))
    .map((entry) => entry.slice(entry.indexOf('\t') + 1));
  const paths = sortedUnique(regular.flatMap((path) => [...foldersUp(path)]));

  const all = regular
    .filter((path) => INSTRUCTIONS.test(path))
    .flatMap((file) => mentionsIn(file, paths));
  const order = (key: string): string =>
    createHash('sha1')
      .update(values.seed + key)
      .digest('hex');
  const drawn = [
    ...groupBy(all, ({ target, text, isScript }) => (isScript ? `${target} ${text}` : target)),
  ]
    .sort(([a], [b]) => compareText(order(a), order(b)))
    .slice(0, Number(values.draw))
    .map(([, mentions]) => at(mentions, 0));

  const checkers = [
    { name: 'ctx', reports: reporter(`node "${CTX}" check --json`, ownErrors), count: 0 },
    ...(values.rival === undefined
      ? []
      : [{ name: 'rival', reports: reporter(values.rival, (output) => output), count: 0 }]),
  ];
  for (const mention of drawn) {
    rename(mention);
    for (const checker of checkers) {
      if (checker.reports(mention)) checker.count++;
      else
        console.log(
          `${checker.name} missed ${mention.text} in ${mention.file} (${mention.target})`,
        );
    }
    inClone('read-tree', '-m', '-u', 'HEAD', start);
    inClone('reset', '--quiet', '--soft', start);
  }
  for (const { name, count } of checkers) console.log(`${name}: ${count} of ${drawn.length}`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
