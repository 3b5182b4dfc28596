/** From a path or a package's subpath to the source behind it, past any build output. */

import { isDeclarationFile, memberOf, withoutScriptEnding } from '@ctxgraph/model';
import {
  asObject,
  asStrings,
  folderOf,
  leavesWorkspace,
  memo,
  nameOf,
  pathWithin,
  type Files,
  type Manifest,
} from '@ctxgraph/workspace';
import { looksLikeOutput, sourceOfEntry, sourceOfOutput } from './build-output';
import { findFile, findIndex, isPlatformFile, PLATFORM_SUFFIXES, twinsOf } from './find-file';
import { statedEntries } from './frameworks';
import { packageTargets } from './package-targets';
import type { Packages } from './packages';
import type { Resolution } from './resolution';
import type { Tsconfigs } from './tsconfigs';

export class Sources {
  readonly #files: Files;
  readonly #hasPlatforms: boolean;
  readonly #entries = new Map<string, Resolution>();

  constructor(
    files: Files,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
  ) {
    this.#files = files;
    this.#hasPlatforms = files.paths.some(isPlatformFile);
  }

  /** What `name/subpath` means, for a package of the workspace. */
  entry(manifest: Manifest, subpath: string, custom: string[] = [], forTypes = false): Resolution {
    const key = [manifest.folder, subpath, forTypes, ...custom].join('\0');
    return memo(this.#entries, key, () => {
      const missing: Resolution = {
        kind: 'unresolved',
        reason: 'no-source',
        path: manifest.folder,
      };
      // Manifests can point at each other's folders in a circle.
      this.#entries.set(key, missing);
      const { source, unusual, all } = packageTargets(manifest, subpath, custom);
      const declared = forTypes ? all.filter(isDeclarationFile) : [];
      const isBuilt = (target: string): boolean =>
        looksLikeOutput(target, manifest.folder) || this.#files.isIgnored(target);
      const { exports } = manifest.json;
      const isSpelledOut = subpath === '' || `./${subpath}` in asObject(exports);
      const byName = exports === undefined || (isSpelledOut && all.some(isBuilt));
      const sourcesOf = (targets: string[]): string[] =>
        targets.flatMap((target) => {
          const file = this.at(target, forTypes, manifest);
          // In `dist/browser/index.js` for `./browser`, the folder is the entry's name and no format.
          const lostItsName =
            file !== undefined &&
            subpath !== '' &&
            isBuilt(target) &&
            target.includes(`/${subpath}/index.`) &&
            !pathWithin(manifest.folder, file).includes(subpath);
          const named = lostItsName
            ? sourceOfEntry(this.#files, manifest.folder, subpath)
            : undefined;
          return named ?? file ?? [];
        });
      const configured = memberOf(statedEntries(manifest.folder, this.#files), subpath);
      const firstFile = (targets: string[]): string[] =>
        targets.flatMap((target) => findFile(this.#files, target) ?? []).slice(0, 1);
      const stated = firstFile([...asStrings(configured), ...source]);
      const loaded = all.filter((target) => !isDeclarationFile(target));
      const runtime = sourcesOf(loaded);
      const [usual = ''] = loaded;
      const isUsualSource = !isBuilt(usual) && findFile(this.#files, usual) !== undefined;
      // An unusual condition may name the source of a build, or a stand-in such as a mock.
      const likely = firstFile(unusual).filter(
        (file) =>
          !isUsualSource && (stemOf(file) === stemOf(usual) || sourcesOf([usual]).length === 0),
      );
      const typed = sourcesOf(all.filter(isDeclarationFile));
      const [path = byName ? sourceOfEntry(this.#files, manifest.folder, subpath) : undefined] = [
        ...stated,
        ...likely,
        ...declared.filter((target) => !isBuilt(target) && this.#files.has(target)),
        // Where the conditions lead to different files, the types' index has the names of all.
        ...typed.filter((file) => new Set(runtime).size > 1 && /\/index\.tsx?$/.test(file)),
        ...runtime,
        ...typed,
      ];
      // Without `exports`, the other targets are fallbacks and not alternatives.
      const alternatives = exports === undefined || forTypes ? [] : runtime;
      // A stated source replaces our guess at the source of a build, and never a target that is source.
      const guessed = stated.length === 0 || isUsualSource ? [] : sourcesOf([usual]);
      const variants = alternatives.filter((file) => !guessed.includes(file));
      if (path !== undefined) return this.file(path, variants);
      // No build stands behind such a path, but a generator.
      const generated = all.find(
        (target) => !looksLikeOutput(target, manifest.folder) && this.#files.isIgnored(target),
      );
      return generated === undefined
        ? missing
        : { kind: 'unresolved', reason: 'generated', path: generated };
    });
  }

  file(path: string, conditional: string[] = [], moduleSuffixes: string[] = []): Resolution {
    const suffixes = [...(this.#hasPlatforms ? PLATFORM_SUFFIXES : []), ...moduleSuffixes];
    const twins = twinsOf(this.#files, path, suffixes);
    if (conditional.length + twins.length === 0) return { kind: 'file', path, variants: [] };
    const variants = new Set([...conditional.filter((file) => !isDeclarationFile(file)), ...twins]);
    variants.delete(path);
    return { kind: 'file', path, variants: [...variants], twins };
  }

  /** The file at a path or, where the path is in build output, its source. */
  at(path: string, forTypes: boolean, owner?: Manifest): string | undefined {
    if (leavesWorkspace(path)) return undefined;
    const file = findFile(this.#files, path, forTypes);
    const isFolder = file === undefined || (folderOf(file) === path && this.packages.at(path));
    if (!isFolder && !/(^|\/)dist\//.test(file)) return file;

    const folder = (owner ?? this.packages.around(folderOf(path))[0])?.folder ?? '.';
    const isPackage =
      path !== owner?.folder && this.#files.hasFolder(path) && this.packages.at(path);
    return (
      (isPackage ? this.inFolder(path, forTypes) : undefined) ??
      sourceOfOutput(this.#files, path, folder, this.tsconfigs.in(folder)) ??
      sourceOfOutput(this.#files, `${path}/index`, folder, this.tsconfigs.in(folder)) ??
      file
    );
  }

  inFolder(path: string, forTypes: boolean): string | undefined {
    const manifest = leavesWorkspace(path) ? undefined : this.packages.at(path);
    const entry = manifest && this.entry(manifest, '', [], forTypes);
    return entry?.kind === 'file' ? entry.path : findIndex(this.#files, path, forTypes);
  }
}

/** A file's name without its extension. */
function stemOf(path: string): string {
  return withoutScriptEnding(nameOf(path));
}
