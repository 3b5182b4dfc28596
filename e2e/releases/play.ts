/** Runs one scenario in a workspace. */

import { git, write, type Outcome } from '@ctxgraph/testing';
import type { Scenario } from './release';
import { fieldsOf } from './surface/fields';
import { exec, restore } from './workspace';

export function play(root: string, scenario: Scenario): Outcome & { fields: string[] } {
  restore(root);
  for (const files of scenario.commits ?? []) {
    write(root, files);
    git(root, 'commit', '--quiet', '--all', '--no-verify', '--message', 'change');
  }
  write(root, scenario.edits ?? {});

  const outcome = exec(root, 'ctx', ...scenario.args);
  const hasJson = scenario.args.includes('--json') && outcome.status === scenario.status;
  return { ...outcome, fields: hasJson ? fieldsOf(JSON.parse(outcome.stdout)) : [] };
}
