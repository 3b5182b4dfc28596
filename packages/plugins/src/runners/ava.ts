import {
  commonRoot,
  globsFrom,
  isPlain,
  located,
  startedBy,
  treesFrom,
  type Arguments,
  type ConfigReader,
  type Convention,
  type Matcher,
  type Settings,
  type SuitePart,
} from '@ctxgraph/model';
import { folderOf, isInside, nameOf, pathArgument, pathWithin } from '@ctxgraph/workspace';
import { readOutcomeLines } from './reports';

const CONFIGS = ['ava.config.js', 'ava.config.cjs', 'ava.config.mjs'];
const FILES = [
  'test.+([a-z])',
  '{src,source}/test.+([a-z])',
  '**/__tests__/**/*',
  '**/*.{spec,test}.+([a-z])',
  '**/test-*',
  '**/test?(s)/**/*',
];
const HELPERS = [
  '!**/__tests__/**/__{helper,fixture}?(s)__/**/*',
  '!**/test?(s)/**/{helper,fixture}?(s)/**/*',
];

/**
 * AVA writes no report to a file, and its TAP names no paths. So this is loaded into each worker,
 * a thread or a process, and notes the results that the worker sends to AVA.
 */
const HOOK = `const { appendFileSync } = require('fs');
const { parentPort, workerData } = require('worker_threads');
const STATUS = { 'test-passed': 'passed', 'test-failed': 'failed', 'hook-failed': 'failed', 'uncaught-exception': 'failed' };
let path = workerData?.options?.file;
const [channel, method] = parentPort ? [parentPort, 'postMessage'] : [process, 'send'];
const send = channel[method];
if (send) channel[method] = function (message, ...rest) {
  const event = message?.ava;
  // A listener keeps a process alive, so only AVA's own workers get one.
  if (event?.type === 'ready-for-options') process.once('message', (answer) => { path = answer.ava?.options?.file; });
  const status = event?.type === 'selected-test' && (event.skip || event.todo) ? 'skipped' : STATUS[event?.type];
  if (status && path) appendFileSync(__dirname + '/ava.report', JSON.stringify({ path, status }) + '\\n');
  return send.call(this, message, ...rest);
};`;

export const ava: Convention = {
  name: 'AVA',
  runner: {
    start: ['ava'],
    startsWith: (words) =>
      /^(debug|reset-cache)$/.test(String(words[1])) ? 0 : startedBy(/^ava$/)(words),
    manifestKey: 'ava',
    imports: ['ava'],
    ownsImporters: true,
    configs: /^ava([.-][\w.-]+)?\.config\.[cm]?js$/,
    argumentsFor: (config) => [
      CONFIGS.includes(nameOf(config)) ? [] : ['--config', nameOf(config)],
    ],
    options: {
      switches:
        /^(fail-fast|serial|tap|verbose|color|watch|update-snapshots|worker-threads|no-.*)$/,
      valued: /^(config|concurrency|match|node-arguments|timeout)$/,
      unfit: /^(watch|match|update-snapshots)$/,
      short: {
        c: 'concurrency',
        m: 'match',
        s: 'serial',
        t: 'tap',
        T: 'timeout',
        u: 'update-snapshots',
        v: 'verbose',
        w: 'watch',
      },
    },
    read,
    select: (paths) => paths.map(pathArgument),
    selectsFolders: true,
    report: {
      ask: (folder, args = []) => ({
        // Only the last of these options counts, so ours repeats what the script's holds.
        args: [
          `--node-arguments=${nodeArgumentsIn(args)} --require "${folder.replaceAll('\\', '/')}/hook.cjs"`,
        ],
        files: { 'hook.cjs': HOOK },
      }),
      read: readOutcomeLines,
    },
  },
};

function nodeArgumentsIn(args: string[]): string {
  const words = args.flatMap((arg) => arg.split(/(?<=^--node-arguments)=/));
  const index = words.lastIndexOf('--node-arguments');
  return index < 0 ? '' : (words[index + 1] ?? '');
}

function read(args: Arguments, cwd: string, reader: ConfigReader): SuitePart[] {
  // Patterns count from the package, wherever the config stands.
  const manifest = reader.findUp(cwd, ['package.json']);
  const root = manifest === undefined ? cwd : folderOf(manifest);
  const [config = reader.findUp(root, CONFIGS)] = reader.locate(args.values('config'), cwd);
  const settings = reader.settings(config ?? manifest, config === undefined ? 'ava' : undefined);

  const given = settings.strings('files') ?? [];
  const patterns = given.every(isNegation) ? [...FILES, ...HELPERS, ...given] : given;
  const compiled = settings
    .in('typescript')
    .entries('rewritePaths')
    .map(([, output]) => `!${String(output)}**`);
  const verdictOn = lastMatch(root, [...patterns, ...compiled]);
  const extensions = extensionsOf(settings, cwd, reader);
  const isHelper: Matcher = (path) => nameOf(path).startsWith('_');
  const isFound: Matcher = (path) =>
    verdictOn(path) === true &&
    extensions.some((extension) => path.endsWith(`.${extension}`)) &&
    !(isInside(root, path) && /(^|\/)\./.test(pathWithin(root, path)));

  // A file that the command line names runs even if no pattern matches it.
  const filters = args.positionals.map((filter) => filter.replace(/:[\d,-]+$/, ''));
  const named = filters.map((filter) => located(cwd, filter));
  const isWanted = filters.length === 0 ? (): boolean => true : treesFrom(cwd, filters);
  return [
    {
      root: commonRoot(root, [...patterns.filter((glob) => !isNegation(glob)), '*']),
      takes: (path) =>
        !isHelper(path) && (named.includes(path) || (isFound(path) && isWanted(path))),
      excludes: (path) => isHelper(path) || verdictOn(path) === false,
      setup: reader.locate(
        [...(settings.strings('require') ?? []), ...preloaded(settings, args)],
        root,
      ),
    },
  ];
}

function isNegation(glob: string): boolean {
  return glob.startsWith('!');
}

/** Whether the last pattern that matches a path takes it or leaves it out. `undefined` if none matches. */
function lastMatch(root: string, patterns: string[]): (path: string) => boolean | undefined {
  const rules = patterns.map((glob) =>
    isNegation(glob)
      ? { takes: false, matches: treesFrom(root, [glob.slice(1)]) }
      : { takes: true, matches: globsFrom(root, [glob]) },
  );
  return (path) => rules.findLast(({ matches }) => matches(path))?.takes;
}

function extensionsOf(settings: Settings, cwd: string, reader: ConfigReader): string[] {
  // Before AVA 8 they may be the keys of an object, and `cjs` is among the usual ones.
  const own = settings
    .list('extensions')
    ?.flatMap((item) => (isPlain(item) ? Object.keys(item) : String(item))) ?? [
    'js',
    'mjs',
    ...(reader.isAtLeast('ava', 8, cwd) ? [] : ['cjs']),
  ];
  const typescript = settings.in('typescript');
  return isPlain(typescript.value)
    ? [...own, ...(typescript.strings('extensions') ?? ['ts', 'cts', 'mts'])]
    : own;
}

/** The modules that Node is told to load in each worker. */
function preloaded(settings: Settings, args: Arguments): string[] {
  const words = [
    ...(settings.strings('nodeArguments') ?? []),
    ...(args.values('node-arguments') ?? []),
  ];
  return [
    ...words
      .join(' ')
      .matchAll(/(?:^| )(?:-r|--require|--import|--(?:experimental-)?loader)[ =](\S+)/g),
  ].map(([, path]) => String(path));
}
