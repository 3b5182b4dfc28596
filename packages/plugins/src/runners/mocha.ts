import {
  commonRoot,
  globsFrom,
  located,
  startedBy,
  type Arguments,
  type ConfigReader,
  type Convention,
  type SuitePart,
} from '@ctxgraph/model';
import { firstOf, folderOf, pathArgument } from '@ctxgraph/workspace';
import { readOutcomeLines } from './reports';
import { requiring } from './requiring';

const CONFIGS = ['cjs', 'js', 'mjs', 'yaml', 'yml', 'jsonc', 'json'].map(
  (ending) => `.mocharc.${ending}`,
);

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
        /^(recursive|exit|bail|parallel|watch|colors?|no-.*|check-leaks|full-trace|invert|forbid-.*|sort|inspect.*|paths|allow-uncaught|async-only|delay|diff|inline-diffs|dry-run|fail-.*|pass-on-.*|posix-exit-codes)$/,
      valued:
        /^(config|file|require|import|spec|ignore|exclude|extension|reporter.*|grep|fgrep|project|package|watch-.*|loader|node-option)$/,
      unfit: /^(watch.*|grep|fgrep|invert|spec|inspect.*|dry-run|list-.*)$/,
      short: {
        r: 'require',
        n: 'node-option',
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
    recording: { ask: requiring },
  },
};

function read(args: Arguments, folder: string, reader: ConfigReader): SuitePart[] {
  const [config = configFor(folder, reader)] = reader.locate(args.values('config'), folder);
  const [manifest = reader.findUp(folder, ['package.json'])] = reader.locate(
    args.values('package'),
    folder,
  );
  const own = reader.settings(args.values('no-config') ? undefined : config);
  const sources = [
    own,
    ...reader
      .locate(own.strings('extends'), folderOf(config ?? folder))
      // Mocha 12 ignores this key.
      .filter(() => !reader.isAtLeast('mocha', 12, folder))
      .map((path) => reader.settings(path)),
    reader.settings(args.values('no-package') ? undefined : manifest, 'mocha'),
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
      setup: reader.locate(
        [
          ...all('require', 'import', 'loader', 'file').flatMap((list) => list.split(',')),
          ...all('node-option').map(
            (option) => /^(?:require|import|(?:experimental-)?loader)=(.+)/.exec(option)?.[1],
          ),
        ],
        folder,
      ),
    },
  ];
}

/** Mocha 12 looks for each name all the way up before it tries the next. Earlier ones take the nearest. */
function configFor(folder: string, reader: ConfigReader): string | undefined {
  const nearest = reader.findUp(folder, CONFIGS);
  const byName = firstOf(CONFIGS, (name) => reader.findUp(folder, [name]));
  return byName !== nearest && reader.isAtLeast('mocha', 12, folder) ? byName : nearest;
}
