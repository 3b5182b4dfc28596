/** Tells the tests that run within Vitest from those that pay for a process with each command. */

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const IMPORTS_COMMAND = /^import \{[^}]*\b(ctx|CTX)\b[^}]*\} from '@ctxgraph\/testing'/m;
const HELPER = /^import [^;]* from '(\.[^']*__tests__\/[^']+)'/gm;

/** Whether a test starts the built command, by itself or through a helper in `__tests__`. */
export function startsCommand(path: string): boolean {
  const text = readFileSync(path, 'utf8');
  return (
    IMPORTS_COMMAND.test(text) ||
    [...text.matchAll(HELPER)].some(([, helper = '']) =>
      startsCommand(join(dirname(path), `${helper}.ts`)),
    )
  );
}
