/** What one start of a runner takes and loads. */

import type { Arguments, Runner, SuitePart } from '@ctxgraph/model';
import { pathWithin, sortedUnique } from '@ctxgraph/workspace';
import type { TrackingReader } from '../evaluate/config-reader';
import { kindOf } from '../projects/kind-of';
import type { StatedSuite } from './stated-suite';

/** The keys that decide what a suite loads first, where the others decide what it takes. */
const SETUP_KEY =
  /setup|teardown|^(require|import|node-option|nodeArguments|file|preload|supportFile|preset|extends)$/i;

const HARMLESS_KEY =
  /alias|mapper|transform|environment|resolver|serializers|^((test)?runner|name|module(Paths|Directories))$/i;

export type Contents = Pick<
  StatedSuite,
  'configs' | 'setup' | 'unread' | 'parts' | 'excluded' | 'server'
>;

export function contentsOf(
  runner: Runner,
  args: Arguments,
  cwd: string,
  reader: TrackingReader,
  codeBelow: (root: string) => string[],
): Contents {
  const parts = runner.read(
    { ...args, positionals: args.positionals.filter((word) => !word.includes('\0')) },
    cwd,
    reader,
  );

  // An outside package cannot know the workspace's own setup files.
  const unread = [...reader.unread]
    .filter(
      ([key, value]) =>
        !HARMLESS_KEY.test(key) && !(SETUP_KEY.test(key) && value.source().from !== undefined),
    )
    .map(([key]) => key);
  const isWide = unread.some((key) => !SETUP_KEY.test(key));
  const named = (root: string): string[] =>
    codeBelow(root).filter((path) => kindOf(path, false) === 'test');
  return {
    configs: [...reader.configs],
    setup: sortedUnique(parts.flatMap(({ setup }) => setup)),
    unread:
      unread.length === 0
        ? undefined
        : {
            keys: unread,
            hidesSetup: unread.some((key) => SETUP_KEY.test(key)),
            hidesFiles: isWide,
          },
    parts: (parts.length === 0 && isWide
      ? [{ root: cwd, takes: (): boolean => false, setup: [] }]
      : parts
    ).map((part: SuitePart) => ({
      root: part.root,
      taken: sortedUnique([
        ...codeBelow(part.root).filter(part.takes),
        ...(isWide ? named(part.root).filter((path) => !part.excludes?.(path)) : []),
      ]),
      guessed: isWide ? named(part.root).filter((path) => !part.takes(path)) : [],
      perhaps: isWide
        ? codeBelow(part.root).filter(
            (path) => /test|spec/i.test(pathWithin(part.root, path)) && !part.excludes?.(path),
          )
        : [],
      inSource: part.takesInSource ? codeBelow(part.root).filter(part.takesInSource) : [],
      setup: part.setup,
      aliases: part.aliases ?? [],
    })),
    excluded: parts.flatMap(({ root, excludes }) =>
      excludes
        ? codeBelow(root).filter(
            (path) =>
              /test|spec|e2e|cy\./.test(path) && excludes(path) && kindOf(path, true) === 'test',
          )
        : [],
    ),
    server: parts.find(({ server }) => server)?.server,
  };
}
