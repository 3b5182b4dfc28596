/** People edit and commit between the commands that remove or replace things, some of which are killed. */

import { folderWith } from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS, EDITS, STORIES } from './moves';
import { World } from './world';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const ROUNDS = Number(process.env.FUZZ_RUNS ?? 4);

/** A story, told again and again. One move in eight is left out, and one is any other. */
function historyOf(story) {
  const names = Object.values(STORIES).flat();
  const draw = fc.record({
    luck: fc.nat(7),
    other: fc.constantFrom(...names),
    choice: fc.nat(255),
    kill: fc.nat(199),
  });
  return fc
    .sample(fc.noBias(draw), { seed: SEED, numRuns: ROUNDS * story.length })
    .map(({ luck, other, choice, kill }, index) => ({
      name: luck === 0 ? undefined : luck === 1 ? other : story[index % story.length],
      choice,
      killAfter: kill < 60 ? kill : -1,
    }))
    .filter(({ name }) => name);
}

test.each(Object.entries(STORIES))(
  'no line is lost, and exit 2 changes nothing, around %s',
  (_, story) => {
    const world = new World(folderWith({}));
    const played = [];

    const expectNothingLost = () => expect(world.lost(), played.join('\n')).toEqual([]);

    function runCommand(name, killAfter) {
      const before = world.state();
      const { status, stderr } = world.ctx(COMMANDS[name], killAfter);
      played.push(`${name}: ${status ?? `killed after ${killAfter}`} ${stderr}`);
      expect(stderr, played.join('\n')).not.toContain('fault in ctx');
      if (status === 2) expect(world.state(), played.join('\n')).toEqual(before);
      expectNothingLost();
      return status;
    }

    for (const { name, choice, killAfter } of historyOf(story)) {
      if (name in EDITS) {
        played.push(`${name} (${choice})`);
        EDITS[name](world, choice);
        expectNothingLost();
      } else if (runCommand(name, killAfter) === null && choice % 4 > 0) runCommand(name);
    }
    // A command that only ever refused would lose nothing either.
    for (const name of story.filter((name) => name in COMMANDS))
      expect(played).toContainEqual(expect.stringMatching(`^${name}: [01]`));
  },
  Math.max(240_000, ROUNDS * 60_000),
);
