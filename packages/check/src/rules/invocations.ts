/** What a command line asks of a package manager, Nx or Turborepo. */

export interface Request {
  tool: 'script' | 'nx' | 'turbo';
  /** Scripts, targets or tasks. */
  names: string[];
  /** Projects, by name, glob or folder. */
  filters: string[];
  /** Whether a name could also be a binary or one of the tool's own commands. */
  isImplicit: boolean;
  /** Whether it runs in every package. */
  isRecursive?: boolean;
  /** A folder given by an option. */
  folder?: string | undefined;
}

const FILTER_OPTIONS = /^(--filter|-F|--workspace|--projects?|-p)$/;
const TARGET_OPTIONS = /^(--targets?|-t)$/;
const FOLDER_OPTIONS = /^(--dir|-C|--prefix|--cwd)$/;
const NX_COMMANDS =
  /^(add|affected.*|completion|configure-ai-agents|connect.*|daemon|download-cloud-client|exec|fix-ci|format.*|g|generate|graph|dep-graph|help|import|init|list|login|logout|mcp|migrate|new|print-affected|record|register|release|repair|report|reset|show|start-ci-run|sync.*|view-logs|watch|.*conformance.*)$/;
const TURBO_COMMANDS =
  /^(bin|boundaries|completion|config|daemon|devtools|docs|exec|g|gen|generate|get-mfe-port|help|hook|info|link|login|logout|ls|prune|query|scan|setup|telemetry|unlink)$/;

export function requestOf(words: string[]): Request | undefined {
  const [program = '', ...rest] = words;
  if (/^\w+=/.test(program) || /^(npx|bunx|time|do|then|\$)$/.test(program))
    return requestOf(rest.slice(rest.findIndex((word) => !word.startsWith('-'))));
  if (!/^(npm|pnpm|yarn|bun|nx|turbo)$/.test(program)) return undefined;
  const isRunner = program === 'nx' || program === 'turbo';
  const [first = '', second = ''] = rest;
  if (!isRunner && /^(nx|turbo)$/.test(first)) return requestOf(rest);
  if (!isRunner && first === 'exec' && /^(nx|turbo)$/.test(second)) return requestOf(rest.slice(1));

  const { positionals, filters, targets, folder } = split(rest, program);
  const [command = '', argument, ...more] = positionals;
  if (program === 'turbo') {
    if (TURBO_COMMANDS.test(command)) return undefined;
    const names = command === 'run' || command === 'watch' ? positionals.slice(1) : positionals;
    return { tool: 'turbo', names, filters, isImplicit: command !== 'run' };
  }
  if (program === 'nx') {
    if (command === 'run-many' || command === 'affected')
      return { tool: 'nx', names: targets, filters, isImplicit: false };
    if (argument === undefined || NX_COMMANDS.test(command)) return undefined;
    const [project = '', ...target] = command === 'run' ? argument.split(':') : [argument, command];
    return target.length > 0
      ? { tool: 'nx', names: [target.join(':')], filters: [project], isImplicit: false }
      : undefined;
  }

  const inWorkspace = program === 'yarn' && command === 'workspace' && argument !== undefined;
  const [verb = '', name] = inWorkspace ? more : positionals;
  const isRun = verb === 'run' || verb === 'run-script';
  // `npm test` runs a script, `bun test` does not, and `pnpm test` does unless a binary has that name.
  const isShort =
    program === 'npm' ? verb === 'test' : program !== 'bun' || !/^(test|build)$/.test(verb);
  const script = isRun ? name : isShort ? verb : undefined;
  return {
    tool: 'script',
    names: script && !isBuiltIn(program, script) && !rest.includes('--if-present') ? [script] : [],
    filters: inWorkspace ? [argument] : filters,
    isImplicit: !isRun || program === 'yarn' || program === 'bun',
    isRecursive: rest.some((word) => /^(-r|--recursive|-ws|--workspaces)$/.test(word)),
    folder,
  };
}

/** Scripts that run although no manifest has them. */
function isBuiltIn(program: string, script: string): boolean {
  return ['npm env', 'npm restart', 'yarn env'].includes(`${program} ${script}`);
}

function split(
  words: string[],
  program: string,
): { positionals: string[]; filters: string[]; targets: string[]; folder: string | undefined } {
  const result = {
    positionals: [] as string[],
    filters: [] as string[],
    targets: [] as string[],
    folder: undefined as string | undefined,
  };
  const takesScript = program === 'pnpm' || program === 'yarn' || program === 'bun';
  for (let index = 0; index < words.length && words[index] !== '--'; index++) {
    const word = words[index] ?? '';
    const [option = '', inline] = word.split(/=(.*)/);
    const value = (): string => inline ?? words[++index] ?? '';
    if (!word.startsWith('-')) {
      result.positionals.push(word);
      // What follows the script's name is the script's own.
      if (
        takesScript &&
        !/^(run|workspace)$/.test(word) &&
        result.positionals.at(-2) !== 'workspace'
      )
        break;
    } else if (
      (FILTER_OPTIONS.test(option) && (option !== '-p' || program === 'nx')) ||
      (option === '-w' && program === 'npm')
    ) {
      result.filters.push(...(program === 'nx' ? value().split(',') : [value()]));
    } else if (TARGET_OPTIONS.test(option) && program === 'nx') {
      result.targets.push(...value().split(','));
      while (inline === undefined && /^\w/.test(words[index + 1] ?? ''))
        result.targets.push(words[++index] ?? '');
    } else if (FOLDER_OPTIONS.test(option)) result.folder = value();
    // We cannot know which other options take a value, so a word after one is not trusted.
    else if (inline === undefined && !takesScript && /^[^-]/.test(words[index + 1] ?? '-')) index++;
  }
  return result;
}
