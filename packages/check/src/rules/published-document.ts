/** A published package whose tarball would tell the world of its private dependents. */

import { BRIDGE, capped, packedDocuments, storedText } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import { got, joinPath } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';

export function publishedDocuments({ workspace, projects }: Graph): Finding[] {
  return [...projects.values()].flatMap(({ name, root, manifest, dependents }): Finding[] => {
    const hidden = dependents
      .map(({ project }) => project)
      .filter((other) => !got(projects, other).published);
    if (!manifest || hidden.length === 0) return [];
    const leaking = packedDocuments(workspace, manifest).filter(
      (path) => path !== BRIDGE.name && MARKER.test(storedText(workspace, joinPath(root, path))),
    );
    if (leaking.length === 0) return [];
    return [
      {
        rule: 'published-document',
        severity: 'warning',
        file: joinPath(root, 'package.json'),
        line: 1,
        message: `Publishing ${name} would ship ${capped(leaking, 2)}, and with that the names of private dependents: ${capped(hidden, 3)}.`,
        fix: 'Run ctx init, or leave them out under "files".',
        subject: name,
      },
    ];
  });
}
