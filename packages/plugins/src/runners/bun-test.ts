import { globsFrom, located, startedBy, treesFrom, type Convention } from '@ctxgraph/model';
import { joinPath, pathWithin } from '@ctxgraph/workspace';
import { readJunit } from './reports';

const TEST_NAMES = ['**/*[._]{test,spec}.?(c|m)[jt]s?(x)'];

export const bunTest: Convention = {
  name: 'bun test',
  runner: {
    start: ['bun', 'test'],
    isInstalled: false,
    startsWith: startedBy(/^bun$/, 'test'),
    imports: ['bun:test'],
    options: {
      switches: /^(coverage|watch|only|todo|update-snapshots|concurrent|randomize|bail|exit)$/,
      valued: /^(preload|env-file|cwd|config|reporter.*|coverage-.*|test-name-pattern)$/,
      unfit: /^(watch|only|update-snapshots|test-name-pattern|reporter.*|changed|shard)$/,
      short: { t: 'test-name-pattern', u: 'update-snapshots', r: 'preload' },
    },
    read({ values, positionals }, folder, reader) {
      const settings = reader.settings(reader.locate(['./bunfig.toml'], folder)[0], 'test');
      const root = located(folder, settings.string('root') ?? '.');
      const matches = globsFrom(root, TEST_NAMES);
      const excludes = treesFrom(folder, settings.strings('pathIgnorePatterns') ?? []);
      const filters = positionals.map((filter) => joinPath(filter));
      const isWanted = (path: string): boolean =>
        filters.length === 0 ||
        globsFrom(folder, filters)(path) ||
        filters.some((filter) => pathWithin(folder, path).includes(filter));
      return [
        {
          root,
          takes: (path) => matches(path) && !excludes(path) && isWanted(path),
          excludes,
          setup: reader.locate(
            [...(settings.strings('preload') ?? []), ...(values('preload') ?? [])],
            folder,
          ),
        },
      ];
    },
    // Without `./` it is a filter and no path.
    select: (paths) => paths.map((path) => `./${path}`),
    selectsFolders: true,
    report: {
      ask: (folder) => ({ args: ['--reporter=junit', `--reporter-outfile=${folder}/bun.report`] }),
      read: readJunit,
    },
  },
};
