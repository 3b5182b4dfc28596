/** Hooks and MCP servers in agents' settings that start a file, script or program which is not there. */

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { AGENTS } from '@ctxgraph/agents';
import {
  escapeRegExp,
  foreignTest,
  includedPaths,
  isSampleFolder,
  ownRoots,
  shellCommands,
  type Graph,
} from '@ctxgraph/graph';
import {
  asObject,
  asString,
  asStrings,
  folderOf,
  globMatcher,
  InputError,
  joinPath,
  leavesWorkspace,
  lineAt,
  loadToml,
  nameOf,
  parseJsonObject,
  placeOfError,
  relativePath,
  tryGit,
} from '@ctxgraph/workspace';
import { adviceOn, type Past } from '../history/past';
import type { Finding, Rewrite } from '../reading/finding';
import { FILE_ENDING } from '../reading/path-set';
import type { Present } from '../reading/present';
import { rewritesAt, type Place } from '../reading/rewrite';
import { inSettings, type Readers } from '../spelling/in-settings';
import type { Renaming } from '../spelling/name';
import { goneName } from './gone-name';
import { requestOf } from './invocations';
import { definersOf, missingNames } from './missing-names';

const SETTINGS = AGENTS.flatMap(({ starters = [] }) => starters.map((path) => `**/${path}`));
/** The ways to say "the folder of these settings". */
const HOME = /"?\$\{?(\w+_PROJECT_DIR(:-\.)?|workspaceFolder|workspaceRoot|PWD)\}?"?|\$\(pwd\)/g;
const TOP = /"?\$\(git rev-parse --show-toplevel[^)]*\)"?/g;
const RUNTIME = /^(node|tsx|ts-node|bun|deno|(ba|z)?sh|python3?|ruby|pwsh|uv|source|\.)$/;
/** The shell has these, or each developer installs them. */
const USUAL =
  /^(np[mx]|pnp[mx]|yarn|bunx|uvx|pipx|docker|cargo|go|jq|gh|cmd|powershell|osascript|afplay|say|notify-send|if|then|else|elif|fi|for|while|do|done|case|esac|set|exit|read|eval|command|type|trap|local|return|[^\w]+)$/;

interface Start {
  /** A shell's line, or a program with its arguments. */
  command: string | string[];
  cwd: string;
  /** A hook's line goes to a shell, and a server's may not. */
  isHook: boolean;
}

