import { read, type Tree } from '@ctxgraph/testing';
import fc from 'fast-check';
import { expect } from 'vitest';

const PACKAGES = ['busy', 'lib', 'new', 'web'];
const SEED = 7;

const name = fc.constantFrom(...PACKAGES);
const action = fc.oneof(
  fc.record({ kind: fc.constant('import' as const), name, other: name }),
  fc.record({
    kind: fc.constant('note' as const),
    name,
    file: fc.constantFrom('AGENTS.md', 'INDEX.md'),
  }),
  fc.record({ kind: fc.constant('tamper' as const), name }),
  fc.record({ kind: fc.constant('revert' as const) }),
);

/** @param step commits a change, runs the target, and fails if a document is stale. */
export function playRandomHistory(
  root: string,
  commits: number,
  step: (change: Tree) => unknown,
): void {
  const notes: [path: string, text: string][] = [];
  const sourceOf = (owner: string): string => `packages/${owner}/src/random.ts`;
  // Going back to earlier sources is what brings old cache entries into play.
  const states: Tree[] = [Object.fromEntries(PACKAGES.map((owner) => [sourceOf(owner), '']))];

  for (const actions of fc.sample(fc.array(action, { minLength: 2, maxLength: 3 }), {
    seed: SEED,
    numRuns: commits,
  })) {
    const edited: Record<string, string> = {};
    const edit = (path: string, change: (text: string) => string): void => {
      edited[path] = change(edited[path] ?? read(root, path));
    };
    for (const next of actions) {
      if (next.kind === 'import') {
        states.push({
          ...states.at(-1),
          [sourceOf(next.name)]: `import '../../${next.other}/src/random';`,
        });
      } else if (next.kind === 'revert') {
        if (states.length > 1) states.pop();
      } else if (next.kind === 'tamper') {
        edit(`packages/${next.name}/AGENTS.md`, (text) => text.replace(/fan-in \d+/, 'fan-in 99'));
      } else {
        const [path, note] = [`packages/${next.name}/${next.file}`, `Note ${notes.length}.`];
        notes.push([path, note]);
        edit(path, (text) => `${text}\n${note}\n`);
      }
    }
    step({ ...states.at(-1), ...edited });
    for (const [path, note] of notes) expect(read(root, path)).toContain(note);
  }
}
