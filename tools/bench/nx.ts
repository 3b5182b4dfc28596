/** What the Nx target and the plugin cost, on 200 generated projects with the packed tarball. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { at } from '@ctxgraph/workspace';
import { generateWorkspace } from './generate';
import { measure, type Contender } from './measure';

const PROJECTS = 200;
Object.assign(process.env, { NX_DAEMON: 'false', NX_NO_CLOUD: 'true' });

const root = mkdtempSync(join(tmpdir(), 'ctx-bench-'));
const sh = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trim();
const [nx = '', ctx = ''] = ['nx', 'ctx'].map((name) => join(root, 'node_modules/.bin', name));

generateWorkspace(root, { projects: PROJECTS, filesPerProject: 10 });
for (let project = 0; project < PROJECTS; project++) {
  writeFileSync(
    join(root, `packages/p${project}/project.json`),
    '{ "targets": { "noop": { "executor": "nx:noop" } } }',
  );
}
const withoutPlugin = '{ "analytics": false }';
writeFileSync(join(root, 'nx.json'), withoutPlugin);
sh('git', 'init', '--quiet');
const tarball = sh(
  'npm',
  'pack',
  '--silent',
  '--ignore-scripts',
  join(import.meta.dirname, '../..'),
);
sh('npm', 'install', '--save-dev', 'nx@24', `ctx@file:${tarball}`);
sh(nx, 'g', 'ctx:init');
const withPlugin = readFileSync(join(root, 'nx.json'), 'utf8');

const cold = (): void => {
  sh(ctx, 'clean');
  rmSync(join(root, '.nx'), { recursive: true, force: true });
};
const runs = measure(
  root,
  [
    { name: 'nx run-many -t noop, cold', command: [nx, 'run-many', '-t', 'noop'], prepare: cold },
    { name: 'ctx index, cold', command: [ctx, 'index'], prepare: cold },
    {
      name: 'nx run-many -t agents-md, cold',
      command: [nx, 'run-many', '-t', 'agents-md'],
      prepare: cold,
    },
    { name: 'nx run-many -t agents-md, again', command: [nx, 'run-many', '-t', 'agents-md'] },
  ],
  3,
);
const show = (name: string, nxJson: string): Contender => ({
  name,
  command: [nx, 'show', 'projects'],
  prepare: () => {
    writeFileSync(join(root, 'nx.json'), nxJson);
    sh(nx, 'show', 'projects');
  },
});
const loading = measure(
  root,
  [show('nx show projects', withoutPlugin), show('the same with ours', withPlugin)],
  7,
);
const loadScript =
  "const t = performance.now(); require('ctx/plugin'); console.log(Math.round(performance.now() - t))";
const loadMs = sh(process.execPath, '--eval', loadScript);
rmSync(root, { recursive: true });

for (const { name, seconds } of [...runs, ...loading])
  console.log(`${name.padEnd(44)}${seconds.toFixed(2)} s`);
const ratio = at(runs, 2).seconds / (at(runs, 0).seconds + at(runs, 1).seconds);
console.log(`The cold target takes ${ratio.toFixed(2)} times the no-op and ctx index together.`);
console.log(`Loading the plugin's code takes ${loadMs} ms.`);
