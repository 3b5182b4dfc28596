import { joinPath, LOCK_FILE, parseLock, withoutCredentials } from '@ctxgraph/workspace';
import { code, link, sentence } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import type { Context } from './context';
import { joinSentences } from './phrases';

/** The repositories of a task's workspace, as the last sync found them, so that a missing clone changes nothing. */
export function repositories({
  graph: {
    workspace: { config, files },
  },
}: Context): Section {
  const { repos } = parseLock(
    config.repos.length > 0 && files.has(LOCK_FILE) ? files.read(LOCK_FILE) : undefined,
  );
  const items = config.repos.map(({ git, path }) => {
    const { description = '', start = '.' } = repos[path] ?? {};
    // A local path says nothing on another machine.
    const origin = /^(\.|\/|file:|\w:)/.test(git)
      ? ''
      : `A clone of ${code(withoutCredentials(git))}.`;
    return [
      link(code(path), '.', joinPath(path, start)),
      joinSentences(sentence(description), origin),
    ]
      .filter(Boolean)
      .join(': ');
  });
  return {
    heading: 'Repositories',
    before: 'Each is a git repository of its own, with its own rules and commands.',
    items,
  };
}
