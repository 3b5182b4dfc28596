/** Mocha loads all test files into one process, and then runs their hooks and tests in turn. */

import type { SpanOwner } from '@ctxgraph/model';
import type { Recorder } from '../recorder';
import { intercept } from '../wrap';

/** A hook or a test. */
interface Runnable {
  type: string;
  title: string;
  file?: string;
  parent?: { root: boolean; file?: string; afterAll: (hook: () => void) => void };
  ctx?: { currentTest?: Runnable };
}

/** Its command, and the worker of `--parallel`. */
const MOCHA_SCRIPT = /[/\\]node_modules[/\\](mocha[/\\]|\.bin[/\\]_?mocha$)/;

export function followMocha(recorder: Recorder): object {
  let current: string | undefined;
  const switchTo = (owner: SpanOwner): void => {
    if (JSON.stringify(owner) === current) return;
    if (current === undefined) recorder.closeAtExit();
    current = JSON.stringify(owner);
    recorder.children.ofRunner = owner === 'importers' ? MOCHA_SCRIPT : undefined;
    recorder.open(owner, 'shared');
  };
  if (MOCHA_SCRIPT.test(process.argv[1] ?? '')) switchTo('importers');

  let isFollowing = false;
  return {
    mochaHooks: {
      beforeAll(this: { test: Runnable }) {
        switchTo('everyone');
        // A worker of `--parallel` loads its next file after the last of these hooks.
        this.test.parent?.afterAll(() => {
          switchTo('importers');
        });
        if (isFollowing) return;
        isFollowing = true;
        // Hooks and tests have their `run` from one base class.
        const base = Object.getPrototypeOf(Object.getPrototypeOf(this.test)) as object;
        intercept(base, ['run'], (_, runnable): undefined => {
          switchTo(ownerOf(runnable as Runnable));
        });
      },
    },
  };
}

function ownerOf({ type, title, file, parent, ctx }: Runnable): SpanOwner {
  const isRootHook = type === 'hook' && parent?.root === true;
  if (isRootHook && /^"(before|after) all"/.test(title)) return 'everyone';
  const test = isRootHook ? ctx?.currentTest?.file : (file ?? parent?.file);
  return test === undefined ? 'everyone' : { test };
}
