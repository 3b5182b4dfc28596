/** Node's own test runner. */

import { pathToFileURL } from 'node:url';
import { commonRoot, globsFrom, located, startedBy, type Convention } from '@ctxgraph/model';
import { pathArgument } from '@ctxgraph/workspace';
import { readOutcomeLines } from './reports';
import { requiring } from './requiring';

const ENDINGS = '.?(c|m)[jt]s';
const USUAL = ['**/*[.\\-_]test', '**/test-*', '**/test', '**/test/**/*'].map(
  (stem) => stem + ENDINGS,
);

/** A test is named by the file that declares it, which may be a helper; so the file being run counts too. */
const REPORTER = `import { resolve } from 'node:path';
export default async function* (events) {
  let running;
  for await (const { type, data } of events) {
    if (type === 'test:dequeue' && data.nesting === 0 && resolve(data.name) === data.file) running = data.file;
    if ((type !== 'test:pass' && type !== 'test:fail') || data.details?.type === 'suite') continue;
    const isFile = resolve(data.name) === data.file;
    const status = data.skip || data.todo ? 'skipped' : type === 'test:pass' ? 'passed' : 'failed';
    yield JSON.stringify({ path: isFile ? data.file : (data.entryFile ?? data.file ?? running), status }) + '\\n';
  }
}`;

export const nodeTest: Convention = {
  name: 'node --test',
  runner: {
    start: ['node', '--test'],
    isInstalled: false,
    startsWith: (words) => (words.includes('--test') ? startedBy(/^(node|tsx)$/)(words) : 0),
    imports: ['node:test'],
    options: {
      switches:
        /^(test|test-only|test-force-exit|test-randomize|watch|experimental-(?!loader|config).*|no-.*|enable-.*|expose-.*|trace-.*)$/,
      valued:
        /^(import|require|loader|experimental-loader|env-file.*|conditions|test-.*|tsconfig)$/,
      unfit:
        /^(watch|test-(only|name-pattern|skip-pattern|shard|rerun-failures|reporter.*|update-snapshots))$/,
      short: { r: 'require', C: 'conditions' },
    },
    takesHelpers: true,
    read(args, folder, reader) {
      const globs =
        args.positionals.length === 0
          ? USUAL
          : args.positionals.flatMap((given) =>
              reader.files.hasFolder(located(folder, given))
                ? [...USUAL, ...(/(^|\/)test\/?$/.test(given) ? [`**/*${ENDINGS}`] : [])].map(
                    (glob) => `${given}/${glob}`,
                  )
                : given,
            );
      const loaded = [
        'import',
        'require',
        'loader',
        'experimental-loader',
        'test-global-setup',
      ].flatMap((name) => args.values(name) ?? []);
      return [
        {
          root: commonRoot(folder, globs),
          takes: globsFrom(folder, globs),
          setup: reader.locate(loaded, folder),
        },
      ];
    },
    // From Node 21 a path is a glob, and before that an escape is none. Run by itself, a file is safe in both.
    select: (paths) =>
      paths.some((path) => /[[\]{}()*?!]/.test(path)) ? undefined : paths.map(pathArgument),
    alone: (words) => words.filter((word) => word !== '--test'),
    report: {
      ask: (folder) => ({
        args: [
          '--test-reporter=spec',
          '--test-reporter-destination=stdout',
          `--test-reporter=${pathToFileURL(folder).href}/reporter.mjs`,
          `--test-reporter-destination=${folder}/node.report`,
        ],
        files: { 'reporter.mjs': REPORTER },
      }),
      read: readOutcomeLines,
    },
    recording: { ask: requiring },
  },
};
