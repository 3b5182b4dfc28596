/** Tells the ways in which settings reach the starter, so that one can be replaced by another. */

import { isObject } from '@ctxgraph/workspace';
import { FINDER, STARTER } from './start';

/** What every hook and server held in the second release. */
const FORMER_FINDER = `d=process.env.CLAUDE_PROJECT_DIR||process.cwd();for(;;d=path.dirname(d)){f=path.join(d,'${STARTER}');if(fs.existsSync(f)){require(f);break}if(d==path.dirname(d))break}`;

/** The starter's path, from each of the roots that the clients name. */
const PATH =
  /^(\$\{(CLAUDE_PROJECT_DIR|workspaceFolder)\}\/|\$\(git rev-parse --show-toplevel\)\/(.+\/)?)?(\.\.\/)*\.agents\/start-ctx$/;
const HOOK = /^node "?(.+?)"? (hook --agent \w+)$/;

/**
 * A setting, or a file's text, with today's finder wherever it reaches the starter. That form
 * works from any folder, and is the same for an entry whichever release wrote it.
 */
export function withFinder(value: unknown): unknown {
  if (typeof value === 'string') {
    const [, path, args] = HOOK.exec(value) ?? [];
    return path !== undefined && PATH.test(path)
      ? `node -e "${FINDER}" ctx ${String(args)}`
      : value.replace(FORMER_FINDER, FINDER);
  }
  if (Array.isArray(value))
    return value.flatMap((item: unknown) =>
      typeof item === 'string' && PATH.test(item) ? ['-e', FINDER, 'ctx'] : [withFinder(item)],
    );
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withFinder(inner)]))
    : value;
}
