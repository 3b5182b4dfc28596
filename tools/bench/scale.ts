/** How time and memory grow with ten times the files and ten times the projects. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CTX, ctx } from '../product';
import { generateWorkspace } from './generate';
import { measure } from './measure';

const [small, large] = [120, 1200].flatMap((projects) => {
  const root = mkdtempSync(join(tmpdir(), 'ctx-scale-'));
  generateWorkspace(root, { projects, filesPerProject: 50 });
  const name = `${projects * 50} files in ${projects} projects`;
  const results = measure(
    root,
    [{ name, command: [process.execPath, CTX, 'index'], prepare: () => ctx(root, 'clean') }],
    projects > 120 ? 1 : 3,
  );
  rmSync(root, { recursive: true });
  for (const { seconds, peakMb } of results)
    console.log(`${name}: ${seconds.toFixed(1)} s, ${peakMb.toFixed(0)} MB`);
  return results;
});
if (small && large) {
  console.log(
    `${(large.seconds / small.seconds).toFixed(1)} times the time, ${(large.peakMb / small.peakMb).toFixed(1)} times the memory`,
  );
}
