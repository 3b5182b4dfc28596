/** The `package.json` files of the workspace: whose scope a file is in, and what a name means. */

import type { DeclaredProject } from '@ctxgraph/model';
import {
  asObject,
  asString,
  asStrings,
  folderOf,
  groupBy,
  InputError,
  joinPath,
  memo,
  readManifest,
  type Manifest,
  type Workspace,
} from '@ctxgraph/workspace';
import satisfies from 'semver/functions/satisfies.js';
import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';
import { Lockfiles } from './lockfiles';

const PATH_RANGE = /^(?:file:|link:|portal:|(?:workspace:)?(?=\.\.?(?:\/|$)))(.+)/;

/** `@scope/name/deep` is the package `@scope/name` and the subpath `deep`. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

export class Packages {
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #scopes = new Map<string, Manifest[]>();
  readonly #majors = new Map<string, boolean | undefined>();
  readonly #declared: Set<string>;
  readonly #byName: Map<string | undefined, Manifest[]>;
  readonly #lockfiles: Lockfiles;

  constructor(
    private readonly workspace: Workspace,
    projects: DeclaredProject[],
  ) {
    const manifests = projects.flatMap(({ manifest }) => manifest ?? []);
    for (const manifest of manifests) this.#manifests.set(manifest.folder, manifest);
    this.#declared = new Set(manifests.flatMap(({ dependencies }) => [...dependencies.keys()]));
    this.#byName = groupBy(manifests, ({ name }) => name);
    const members = projects.filter(({ isPackage, installer }) => isPackage && !installer);
    this.#lockfiles = new Lockfiles(workspace, new Set(members.map(({ root }) => root)), (folder) =>
      this.at(folder),
    );
  }

  at(folder: string): Manifest | undefined {
    return memo(this.#manifests, folder, () => {
      try {
        return readManifest(this.workspace.files, folder);
      } catch (error) {
        // Projects' manifests were checked already. Fixtures and templates hold broken ones.
        if (error instanceof InputError) return undefined;
        throw error;
      }
    });
  }

  /** The manifests at and above a folder, nearest first. */
  around(folder: string): Manifest[] {
    return memo(this.#scopes, folder, () => {
      const own = this.at(folder);
      const above = folder === '.' ? [] : this.around(folderOf(folder));
      return own ? [own, ...above] : above;
    });
  }

  isDeclared(name: string, folder: string): boolean {
    return this.around(folder).some(({ dependencies }) => dependencies.has(name));
  }

  /** Package managers hoist, so code often imports what only a sibling declares. */
  isDeclaredAnywhere(name: string): boolean {
    return this.#declared.has(name);
  }

  /** The folders of the packages here that have a name, whether or not an install would link them. */
  namesakes(name: string): string[] {
    return (this.#byName.get(name) ?? []).map(({ folder }) => folder);
  }

  /** The path that a dependency names, as `link:./src` does. It need not hold a manifest. */
  linkedPath(name: string, folder: string): string | undefined {
    const declaring = this.around(folder).find(({ dependencies }) => dependencies.has(name));
    if (!declaring) return undefined;
    const { files, tooling } = this.workspace;
    const pathIn = (range: string | undefined, base: string): string[] =>
      asStrings(PATH_RANGE.exec(range ?? '')?.[1]).map((path) => joinPath(base, path));
    const [path] = [
      ...pathIn(asString(tooling.overrides[name]), '.').filter((each) => files.hasFolder(each)),
      ...pathIn(
        this.#effectiveRange(name, declaring.dependencies.get(name) ?? '*'),
        declaring.folder,
      ),
    ];
    return path;
  }

  /** The package of this workspace that a name means in a folder, as an install would link it. */
  find(name: string, folder: string): Manifest | undefined {
    const around = this.around(folder);
    if (around[0]?.name === name && around[0].json.exports !== undefined) return around[0];

    const path = this.linkedPath(name, folder);
    if (path !== undefined) return this.at(path);

    const declaring = around.find(({ dependencies }) => dependencies.has(name));
    const range = this.#effectiveRange(name, declaring?.dependencies.get(name) ?? '*');

    // pnpm links `npm:` aliases too, if a package here fits.
    const linksAliases = this.workspace.tooling.packageManager === 'pnpm';
    const [, npmAlias, wanted = range] = (linksAliases && /^npm:(@?[^@]+)@?(.*)/.exec(range)) || [];
    const alias = npmAlias ?? /^workspace:(@?[^@]+)@/.exec(range)?.[1];
    const [manifest, namesake] = this.#byName.get(alias ?? name) ?? [];
    if (!manifest || namesake) return undefined;
    if (range.startsWith('workspace:')) return manifest;
    if (!accepts(wanted || '*', manifest)) return undefined;
    const user = declaring ?? around[0];
    return user && this.#lockfiles.isDownloaded(name, declaring && range, user, manifest)
      ? undefined
      : manifest;
  }

  /**
   * Whether a folder gets at least this major version of an outside package: by the nearest range,
   * and by the lockfile where that allows both. `undefined` if neither tells.
   */
  isAtLeast(name: string, major: number, folder: string): boolean | undefined {
    const around = this.around(folder);
    const user = around.find(({ dependencies }) => dependencies.has(name)) ?? around[0];
    if (!user) return undefined;
    return memo(this.#majors, `${name}@${major} ${user.folder}`, () => {
      const declared = user.dependencies.get(name);
      const range = asString(this.workspace.tooling.overrides[name]) ?? declared;
      const effective = range && this.#effectiveRange(name, range).replace(`npm:${name}@`, '');
      return (
        reaches(asStrings(effective), major) ??
        reaches(this.#lockfiles.versionsOf(name, effective, user), major)
      );
    });
  }

  #effectiveRange(name: string, range: string): string {
    const { overrides, catalogs } = this.workspace.tooling;
    const override = Object.hasOwn(overrides, name) ? overrides[name] : undefined;
    if (override !== undefined && /^(workspace|link|file|portal):/.test(override))
      return 'workspace:*';
    if (!range.startsWith('catalog:')) return range;
    const catalog = range.slice('catalog:'.length) || 'default';
    return asString(asObject(catalogs[catalog])[name]) ?? '*';
  }
}

/** Whether all versions in these ranges are at least a major one, or none is. Otherwise `undefined`. */
function reaches(ranges: string[], major: number): boolean | undefined {
  const allows = (side: string): boolean =>
    ranges.some(
      (range) => validRange(range) === null || intersects(range, side, { includePrerelease: true }),
    );
  const [newer, older] = [allows(`>=${major}.0.0-0`), allows(`<${major}.0.0-0`)];
  return newer === older ? undefined : newer;
}

/** A range that the package here does not meet is installed from elsewhere. */
function accepts(range: string, manifest: Manifest): boolean {
  if (range.includes(':')) return false;
  const version = asString(manifest.json.version);
  if (version === undefined || range === '*' || validRange(range) === null) return true;
  return satisfies(version, range, { includePrerelease: true });
}
