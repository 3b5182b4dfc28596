import { bansOf, boundariesOf, type Graph, type Project } from '@ctxgraph/graph';
import type { BannedLibrary } from '@ctxgraph/workspace';
import { code, sentence } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import { joinSentences } from './phrases';

/**
 * What `ctx check` enforces on a project, in the config's own terms and never cut short.
 * @param atRoot a ban that binds every project is printed there, once.
 */
export function constraints(graph: Graph, project: Project | undefined, atRoot: boolean): Section {
  const named = (patterns: string[]): string =>
    patterns
      .map((pattern) =>
        pattern.startsWith('tag:') ? `projects tagged ${code(pattern.slice(4))}` : code(pattern),
      )
      .join(', ');
  const boundaries = (project ? boundariesOf(graph, project) : []).map(({ allow, deny, reason }) =>
    joinSentences(
      allow &&
        (allow.length > 0
          ? `Of the other projects, source here may import only ${named(allow)}.`
          : 'Source here may import no other project.'),
      deny.length > 0 && `Source here may not import ${named(deny)}.`,
      sentence(reason ?? ''),
    ),
  );
  const bans = bansOf(graph, project).filter((ban) => atRoot || ban.in);
  return { heading: 'Constraints', items: [...boundaries, ...bans.map(banLine)] };
}

function banLine({ name, use, reason }: BannedLibrary): string {
  return joinSentences(
    `Do not import ${code(name)}${use ? `; use ${code(use)}` : ''}.`,
    sentence(reason ?? ''),
  );
}
