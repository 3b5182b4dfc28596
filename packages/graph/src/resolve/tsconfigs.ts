/**
 * Reads tsconfig files from the workspace's own files alone. The libraries that do this look in
 * `node_modules`: they fail in a fresh clone, and would give another answer after an install.
 */

import { isFixture } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asString,
  asStrings,
  closure,
  firstOf,
  folderOf,
  foldersUp,
  InputError,
  isInside,
  joinPath,
  memo,
  treeMatcher,
  type Files,
  type JsonObject,
} from '@ctxgraph/workspace';
import { aliasesOf, type Aliases } from './aliases';
import { packageTargets } from './package-targets';
import { splitSpecifier, type Packages } from './packages';

/** All paths in it are workspace paths. */
export interface Tsconfig {
  path: string;
  /** The files that it extends directly. */
  bases: string[];
  references: string[];
  /** The keys of `paths`. */
  aliasNames: string[];
  aliases: Aliases;
  baseUrl: string | undefined;
  rootDirs: string[];
  rootDir: string | undefined;
  /** The folder that holds all that it lists, which the compiler takes for a missing `rootDir`. */
  listedFolder: string | undefined;
  outDirs: string[];
  customConditions: string[];
  moduleSuffixes: string[];
  includes: (path: string) => boolean;
}

/** A setting, and the folder of the file that states it. */
type Settings = Map<Key, { value: unknown; folder: string }>;
type Key = (typeof KEYS)[number];
const KEYS = [
  'baseUrl',
  'paths',
  'rootDir',
  'rootDirs',
  'outDir',
  'declarationDir',
  'customConditions',
  'moduleSuffixes',
  'include',
  'exclude',
  'files',
] as const;

export class Tsconfigs {
  readonly #json = new Map<string, JsonObject>();
  readonly #configs = new Map<string, Tsconfig>();
  readonly #orders = new Map<string, Tsconfig[]>();
  readonly #inFolder = new Map<string, Tsconfig[]>();
  readonly #byFolder = new Map<string, Tsconfig[]>();

  constructor(
    private readonly files: Files,
    private readonly packages: Packages,
    /** Folders in which a malformed tsconfig stops the run. Elsewhere it may be a sample. */
    private readonly projectRoots: Set<string>,
    private readonly warnings: string[],
  ) {}

  /**
   * The nearest tsconfig and those it refers to beside it; first the ones that include the file.
   * Files with the same answer get the same list.
   */
  of(path: string): Tsconfig[] {
    const configs = this.#nearest(folderOf(path));
    if (configs.length < 2) return configs;
    const including = configs.filter(({ includes }) => includes(path));
    const key = including
      .concat(configs)
      .map((config) => config.path)
      .join('\0');
    return memo(this.#orders, key, () => [...new Set([...including, ...configs])]);
  }

  /** Every tsconfig directly in a folder, whatever it is for. */
  in(folder: string): Tsconfig[] {
    return memo(this.#inFolder, folder, () =>
      this.files
        .namesIn(folder)
        .filter((name) => /^(tsconfig([.-].+)?|jsconfig)\.json$/.test(name))
        .map((name) => this.#load(joinPath(folder, name))),
    );
  }

  #nearest(folder: string): Tsconfig[] {
    return memo(this.#byFolder, folder, () => {
      const names = [
        'tsconfig.json',
        'jsconfig.json',
        ...(folder === '.' ? ['tsconfig.base.json'] : []),
      ];
      const path = names.map((name) => joinPath(folder, name)).find((p) => this.files.has(p));
      if (path === undefined) return folder === '.' ? [] : this.#nearest(folderOf(folder));
      const isOwn = (other: string): boolean =>
        [...foldersUp(folderOf(other))].find((f) => f === folder || this.projectRoots.has(f)) ===
        folder;
      const family = closure([path], (member) => this.#load(member).references.filter(isOwn));
      return [...family].map((member) => this.#load(member));
    });
  }

  #load(path: string): Tsconfig {
    return memo(this.#configs, path, () => {
      const folder = folderOf(path);
      const settings = this.#settings(path, []);
      const pathsIn = (key: Key): string[] => {
        const setting = settings.get(key);
        return asStrings(setting?.value).map((value) => locate(value, setting?.folder, folder));
      };
      const [baseUrl] = pathsIn('baseUrl');
      const base = baseUrl ?? settings.get('paths')?.folder;
      const paths = Object.entries(asObject(settings.get('paths')?.value)).map(
        ([alias, targets]): [string, string[]] => [
          alias,
          asStrings(targets).map((target) => locate(target, base, folder)),
        ],
      );
      const isListed = settings.has('include') || settings.has('files');
      let includes: Tsconfig['includes'] | undefined;
      const globs = [
        ...(isListed ? [...pathsIn('include'), ...pathsIn('files')] : [folder]),
        ...pathsIn('exclude').map((glob) => `!${glob}`),
      ];
      return {
        path,
        bases: this.#bases(path),
        references: asArray(this.#read(path).references).flatMap(
          (entry) => this.#file(joinPath(folder, asString(asObject(entry).path) ?? '.')) ?? [],
        ),
        aliasNames: paths.map(([alias]) => alias),
        aliases: aliasesOf(Object.fromEntries(paths), '.'),
        baseUrl,
        rootDirs: pathsIn('rootDirs'),
        rootDir: pathsIn('rootDir')[0],
        listedFolder: commonFolder([...pathsIn('include'), ...pathsIn('files')]),
        outDirs: [...pathsIn('outDir'), ...pathsIn('declarationDir')],
        customConditions: asStrings(settings.get('customConditions')?.value),
        moduleSuffixes: asStrings(settings.get('moduleSuffixes')?.value).filter(Boolean),
        includes: (file) => (includes ??= treeMatcher(globs))(file),
      };
    });
  }

