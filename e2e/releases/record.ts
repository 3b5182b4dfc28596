/**
 * Records what is in `dist/` as a release, in a folder beside this file:
 *
 *     npm run build && npx tsx e2e/releases/record.ts <name>
 *
 * First add what is new in the release to `seed.ts`, `scenarios.ts` and `team.ts`.
 */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { read, REPOSITORY, scratchFolder, snapshot, succeed, write } from '@ctxgraph/testing';
import { pack } from '../installs';
import { ALL_AGENTS } from './agents';
import { play } from './play';
import { releaseNames, writeRelease, type Files, type Release, type Runner } from './release';
import { SCENARIOS } from './scenarios';
import { LATER_NOTES, seed, SENTENCES } from './seed';
import { AREAS, readArea } from './surface';
import { recordTeam } from './team';
import { GIT_HOOK, openWorkspace, output } from './workspace';

/** Sets the seed up as a user would, and returns every file as the release left it. */
function adopt(root: string, runner: Runner, tarball: string): Files {
  openWorkspace(root, runner, seed(runner), tarball);
  if (runner === 'nx') output(root, 'nx', 'g', 'ctx:index');
  output(root, 'ctx', 'init', '--agents', ALL_AGENTS, '--git-hook');
  output(root, 'ctx', 'index');
  for (const [path, note] of Object.entries(LATER_NOTES)) {
    write(root, { [path]: read(root, path) + note });
  }
  output(root, 'ctx', 'check', '--write-baseline');
  return { ...snapshot(root), [GIT_HOOK]: read(root, GIT_HOOK) };
}

async function record(scratch: string): Promise<Required<Release>> {
  const tarball = pack(scratch);
  const nx = adopt(join(scratch, 'nx-seed'), 'nx', tarball);
  const turbo = adopt(join(scratch, 'turbo-seed'), 'turbo', tarball);
  const roots = {
    nx: openWorkspace(join(scratch, 'nx'), 'nx', nx, tarball),
    turbo: openWorkspace(join(scratch, 'turbo'), 'turbo', turbo, tarball),
  };

  const scenarios = SCENARIOS.map((scenario) => {
    const { status, stderr, fields } = play(roots.turbo, scenario);
    if (status !== scenario.status) {
      throw new Error(
        `"${scenario.name}" exited with ${status}, not ${scenario.status}:\n${stderr}`,
      );
    }
    return { ...scenario, fields };
  });
  const surface: Release['surface'] = {};
  for (const area of Object.keys(AREAS)) surface[area] = await readArea(area, roots);
  return {
    nx,
    turbo,
    sentences: SENTENCES,
    scenarios,
    surface,
    team: recordTeam(join(scratch, 'team')),
  };
}

const [name] = process.argv.slice(2);
if (name === undefined || !/^\w[\w.-]*$/.test(name) || name === 'surface') {
  console.error('Usage: npx tsx e2e/releases/record.ts <version or commit>');
  process.exit(2);
}
if (releaseNames().includes(name)) {
  console.error(`${name} is recorded already, and a release never changes. Choose another name.`);
  process.exit(2);
}

const scratch = scratchFolder();
try {
  writeRelease(name, await record(scratch));
  succeed(REPOSITORY, ['node_modules/.bin/prettier', '--write', join(import.meta.dirname, name)]);
  console.log(`Recorded e2e/releases/${name}. Commit it.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
