import { folderOf, pathArgument } from '@ctxgraph/workspace';
import { located } from '../evaluate/values';
import type { Convention } from './convention';
import { commonRoot, globsFrom } from './matching';
import { readOutcomeLines } from './reports';
import { startedBy, type Arguments, type ConfigReader, type SuitePart } from './runner';

const CONFIGS = ['cjs', 'js', 'yaml', 'yml', 'jsonc', 'json'].map((ending) => `.mocharc.${ending}`);

/** A root hook, since Mocha takes only one reporter and the user has theirs. A run that is cut short writes nothing. */
const HOOK = `exports.mochaHooks = {
  afterAll() {
    this.test.parent.eachTest((test) => {
      const status = test.isPending() ? 'skipped' : test.state === 'passed' ? 'passed' : 'failed';
      require('fs').appendFileSync(__dirname + '/mocha.report', JSON.stringify({ path: test.file, status }) + '\\n');
    });
  },
};`;

export const mocha: Convention = {
  name: 'Mocha',
  runner: {
    start: ['mocha'],
    startsWith: startedBy(/^(_|ts-)?mocha$/),
    manifestKey: 'mocha',
    imports: ['mocha'],
    configs: /^\.mocharc\.\w+$/,
    options: {
      switches:
        /^(recursive|exit|bail|parallel|watch|colors?|no-.*|check-leaks|full-trace|invert|forbid-.*|sort|inspect.*|paths)$/,
      valued:
        /^(config|file|require|import|spec|ignore|exclude|extension|reporter.*|grep|fgrep|project|p|watch-.*|loader|node-option)$/,
      unfit: /^(watch.*|grep|fgrep|invert|spec|inspect.*|dry-run)$/,
      short: {
        r: 'require',
        w: 'watch',
        g: 'grep',
        f: 'fgrep',
        i: 'invert',
        R: 'reporter',
        b: 'bail',
      },
    },
    takesHelpers: true,
    read,
    select: (paths, args) => [
      // An option of Node's that Mocha does not know would take the first path for its value.
      ...(/^--(?!recursive|exit|bail|parallel|no-)[^=]*$/.test(args.at(-1) ?? '')
        ? ['--no-watch']
        : []),
      ...paths.map(pathArgument),
    ],
    report: {
      ask: (folder) => ({ args: [`--require=${folder}/hook.cjs`], files: { 'hook.cjs': HOOK } }),
      read: readOutcomeLines,
    },
  },
};

function read(args: Arguments, folder: string, reader: ConfigReader): SuitePart[] {
  const [config = reader.findUp(folder, CONFIGS)] = reader.locate(args.values('config'), folder);
  const own = reader.settings(args.values('no-config') ? undefined : config);
  const sources = [
    own,
    ...reader
      .locate(own.strings('extends'), folderOf(config ?? folder))
      .map((path) => reader.settings(path)),
    reader.settings(reader.findUp(folder, ['package.json']), 'mocha'),
  ];
  // The command line adds to these lists, and replaces none.
  const all = (...keys: string[]): string[] =>
    keys.flatMap((key) => [
      ...(args.values(key) ?? []),
      ...sources.flatMap((settings) => settings.strings(key) ?? []),
    ]);
  const orElse = (given: string[], usual: string[]): string[] => (given.length > 0 ? given : usual);

  const isRecursive =
    args.values('recursive') !== undefined ||
    sources.some((settings) => settings.list('recursive')?.[0] === true);
  const endings = orElse(
    all('extension').flatMap((list) => list.split(',')),
    ['js', 'cjs', 'mjs'],
  ).map((ending) => ending.replace(/^\./, ''));
  const globs = orElse([...args.positionals, ...all('spec')], ['test']).flatMap((spec) => {
    const stem = reader.files.hasFolder(located(folder, spec))
      ? `${spec}/${isRecursive ? '**/' : ''}*`
      : spec;
    return [...(stem === spec ? [spec] : []), ...endings.map((ending) => `${stem}.${ending}`)];
  });
  const matches = globsFrom(folder, globs);
  const excludes = globsFrom(folder, all('ignore', 'exclude'));
  return [
    {
      root: commonRoot(folder, globs),
      takes: (path) => matches(path) && !excludes(path),
      excludes,
      setup: reader.locate(all('require', 'import', 'file'), folder),
    },
  ];
}