export async function deadSettings(graph: Graph, present: Present, past: Past): Promise<Finding[]> {
  const { files } = graph.workspace;
  const [isSettings, isForeign] = [
    globMatcher(SETTINGS),
    foreignTest(graph.workspace, ownRoots(graph)),
  ];
  const paths = includedPaths(graph.workspace).filter(
    (path) =>
      /\.(jsonc?|toml)$/.test(path) &&
      /(^|\/)\.|opencode/.test(path) &&
      isSettings(path) &&
      files.isRegular(path) &&
      !isForeign(path) &&
      !isSampleFolder(path),
  );
  const findings: Finding[] = [];
  for (const path of paths) {
    const text = files.read(path).replace(/\r\n?/g, '\n');
    const home = folderOf(path.replace(/(^|\/)\.\w+\/.*/, '$1x'));
    try {
      const settings = path.endsWith('.toml')
        ? (await loadToml()).parseToml(path, text)
        : parseJsonObject(path, text);
      findings.push(
        ...startsIn(settings).flatMap((start) =>
          problemsOf(graph, { path, text }, home, start, present, past),
        ),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { line, message: cause } = placeOfError(path, error);
      findings.push({
        rule: 'dead-command',
        severity: 'error',
        file: path,
        line: line,
        message: `Nothing in it can start: ${cause}`,
        fix: 'Correct it.',
        subject: 'unreadable',
      });
    }
  }
  return findings;
}

/** Each agent nests them in its own way, but all call the command `command`. */
function startsIn(value: unknown, isHook = false): Start[] {
  if (Array.isArray(value)) return value.flatMap((item) => startsIn(item, isHook));
  const { type, command, bash, args, cwd, enabled, disabled, ...rest } = asObject(value);
  if (enabled === false || disabled === true) return [];
  const line = asString(command ?? (type === 'command' ? bash : undefined));
  const words = [...asStrings(command), ...asStrings(args)];
  const own = words.length > 1 || line === undefined ? words : line;
  return [
    ...(own.length > 0 ? [{ command: own, cwd: asString(cwd) ?? '.', isHook }] : []),
    ...Object.entries(rest).flatMap(([key, item]) => startsIn(item, isHook || key === 'hooks')),
  ];
}

function readersOf({ command, isHook }: Start): Readers {
  if (typeof command === 'string') return { shell: isHook ? [command] : [], program: [] };
  const [program = '', option = '', line] = command;
  if (isShellCall(program, option) && line !== undefined) return { shell: [line], program: [] };
  return { shell: [], program: command.filter((word) => !/\s/.test(word)) };
}

function isShellCall(program: string, option: string): boolean {
  return /^(ba|z)?sh$/.test(nameOf(program)) && /^-[a-z]*c$/.test(option);
}

function problemsOf(
  graph: Graph,
  file: { path: string; text: string },
  home: string,
  start: Start,
  present: Present,
  past: Past,
): Finding[] {
  const { command, cwd } = start;
  const rewritesOf = (spots: Place[], renaming: Renaming): Rewrite[] =>
    spots.flatMap((spot) => {
      const to = inSettings(file.text, spot, renaming, readersOf(start));
      return rewritesAt(file, spot, renaming.from, to);
    });
  const folder = joinPath(home, cwd.replace(HOME, '.'));
  const top = (): string =>
    joinPath(
      relativePath(folder, '.') || '.',
      tryGit(graph.workspace.root, 'rev-parse', '--show-cdup') ?? '',
    );
  const placed = (text: string): string =>
    text
      .replace(HOME, (way) => quotesOf(way, relativePath(folder, home) || '.'))
      .replace(TOP, (way) => quotesOf(way, top()));
  // A hook that looks before it runs something expects it to be missing at times.
  if (
    leavesWorkspace(folder) ||
    /[$~]/.test(folder) ||
    /\[ -[efx] |\btest -[efx] |command -v |\bwhich /.test(String(command))
  )
    return [];
  const commands = (
    typeof command === 'string'
      ? shellCommands(placed(command), folder)
      : [{ cwd: folder, words: command.map(placed) }]
  ).flatMap((outer) => {
    const [shell = '', option = '', line] = outer.words;
    return isShellCall(shell, option) && line !== undefined
      ? shellCommands(line, outer.cwd)
      : outer;
  });

  return commands.flatMap(({ cwd: place, words }): Finding[] => {
    const finding = (
      subject: string,
      rest: Pick<Finding, 'rule' | 'message' | 'fix'> & Partial<Finding>,
    ): Finding => ({
      severity: 'error',
      file: file.path,
      line: lineAt(file.text, Math.max(0, file.text.indexOf(subject))),
      subject,
      ...rest,
    });
    // After a `cd` to a variable, the folder is not known.
    if (/[\0~]|^\//.test(place)) return [];
    const [program = ''] = words;
    const request = requestOf(words);
    const missing = request ? missingNames(graph, request, undefined, place) : [];
    const started = startedFile(words);
    const path = started === undefined ? undefined : joinPath(place, started);
    if (
      started !== undefined &&
      path !== undefined &&
      !leavesWorkspace(path) &&
      !present.mayHave(path) &&
      !path.includes('node_modules/')
    ) {
      const given = started.replace(/^(\.\.?\/)+/, '');
      const removal = past.formerPaths().latest(past.formerPaths().paths.at(path));
      const moved = removal && past.formerPaths().newPath(removal, (other) => present.has(other));
      const base = path.slice(0, -given.length - 1) || '.';
      const rewrites =
        moved === undefined
          ? []
          : rewritesOf(placesIn(file.text, given), {
              kind: 'path',
              from: given,
              to: relativePath(base, moved),
            });
      return [
        finding(given, {
          rule: 'dead-path',
          message: `It starts ${path}, which does not exist.`,
          fix: removal
            ? adviceOn(removal.commit, moved, rewrites.length > 0)
            : 'Correct or remove the entry.',
          rewrites,
        }),
      ];
    }
    if (isUnknown(graph, program, present))
      return [
        finding(program, {
          rule: 'dead-command',
          severity: 'warning',
          message: `It starts ${program}, which is no dependency, and not on this machine's PATH.`,
          fix: 'Correct the entry, or say how to install that.',
        }),
      ];
    return missing.map(({ subject, message, fix }) => {
      const gone =
        request &&
        goneName(
          graph,
          past,
          definersOf(graph, request, subject, undefined, place),
          subject,
          () => true,
        );
      const newName = gone?.newName;
      // The same word may well stand in the file as something else than a script.
      const spots = placesIn(file.text, subject, `${escapeRegExp(program)}\\b[\\w\\s",@/=-]*`);
      const rewrites =
        newName === undefined
          ? []
          : rewritesOf(spots, { kind: 'script', from: subject, to: newName });
      return finding(subject, {
        rule: 'dead-command',
        message,
        fix: gone ? adviceOn(gone.commit, newName, rewrites.length > 0) : fix,
        rewrites,
      });
    });
  });
}

/** A variable may open a quotation that goes on after it. */
function quotesOf(way: string, path: string): string {
  return way.startsWith('"') === way.endsWith('"') ? path : `"${path}`;
}

/** The program, if it is given by a path, or the script that a runtime is given. */
function startedFile(words: string[]): string | undefined {
  const isRelative = (word: string): boolean => /^[\w.][\w./@ -]*$/.test(word);
  const [program = '', ...rest] = words;
  if (program.includes('/') && !RUNTIME.test(nameOf(program)))
    return isRelative(program) ? program : undefined;
  if (/^(npx|bunx|pnpm|yarn|exec|dlx|-y|--yes|--no-install)$/.test(program))
    return rest[0]?.startsWith('@') ? undefined : startedFile(rest);
  if (
    !RUNTIME.test(nameOf(program)) ||
    rest.some((word) => /^(-[cemp]|--(eval|directory|cwd|project))$/.test(word))
  )
    return undefined;
  return rest.find((word) => FILE_ENDING.test(word) && isRelative(word));
}

function isUnknown({ workspace: { root } }: Graph, program: string, present: Present): boolean {
  if (!/^[\w.-]+$/.test(program) || USUAL.test(program) || RUNTIME.test(program)) return false;
  const folders = [join(root, 'node_modules/.bin'), ...(process.env.PATH ?? '').split(delimiter)];
  return (
    ![...present.packages].some((name) => name.includes(program)) &&
    !folders.some((folder) =>
      ['', '.exe', '.cmd'].some((ending) => existsSync(join(folder, program + ending))),
    )
  );
}

/** @param after a pattern for what stands before it on its line. */
function placesIn(text: string, path: string, after = ''): Place[] {
  const pattern = new RegExp(
    `(?<=${after})(?<![\\w.:-])(?<![a-z]/)${escapeRegExp(path)}(?![\\w.:/-])`,
    'g',
  );
  return text
    .split('\n')
    .flatMap((line, index) =>
      [...line.matchAll(pattern)].map((match) => ({ line: index + 1, column: match.index })),
    );
}
