import { entriesOf, fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  "const migrationFolder = path.join(__dirname, 'steps'); provide({ migrationFolder });",
  "provide({ migrationFolder: fileURLToPath(new URL('./steps', import.meta.url)) });",
  "const here = dirname(fileURLToPath(import.meta.url)); provide({ migrationsDir: join(here, 'steps') });",
  'export default { migrations: [`${__dirname}/steps/*{.ts,.js}`] };',
  "export default { migrations: ['dist/db/steps/*.js'] };",
  "export default { migrations: { directory: './src/db/steps' } };",
  "export default { migrations: { glob: ['steps/*.ts', { cwd: __dirname }] } };",
])('migrations are entry points, used by the file that names them: %s', async (text) => {
  const graph = await graphOf({
    'src/db/run.ts': text,
    'src/db/steps/1.ts': 'export const up = () => {};',
    'src/db/steps/helpers/sql.ts': 'export const sql = 1;',
  });
  expect(fileOf(graph, 'src/db/steps/1.ts')).toMatchObject({
    entry: { kind: 'migration' },
    users: ['src/db/run.ts'],
  });
  expect(fileOf(graph, 'src/db/steps/helpers/sql.ts').entry).toBeUndefined();
});

test('a label or a computed path names no folder', async () => {
  expect(
    await entriesOf('a', 'migrations/1.ts', {
      'menu.ts': "export default [{ migrations: 'migrations' }, { migrationFolder: given }];",
    }),
  ).toEqual([]);
});

test("a tool's usual folder holds only where its config states none", async () => {
  expect(
    await entriesOf('knex', 'migrations/1.js steps/1.js seeds/1.js', {
      'knexfile.js': "module.exports = { migrations: { directory: 'steps' } };",
    }),
  ).toEqual(['seeds/1.js: seed', 'steps/1.js: migration']);
  expect(
    await entriesOf('sequelize-cli', 'db/steps/1.js migrations/1.js seeders/1.js', {
      '.sequelizerc':
        "module.exports = { 'migrations-path': resolve('db', 'steps'), config: 'a' };",
    }),
  ).toEqual(['db/steps/1.js: migration', 'seeders/1.js: seed']);
});
