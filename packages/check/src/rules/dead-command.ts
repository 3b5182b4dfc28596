/** Scripts, targets, tasks and filters that instructions name, and that do not exist. */

import { escapeRegExp, ownerOf, type Graph, type Project } from '@ctxgraph/graph';
import { folderOf } from '@ctxgraph/workspace';
import type { Commit } from '../history/ask-git';
import { adviceOn, type Past } from '../history/past';
import type { Finding, Rewrite, Severity } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';
import {
  codeSpans,
  isHypothetical,
  isShellFence,
  passagesOf,
  type Passage,
} from '../reading/passages';
import type { Present } from '../reading/present';
import { rewritesAt } from '../reading/rewrite';
import { inMarkdown } from '../spelling/in-markdown';
import { goneName, needsNoScript, onlyStartedBinary } from './gone-name';
import { requestOf, type Request } from './invocations';
import { absenceOf, definersOf, folderAt, missingNames, type Missing } from './missing-names';

const WARNS = /\b(planned|future|not yet|roadmap|wrong|bad|avoid|don't|never)\b/i;
const IN_A_PACKAGE =
  /\b(in|from|inside|within) (an?|the|each|any|its|that|your) ([\w-]+ )?(package|project|app)('s)?\b(?! root)|\bpackage[- ](level|director|folder)/i;

const AT_THE_ROOT =
  /\b(from|at|in) (the )?((repo|repository|workspace|monorepo)('s)? root|root of (the|this) (repo|repository|workspace|monorepo))\b/i;
/** In a package's own instructions, this may be the package's root. */
const AT_A_ROOT = /\b(from|at|in) (the )?(project )?root\b(?! of| `)/i;

/** A code span, one line of a shell fence, or a command in prose, which only history can make a finding. */
interface Snippet {
  text: string;
  isProse?: boolean;
  places: { line: number; column: number }[];
}

/** A command where the instructions give it. */
interface Use {
  graph: Graph;
  file: InstructionFile;
  passage: Passage;
  snippet: Snippet;
  request: Request;
  text: string;
  /** After any `cd`. */
  cwd: string | undefined;
}

type Problem = Missing & { severity?: Severity; rewrites?: Rewrite[] };

export function deadCommands(
  graph: Graph,
  file: InstructionFile,
  present: Present,
  past: Past,
): Finding[] {
  const home = ownerOf(graph, file.path);
  const passages = passagesOf(file);
  return passages.flatMap((passage, index) => {
    const { token, surroundings } = passage;
    const isFence = token.type === 'fence';
    if (isFence && !isShellFence(token.info)) return [];
    const prose = isFence ? '' : token.content;
    const isClaim = !isHypothetical(prose) && !WARNS.test(surroundings + prose);

    const before = isFence ? passages[index - 1]?.token : undefined;
    const said = [surroundings, before?.type === 'inline' ? before.content : '', token.content];
    const isAtRoot = saysRoot(graph, said.join('\n'), home);

    // A `cd` holds for the rest of its fence. `null` is a folder that we cannot place.
    let cwd: string | null | undefined;
    return snippetsOf(file, passage).flatMap((snippet) => {
      if (!isFence || snippet.text.trim() === '') cwd = cwd === null && isFence ? null : undefined;
      // An alternative that is commented out is still meant to run.
      const [command = '', comment = ''] = snippet.text
        .replace(/^\s*#\s*(?=(npm|pnpm|yarn|bun) run )/, '')
        .split(/(?:^|\s)#/);
      const problems = command.split(/&&|\|\||[;|]/).flatMap((text): Problem[] => {
        const words = (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
          word.replace(/["']/g, ''),
        );
        if (words[0] === 'cd')
          cwd = folderAt(graph, words[1] ?? '', [cwd ?? folderOf(file.path), '.']);
        const stated = requestOf(words);
        const request = stated ?? (isFence ? undefined : bareScript(words, prose, present));
        if (cwd === null || !request) return [];

        const use = { graph, file, passage, snippet, request, text: text.trim(), cwd };
        const gone = request.names.flatMap((name) => proven(use, name, present, past) ?? []);
        const claimed =
          stated && isClaim && !snippet.isProse && !isHypothetical(comment)
            ? missingNames(
                graph,
                stated,
                home,
                cwd ?? (isAtRoot && runsInPlace(stated, words) ? '.' : undefined),
              )
            : [];
        return [
          ...gone,
          ...claimed.filter(({ subject }) => !gone.some((other) => other.subject === subject)),
        ];
      });
      return problems.map(({ severity = 'error', rewrites = [], ...problem }): Finding => ({
        ...problem,
        rule: 'dead-command',
        severity,
        file: file.path,
        line: snippet.places[0]?.line ?? passage.line,
        rewrites,
      }));
    });
  });
}

/** A name that git once had is dead whatever the sentence says. */
function proven(
  { graph, file, passage, snippet, request, text, cwd }: Use,
  name: string,
  present: Present,
  past: Past,
): Problem | undefined {
  const isScript = request.tool === 'script';
  const mayBeBinary = isScript && request.isImplicit;
  const mayBeElsewhere =
    isScript && cwd === undefined && request.filters.length === 0 && present.scripts.has(name);
  if (mayBeBinary && needsNoScript(graph, name)) return undefined;
  if (mayBeElsewhere && isForPackage(graph, passage, name)) return undefined;

  const wasMeant = (commit: Commit): boolean => past.saidBefore(commit, file.path, text);
  const definers = definersOf(graph, request, name, ownerOf(graph, file.path), cwd);
  const gone = goneName(graph, past, definers, name, wasMeant);
  if (!gone || (mayBeBinary && onlyStartedBinary(gone))) return undefined;

  // A file that elsewhere runs it in a package may mean the same here.
  const isSure =
    !mayBeElsewhere ||
    !passagesOf(file).some(
      (other) => other.token.content.includes(text) && isForPackage(graph, other, name),
    );
  const newName = isSure ? gone.newName : undefined;
  const rewrites = newName === undefined ? [] : rewritesOf(file, snippet, name, newName);
  return {
    subject: name,
    message: absenceOf(request, name, cwd),
    fix: adviceOn(gone.commit, newName, rewrites.length > 0),
    severity: isSure ? 'error' : 'warning',
    rewrites,
  };
}

/** Whether a text sends the reader to the root, and to no package. */
function saysRoot({ projects }: Graph, text: string, home: Project | undefined): boolean {
  const prose = text.replaceAll('**', '');
  return (
    (AT_THE_ROOT.test(prose) || ((home?.root ?? '.') === '.' && AT_A_ROOT.test(prose))) &&
    !IN_A_PACKAGE.test(prose) &&
    !/\b(not|unless|except|or)\b|n't\b/i.test(prose) &&
    ![...projects.values()].some(({ root }) => root !== '.' && prose.includes(root))
  );
}

/** Yarn finds a script with a colon in whichever package has it. */
function runsInPlace({ isRecursive, names }: Request, words: string[]): boolean {
  return !isRecursive && !(words.includes('yarn') && names.some((name) => name.includes(':')));
}

/** Whether the text says that a command without a `cd` is to be run in a package. */
function isForPackage(
  { projects }: Graph,
  { token, surroundings }: Passage,
  script: string,
): boolean {
  const text = surroundings + token.content;
  return (
    (IN_A_PACKAGE.test(text) && !/\broot or\b|\bor (the )?(\w+ )?root\b/.test(text)) ||
    [...projects.values()].some(
      ({ root, manifest }) =>
        root !== '.' &&
        manifest?.scripts[script] !== undefined &&
        new RegExp(`\\b(in|from|inside) \`(\\./)?${escapeRegExp(root)}/?\``, 'i').test(text),
    )
  );
}

/** "The `build:docs` script", where no package has one. */
function bareScript(
  [name = '', ...rest]: string[],
  prose: string,
  present: Present,
): Request | undefined {
  const isScript = /^[\w-]+(:[\w-]+)+$/.test(name) || prose.includes(`\`${name}\` script`);
  return isScript && rest.length === 0 && !present.scripts.has(name)
    ? { tool: 'script', names: [name], filters: [], isImplicit: false }
    : undefined;
}

function snippetsOf({ lines }: InstructionFile, passage: Passage): Snippet[] {
  const { token, line: first } = passage;
  if (token.type === 'fence')
    return token.content.split('\n').map((text, index) => ({
      text,
      places: [
        {
          line: first + index + 1,
          column: Math.max(0, (lines[first + index] ?? '').indexOf(text)),
        },
      ],
    }));
  const own = lines.slice(first - 1, token.map?.[1] ?? first);
  const placesOf = (pattern: string): Snippet['places'] =>
    own.flatMap((line, index) =>
      [...line.matchAll(new RegExp(pattern, 'g'))].map((match) => ({
        line: first + index,
        column: match.index,
      })),
    );
  const inProse = token.content
    .replace(/`[^`]*`/g, '')
    .match(/\b(npm run|(pnpm|yarn|bun)( run)?) [\w:-]*\w/g);
  return [
    ...[...new Set(codeSpans(passage))].map((text) => ({
      text,
      places: placesOf(`(?<=\` ?)${escapeRegExp(text)} ?\``),
    })),
    ...[...new Set(inProse)].map((text) => ({
      text,
      isProse: true,
      places: placesOf(`(?<![\\w\`])${text}(?![\\w:-])`),
    })),
  ];
}

/** The name where it stands as a word of its own, and is no filter's value. */
function rewritesOf(
  file: InstructionFile,
  { text, places }: Snippet,
  name: string,
  newName: string,
): Rewrite[] {
  const pattern = new RegExp(
    `(?<![\\w./@-])(?<!(?:--filter|-F|workspace|\\bnpm .*-w)[ =])(?<!^[^ ]*:)${escapeRegExp(name)}(?![\\w:./-])`,
  );
  const offset = text.search(pattern);
  if (offset < 0) return [];
  return places.flatMap(({ line, column }) => {
    const place = { line, column: column + offset };
    const to = inMarkdown(file, place, { kind: 'script', from: name, to: newName });
    return rewritesAt(file, place, name, to);
  });
}