  #settings(path: string, extending: string[]): Settings {
    if (extending.includes(path)) {
      this.#report(
        extending[0] ?? path,
        new InputError(`${path}:1: "extends" leads back to this file.`),
      );
      return new Map();
    }
    const inherited = this.#bases(path).flatMap((base) => [
      ...this.#settings(base, [...extending, path]),
    ]);
    const settings: Settings = new Map(inherited);
    const { compilerOptions, include, exclude, files } = this.#read(path);
    const own: JsonObject = { ...asObject(compilerOptions), include, exclude, files };
    for (const key of KEYS) {
      const value = own[key];
      if (value !== undefined) settings.set(key, { value, folder: folderOf(path) });
    }
    return settings;
  }

  /** A base from an outside package is passed over, installed or not. */
  #bases(path: string): string[] {
    const folder = folderOf(path);
    return asStrings(this.#read(path).extends).flatMap((given) => {
      const specifier = given.replaceAll('\\', '/').replace(/^.*node_modules\//, '');
      if (specifier.startsWith('.')) return this.#file(joinPath(folder, specifier)) ?? [];
      const { name, subpath } = splitSpecifier(specifier);
      const manifest = this.packages.find(name, folder);
      if (!manifest) return [];
      const targets = [
        ...packageTargets(manifest, subpath, []).all,
        joinPath(manifest.folder, subpath),
      ];
      return firstOf(targets, (target) => this.#file(target)) ?? [];
    });
  }

  #file(path: string): string | undefined {
    const spellings = [path, `${path}.json`, joinPath(path, 'tsconfig.json')];
    return spellings.find((spelling) => /\.jsonc?$/.test(spelling) && this.files.has(spelling));
  }

  #read(path: string): JsonObject {
    return memo(this.#json, path, () => {
      try {
        return this.files.readJson(path) ?? {};
      } catch (error) {
        this.#report(path, error);
        return {};
      }
    });
  }

  #report(path: string, error: unknown): void {
    if (!(error instanceof InputError) || this.projectRoots.has(folderOf(path))) throw error;
    if (!isFixture(path)) this.warnings.push(`${error.message} Its settings are not used.`);
  }
}

/** `${configDir}` is the folder of the tsconfig in use, not of the one that it extends. */
function locate(value: string, statedIn: string | undefined, configDir: string): string {
  const path = value.replaceAll('\\', '/');
  return path.startsWith('${configDir}')
    ? joinPath(configDir, path.slice('${configDir}'.length))
    : joinPath(statedIn ?? configDir, path);
}

function commonFolder(globs: string[]): string | undefined {
  const folders = globs
    .filter((glob) => !glob.endsWith('.d.ts'))
    .map((glob) => glob.replace(/(^|\/)([^/]*\*.*|[^/]+\.[cm]?[jt]sx?)$/, '') || '.');
  return [...foldersUp(folders[0] ?? '.')].find(
    (outer) => outer !== '.' && folders.every((each) => each === outer || isInside(outer, each)),
  );
}
