import {
  commonRoot,
  escapeGlob,
  globsFrom,
  located,
  memberOf,
  namedBy,
  scriptNames,
  Settings,
  startedBy,
  type Arguments,
  type ConfigReader,
  type Convention,
  type SuitePart,
} from '@ctxgraph/model';
import {
  asString,
  asStrings,
  folderOf,
  joinPath,
  nameOf,
  type JsonObject,
} from '@ctxgraph/workspace';
import { readJunit } from './reports';

const CONFIGS = scriptNames('cypress.config');

function nxPreset(_: unknown, options: unknown): JsonObject {
  const folder = asString(memberOf(options, 'cypressDir')) ?? 'src';
  return {
    specPattern: `${folder}/**/*.cy.{js,jsx,ts,tsx}`,
    supportFile: `${folder}/support/e2e.{js,ts}`,
    webServerCommands: memberOf(options, 'webServerCommands'),
  };
}

export const cypress: Convention = {
  name: 'Cypress',
  standIns: { '@nx/cypress/plugins/cypress-preset': { nxE2EPreset: nxPreset } },
  nxPlugin: {
    plugin: '@nx/cypress/plugin',
    file: /^cypress\.config\.[cm]?[jt]s$/,
    holds: /\be2e\s*:/,
    name: namedBy('targetName', 'e2e'),
    command: 'cypress run',
  },
  runner: {
    start: ['cypress', 'run'],
    startsWith: startedBy(/^cypress$/, 'run'),
    interactive: /\bcypress open\b/,
    imports: [],
    configs: /^cypress([.-][\w.-]+)?\.config\.[cm]?[jt]s$/,
    argumentsFor: (config) =>
      ['--e2e', '--component'].map((type) => [
        type,
        ...(CONFIGS.includes(nameOf(config)) ? [] : ['--config-file', nameOf(config)]),
      ]),
    options: {
      switches: /^(e2e|component|headless|headed|record|parallel|quiet|no-.*)$/,
      valued: /^(config|config-file|project|spec|env|browser|reporter.*)$/,
      unfit: /^(spec|record|parallel|group|key|no-exit|reporter.*)$/,
      short: { C: 'config-file', P: 'project', s: 'spec', c: 'config' },
    },
    executors: {
      '@nx/cypress:cypress': (options, root) => {
        const config = asString(options.cypressConfig) ?? joinPath(root, 'cypress.config.ts');
        return [
          '--project',
          folderOf(config),
          '--config-file',
          nameOf(config),
          ...(options.testingType === 'component' ? ['--component'] : []),
        ];
      },
    },
    isForBrowsers: true,
    read,
    select,
    selectInExecutor: select,
    report: {
      ask: (folder) => ({
        args: [
          '--reporter=junit',
          `--reporter-options=mochaFile=${folder}/[hash].report,toConsole=true`,
        ],
      }),
      read: readJunit,
    },
  },
};

function select(paths: string[]): string[] {
  return [`--spec=${paths.map((path) => escapeGlob(path).replaceAll(',', '?')).join()}`];
}

function read(args: Arguments, cwd: string, reader: ConfigReader): SuitePart[] {
  const root = located(cwd, args.values('project')?.[0] ?? '.');
  const [config] = reader.locate(args.values('config-file') ?? CONFIGS, root);
  const type = args.values('component') ? 'component' : 'e2e';
  const whole = reader.settings(config);
  if (config !== undefined && memberOf(whole.value, type) === undefined) return [];
  const settings = whole.in(type);
  const globs = settings.strings('specPattern') ?? [
    `${type === 'e2e' ? 'cypress/e2e/' : ''}**/*.cy.{js,jsx,ts,tsx}`,
  ];
  const matches = globsFrom(root, globs);
  const given = args.values('spec')?.flatMap((list) => list.split(','));
  const isWanted = given ? globsFrom(cwd, given) : (): boolean => true;
  const excludes = globsFrom(root, [
    ...(settings.strings('excludeSpecPattern') ?? []).map((glob) =>
      glob.includes('/') ? glob : `**/${glob}`,
    ),
    ...(type === 'component' ? (whole.in('e2e').strings('specPattern') ?? ['cypress/e2e/**']) : []),
  ]);
  const isSupport = globsFrom(
    root,
    settings.strings('supportFile') ?? [`cypress/support/${type}.{js,jsx,ts,tsx}`],
  );
  const signs = new Settings(settings.value);
  const commands = asStrings(signs.entries('webServerCommands').map(([, command]) => command));
  return [
    {
      root: commonRoot(root, globs),
      takes: (path) => matches(path) && !excludes(path) && isWanted(path),
      excludes,
      setup: reader.files.below(root).filter(isSupport),
      ...(type === 'e2e' && {
        server: {
          commands: commands.map((command) => ({ command, cwd: root })),
          urls: signs.strings('baseUrl') ?? [],
        },
      }),
    },
  ];
}
