/** The manifests and package managers' settings of the workspace, at the base or now. */

import type { Graph } from '@ctxgraph/graph';
import {
  asObject,
  asString,
  asStrings,
  firstOf,
  folderOf,
  foldersUp,
  globMatcher,
  isInside,
  joinPath,
  manifestOf,
  memo,
  nameOf,
  once,
  parseJsonObject,
  pathWithin,
  type JsonObject,
  type Manifest,
} from '@ctxgraph/workspace';
import type { Changes } from '../history/changes';
import { SETTINGS_NAMES } from '../lockfiles/change';
import type { Surroundings } from '../lockfiles/lockfile';
import { parseDocuments } from '../lockfiles/parse-yaml';

export class Snapshot {
  readonly #parsed = new Map<string, JsonObject | undefined>();

  constructor(
    /** `undefined` if there is no such file. */
    readonly text: (path: string) => string | undefined,
    private readonly manifestPaths: () => string[],
  ) {}

  /** @throws {InputError} if the file is malformed. */
  settings(path: string): JsonObject | undefined {
    return memo(this.#parsed, path, () => {
      const text = this.text(path);
      if (text === undefined) return undefined;
      return path.endsWith('.json')
        ? parseJsonObject(path, text)
        : (parseDocuments(path, text)[0] ?? {});
    });
  }

  manifest(folder: string): Manifest | undefined {
    const json = this.settings(joinPath(folder, 'package.json'));
    return json && manifestOf(folder, json);
  }

  /** Each place in a folder's files where a package manager looks for its settings. */
  sections(folder: string): JsonObject[] {
    return SETTINGS_NAMES.flatMap((name) => {
      const settings = this.settings(joinPath(folder, name));
      return settings ? [settings, asObject(settings.pnpm), asObject(settings.workspaces)] : [];
    });
  }

  /** The range that a `catalog:` range stands for in a folder; any other as it is. */
  range(folder: string, name: string, range: string): string {
    if (!range.startsWith('catalog:')) return range;
    const title = range.slice('catalog:'.length).trim() || 'default';
    const sections = [...foldersUp(folder)].flatMap((above) => this.sections(above));
    const listed = firstOf(sections, ({ catalog, catalogs }) =>
      asString(asObject({ default: catalog, ...asObject(catalogs) }[title])[name]),
    );
    return listed ?? range;
  }

  around(home: string): Surroundings {
    return {
      manifest: (folder) => this.manifest(joinPath(home, folder)),
      range: (name, range) => this.range(home, name, range),
      members: once(() => {
        const { workspaces } = this.manifest(home)?.json ?? {};
        const isMember = globMatcher(asStrings(asObject(workspaces).packages ?? workspaces));
        const folders = this.manifestPaths()
          .filter((path) => isInside(home, path))
          .map((path) => folderOf(pathWithin(home, path)));
        return [...new Set(['.', ...folders.filter(isMember)])];
      }),
    };
  }
}

export interface Snapshots {
  before: Snapshot;
  after: Snapshot;
}

export function snapshotsOf({ workspace: { files } }: Graph, changes: Changes): Snapshots {
  const former = new Set(changes.files.flatMap(({ before }) => before ?? []));
  const present = new Set(changes.files.flatMap(({ after }) => after ?? []));
  const now = (path: string): string | undefined =>
    files.has(path) ? files.read(path) : undefined;
  const then = (path: string): string | undefined => {
    if (former.has(path)) return changes.textBefore(path);
    return present.has(path) ? undefined : now(path);
  };
  const manifests = (paths: string[]): string[] =>
    paths.filter((path) => nameOf(path) === 'package.json');
  return {
    before: new Snapshot(then, () =>
      manifests([...files.paths.filter((path) => !present.has(path)), ...former]),
    ),
    after: new Snapshot(now, () => manifests(files.paths)),
  };
}
