/** Tools that run every file in a folder of migrations or seeds. */

import type { Convention, Findings, SiteReader } from '@ctxgraph/model';
import { joinPath } from '@ctxgraph/workspace';
import { entrances, SCRIPT } from '../shared/routes';

export const migrators: Convention = {
  name: 'Migrators',
  folderKeys: {
    // Kysely and kysely-ctl
    migrationFolder: 'migration',
    seedFolder: 'seed',
    // TypeORM and its extensions
    migrations: 'migration',
    seeds: 'seed',
    // Knex
    'migrations.directory': 'migration',
    'seeds.directory': 'seed',
    // Umzug and MikroORM
    'migrations.glob': 'migration',
    'migrations.path': 'migration',
    'migrations.pathTs': 'migration',
    'seeder.path': 'seed',
    'seeder.pathTs': 'seed',
    // migrate-mongo, node-migrate and Payload
    migrationsDir: 'migration',
    migrationsDirectory: 'migration',
    migrationDir: 'migration',
  },
};

export const knex: Convention = {
  name: 'Knex',
  configs: /^knexfile\.[cm]?[jt]s$/,
  read(site) {
    const text = site.configs.map((config) => site.files.read(config)).join('\n');
    // A folder that the config states is read with its code.
    const unless = (key: string): string | undefined =>
      new RegExp(`\\b${key}\\b[^}]*\\bdirectory\\b`).test(text) ? undefined : key;
    return inFolders(site, unless('migrations'), unless('seeds'));
  },
};

export const sequelize: Convention = {
  name: 'Sequelize',
  packages: ['sequelize-cli'],
  configs: /^\.sequelizerc$/,
  read(site) {
    const text = site.configs.map((config) => site.files.read(config)).join('\n');
    // The file is JavaScript without an extension, so its paths are taken from the text.
    const folderOf = (name: string): string => {
      const value = new RegExp(`${name}-path['"]\\s*:(.*)`).exec(text)?.[1] ?? `'${name}'`;
      const [own = ''] = value.split(/['"]?[\w-]+['"]?\s*:/);
      return joinPath(...[...own.matchAll(/['"]([^'"]+)['"]/g)].flatMap(([, part]) => part ?? []));
    };
    return inFolders(site, folderOf('migrations'), folderOf('seeders'));
  },
};

export const pgMigrate: Convention = {
  name: 'node-pg-migrate',
  packages: ['node-pg-migrate'],
  read(site) {
    const commands = Object.values(site.targets).map(({ command }) => command);
    const stated = /node-pg-migrate\b.* (?:-m|--migrations-dir)[ =]([\w./-]+)/.exec(
      commands.join('\n'),
    );
    return inFolders(site, stated?.[1] ?? 'migrations', undefined);
  },
};

export const mikroOrm: Convention = {
  name: 'MikroORM',
  packages: ['@mikro-orm/migrations', '@mikro-orm/migrations-mongodb'],
  read: ({ matching }) => ({
    entrances: entrances('migration', matching(`{src/,}migrations/Migration*.${SCRIPT}`)),
  }),
};

export const typeOrm: Convention = {
  name: 'TypeORM',
  configs: /^ormconfig\.json$/,
  read(site) {
    const whole = site.settings();
    const globs = [whole.value]
      .flat()
      .flatMap((each) => whole.of(each).strings('migrations') ?? []);
    const sources = globs.map((glob) =>
      glob.replace(/^(\.\/)?(dist|build)\//, '{src/,}').replace(/\.js$/, '.{js,ts}'),
    );
    return loadedBy(site, site.matching(...sources), []);
  },
};

function inFolders(
  site: SiteReader,
  migrations: string | undefined,
  seeds: string | undefined,
): Findings {
  const scriptsIn = (folder: string | undefined): string[] =>
    folder === undefined || folder === '.' ? [] : site.matching(`${folder}/*.${SCRIPT}`);
  return loadedBy(site, scriptsIn(migrations), scriptsIn(seeds));
}

function loadedBy({ configs }: SiteReader, migrations: string[], seeds: string[]): Findings {
  return {
    entrances: [...entrances('migration', migrations), ...entrances('seed', seeds)],
    loads: configs.map((by) => ({ by, loaded: [...migrations, ...seeds] })),
  };
}
