/** The files that an import which could not be followed may mean. */

import type { File, Project, Unresolved } from '@ctxgraph/model';
import { firstOf, foldersUp, groupBy, isInside, memo, NOTHING, once } from '@ctxgraph/workspace';

export class Doubts {
  readonly #byImporter: Map<string, Unresolved[]>;
  readonly #sources = new Map<string, string[]>();
  readonly #imported = once(() => {
    const imported = new Set<string>();
    this.files.forEach(({ imports, kind }) => {
      if (kind === 'source') for (const { file } of imports) imported.add(file);
    });
    return imported;
  });
  readonly #byProject = once(() =>
    groupBy(
      [...this.files.values()].filter(({ kind }) => kind === 'source'),
      ({ project }) => project,
    ),
  );

  constructor(
    private readonly files: Map<string, File>,
    unresolved: Unresolved[],
    private readonly projects: Pick<Project, 'name' | 'root'>[],
  ) {
    this.#byImporter = groupBy(unresolved, ({ file }) => file);
  }

  /** One list for each of a file's imports that were not followed. */
  from(importer: File): string[][] {
    const own = this.#byImporter.get(importer.path);
    return !own || importer.inert ? NOTHING : own.map((each) => this.#meantBy(each, importer));
  }

  /**
   * A test may well load any module by a computed path. Source does so for plugins, routes and the
   * like, which no other source imports; so a doubt there stays with those.
   */
  #meantBy({ candidates, reason }: Unresolved, { kind }: File): string[] {
    if (Array.isArray(candidates)) return candidates;
    const isAny = reason === 'no-source' || (reason !== 'generated' && kind === 'test');
    return memo(this.#sources, `${String(isAny)}${candidates.folder}`, () => {
      const project =
        firstOf(foldersUp(candidates.folder), (folder) =>
          this.projects.find(({ root }) => root === folder),
        )?.name ?? null;
      const paths = (this.#byProject().get(project) ?? [])
        .map(({ path }) => path)
        .filter((path) => isInside(candidates.folder, path));
      return isAny ? paths : paths.filter((path) => !this.#imported().has(path));
    });
  }
}
