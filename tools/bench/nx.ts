/**
 * What the Nx target and the plugin cost, on 200 generated projects with the packed tarball.
 * To measure another build, pass its tarball.
 */

import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { at } from '@ctxgraph/workspace';
import { generateWorkspace } from './generate';
import { measure, median, TIMED_ENVIRONMENT, type Contender } from './measure';

const PROJECTS = 200;
// The timed environment is a copy, made before this file runs.
for (const env of [process.env, TIMED_ENVIRONMENT])
  Object.assign(env, { NX_DAEMON: 'false', NX_NO_CLOUD: 'true', NX_CACHE_DIRECTORY: '.nx/cache' });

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
const [given] = process.argv.slice(2);
const tarball = given
  ? resolve(given)
  : sh('npm', 'pack', '--silent', '--ignore-scripts', join(import.meta.dirname, '../..'));
sh(
  'npm',
  'install',
  '--save-dev',
  '--prefer-offline',
  '--no-audit',
  'nx@24',
  `ctx@file:${tarball}`,
);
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

sh('git', 'add', '--all');
sh('git', '-c', 'user.name=bench', '-c', 'user.email=bench@localhost', 'commit', '-qm', 'Set up');

/** Runs a command after a new comment in a project that no other uses. */
function afterLeafEdit(command: string[]): { lines: number; cpuSeconds: number } {
  appendFileSync(join(root, `packages/p${PROJECTS - 1}/src/f0.ts`), '// An edit.\n');
  // The last line of `times` is the user and system time of all that the shell waited for.
  const output = execFileSync('sh', ['-c', '"$@" 2>&1 && times', 'sh', ...command], {
    cwd: root,
    encoding: 'utf8',
    env: { ...TIMED_ENVIRONMENT, NODE_OPTIONS: undefined },
  });
  const lines = output.trimEnd().split('\n');
  const times = [...at(lines, lines.length - 1).matchAll(/(\d+)m([\d.]+)s/g)];
  return {
    lines: lines.length - 2,
    cpuSeconds: times.reduce((sum, [, min, s]) => sum + Number(min) * 60 + Number(s), 0),
  };
}

function leafEditCost(command: string[]): string {
  const samples = Array.from({ length: 3 }, () => afterLeafEdit(command));
  const cpuSeconds = median(samples.map((sample) => sample.cpuSeconds));
  return `${cpuSeconds.toFixed(2)} s of CPU, lines: ${median(samples.map(({ lines }) => lines))}`;
}

function affectedCost(isLegacy: boolean): string {
  const affected = [nx, 'affected', '-t', 'agents-md', '--base=HEAD'];
  const path = join(root, '.nx/cache/run.json');
  rmSync(path, { force: true });
  const cost = leafEditCost(['env', `NX_LEGACY_AFFECTED=${isLegacy}`, ...affected]);
  const record = readFileSync(path, 'utf8');
  return `${cost}, tasks: ${(JSON.parse(record) as { tasks: unknown[] }).tasks.length}`;
}

const leafEdit = {
  'nx affected -t agents-md': affectedCost(false),
  'the same, selecting by project': affectedCost(true),
  'ctx index': leafEditCost([ctx, 'index']),
};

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
  5,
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
console.log('After an edit in one leaf:');
for (const [name, cost] of Object.entries(leafEdit)) console.log(`${name.padEnd(44)}${cost}`);
