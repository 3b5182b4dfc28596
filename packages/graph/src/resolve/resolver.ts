/** From a specifier to a file of the workspace, a package outside it, or an honest "not found". */

import { isBuiltin } from 'node:module';
import { isCode, isStylesheet } from '@ctxgraph/model';
import {
  firstOf,
  folderOf,
  foldersUp,
  isDocument,
  isInside,
  isSecret,
  joinPath,
  leavesWorkspace,
  memo,
  nameOf,
  pathWithin,
  type Files,
  type Workspace,
} from '@ctxgraph/workspace';
import { aliasesOf, type Aliases } from './aliases';
import { findFile } from './find-file';
import { isVirtual } from './frameworks';
import { importTargets } from './package-targets';
import { splitSpecifier, type Packages } from './packages';
import type { Resolution } from './resolution';
import { Sources } from './sources';
import { ToolAliases } from './tool-aliases';
import type { Tsconfig, Tsconfigs } from './tsconfigs';

const NONE: Resolution = { kind: 'none' };
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[a-zA-Z\d][\w.-]*$/;

/** All that decides what a specifier means, shared by the files that agree on it. */
interface Scope {
  folder: string;
  tsconfigs: Tsconfig[];
  forTypes: boolean;
}

type Resolve = (specifier: string, forTypes?: boolean) => Resolution;
type Answers = Record<'forTypes' | 'forValues', Map<string, Resolution>>;

export class Resolver {
  readonly #files: Files;
  readonly #aliases: Aliases;
  readonly sources: Sources;
  /** Both by folder. */
  readonly #byTsconfigs = new Map<
    Tsconfig[],
    { answers: Map<string, Answers>; resolvers: Map<string, Resolve> }
  >();

  constructor(
    workspace: Workspace,
    readonly packages: Packages,
    readonly tsconfigs: Tsconfigs,
    private readonly toolAliases = new ToolAliases([]),
  ) {
    this.#files = workspace.files;
    this.sources = new Sources(workspace.files, packages, tsconfigs);
    this.#aliases = aliasesOf(workspace.config.aliases, '.');
  }

  /** Resolves the imports of one file. */
  from(importer: string): Resolve {
    const folder = folderOf(importer);
    const tsconfigs = this.tsconfigs.of(importer);
    const { answers, resolvers } = memo(this.#byTsconfigs, tsconfigs, () => ({
      answers: new Map<string, Answers>(),
      resolvers: new Map<string, Resolve>(),
    }));
    return memo(resolvers, folder, (): Resolve => {
      const answersIn = (place: string): Answers =>
        memo(answers, place, () => ({ forTypes: new Map(), forValues: new Map() }));
      // A path means the same to a whole folder, and a name to a whole package.
      const forPaths = answersIn(folder);
      const forNames = answersIn(
        `${this.#packageAround(folder)}\0${this.toolAliases.scopeOf(folder)}`,
      );
      return (specifier, forTypes = false) => {
        const shared = /^[./]|!/.test(specifier) ? forPaths : forNames;
        return memo(forTypes ? shared.forTypes : shared.forValues, specifier, () =>
          this.#resolve(withoutLoaders(specifier), { folder, tsconfigs, forTypes }),
        );
      };
    });
  }

  /** The paths, existing or not, that a relative or aliased specifier may stand for. */
  pathsFor(specifier: string, importer: string): string[] {
    const folder = folderOf(importer);
    const scope = { folder, tsconfigs: this.tsconfigs.of(importer), forTypes: false };
    if (isPath(specifier)) return this.#located(specifier, scope);
    const ofTools = this.toolAliases
      .in(folder, specifier, false)
      .filter((target) => target.startsWith('./'));
    return [...this.#aliased(specifier, scope), ...ofTools.map((target) => joinPath(target))];
  }

  fileAt(path: string): string | undefined {
    return this.sources.at(path, false);
  }

  #packageAround(folder: string): string {
    return this.packages.around(folder)[0]?.folder ?? '.';
  }

  #resolve(specifier: string, scope: Scope): Resolution {
    // Writing a document must not change what an import of it means.
    if (isDocument(nameOf(specifier))) return NONE;
    if (isPath(specifier)) return this.#atPaths(this.#located(specifier, scope), specifier, scope);

    const aliased = this.#aliased(specifier, scope);
    const underBaseUrl = scope.tsconfigs.flatMap(({ baseUrl }) =>
      baseUrl === undefined || isBuiltin(specifier) ? [] : joinPath(baseUrl, specifier),
    );
    const path = firstOf([...aliased, ...underBaseUrl], (p) => this.sources.at(p, scope.forTypes));
    if (path !== undefined)
      return this.#withRivals(this.sources.file(path, [], suffixesOf(scope)), specifier, scope);

    const viaImports = specifier.startsWith('#')
      ? this.#packageImport(specifier, scope)
      : undefined;
    const usual = viaImports ?? this.#package(specifier, aliased, scope);
    if (usual.kind === 'file') return this.#withRivals(usual, specifier, scope);
    const ofTool = isBuiltin(specifier) ? undefined : this.#byToolAlias(specifier, usual, scope);
    return ofTool ? this.#withRivals(ofTool, specifier, scope) : usual;
  }

  /** The compiler's answer stands, but a bundler or a runner may load another file in its place. */
  #withRivals(usual: Resolution, specifier: string, scope: Scope): Resolution {
    if (usual.kind !== 'file' || scope.forTypes) return usual;
    const filesFor = (targets: string[]): string[] =>
      targets.flatMap((target) => {
        if (target.startsWith('./')) return this.sources.at(joinPath(target), false) ?? [];
        const found = this.#package(target, [], scope);
        return found.kind === 'file' ? found.path : [];
      });
    // What a runner maps to a file of another name is a stub.
    const isTwin = (path: string): boolean =>
      nameOf(path) === nameOf(usual.path) && !/mock|stub/i.test(path);
    // A runner at the root may map `@/` for one application, while each has an `@/` of its own.
    const home = this.#packageAround(scope.folder);
    const isAnothersOwn = (path: string): boolean =>
      this.#packageAround(folderOf(usual.path)) === home &&
      this.#packageAround(folderOf(path)) !== home;
    const built = [
      this.toolAliases.in(scope.folder, specifier, false),
      ...this.toolAliases.byCondition(scope.folder, specifier),
    ].flatMap((targets) => filesFor(targets).slice(0, 1));
    const tested = filesFor(this.toolAliases.in(scope.folder, specifier, true))
      .slice(0, 1)
      .filter((path) => isTwin(path) && !isAnothersOwn(path));
    const rivals = [...built, ...tested].filter((path) => path !== usual.path && isCode(path));
    return rivals.length === 0
      ? usual
      : { ...usual, variants: [...new Set([...usual.variants, ...rivals])] };
  }

  #byToolAlias(specifier: string, usual: Resolution, scope: Scope): Resolution | undefined {
    const { folder, forTypes } = scope;
    const isReal =
      usual.kind === 'none' ||
      (usual.kind === 'external' && this.packages.isDeclared(usual.name, folder));
    const isData = /\.(?![cm]?[jt]sx?$)\w+$/.test(specifier);
    // A build may name a tsconfig to which the nearest one does not refer.
    const namesakes = usual.kind === 'external' ? this.packages.namesakes(usual.name) : [];
    const unreferenced =
      isReal && namesakes.length === 0
        ? []
        : [...foldersUp(folder)]
            .filter(
              (above) =>
                above === this.#packageAround(folder) ||
                isInside(this.#packageAround(folder), above),
            )
            .flatMap((above) => this.tsconfigs.in(above))
            .flatMap(({ aliases }) => aliases(specifier))
            .map((path) => `./${path}`);
    const all = [...this.toolAliases.in(folder, specifier, true), ...unreferenced];
    // A runner's alias for a real package is a stub, unless it leads to that package's source here.
    const own = isReal
      ? [
          ...this.toolAliases.in(folder, specifier, false),
          ...all.filter((target) =>
            namesakes.some(
              (root) => target.startsWith('./') && isInside(root, `${joinPath(target)}/`),
            ),
          ),
        ]
      : all;
    const borrowed =
      usual.kind === 'unresolved'
        ? this.toolAliases
            .anywhere(specifier)
            .filter((target) => isInside(this.#packageAround(folder), joinPath(target)))
        : [];
    const answer = firstOf([...own, ...borrowed], (target) => {
      const found = target.startsWith('./')
        ? this.sources.at(joinPath(target), forTypes)
        : this.#package(target, [], scope);
      // Runners map every stylesheet and image to one stub.
      if (typeof found === 'string')
        return isData && isCode(found) && !nameOf(found).startsWith(nameOf(specifier))
          ? undefined
          : this.sources.file(found, [], suffixesOf(scope));
      return found?.kind === 'file' || (found?.kind === 'external' && !isData) ? found : undefined;
    });
    const paths = own.filter((target) => target.startsWith('./')).map((target) => joinPath(target));
    // The alias is known, so it is the file that is missing or generated.
    return (
      answer ??
      (usual.kind === 'unresolved' && usual.path === undefined && paths.length > 0
        ? this.#atPaths(paths, specifier, scope)
        : undefined)
    );
  }

  #package(specifier: string, aliased: string[], scope: Scope): Resolution {
    if (isBuiltin(specifier) || isVirtual(specifier)) return NONE;
    const { name, subpath } = splitSpecifier(specifier);
    const manifest = this.packages.find(name, scope.folder);
    if (manifest) {
      const entry = this.sources.entry(manifest, subpath, customConditions(scope), scope.forTypes);
      // A package's built stylesheet does not run the script from which it was gathered.
      const isBuilt =
        isStylesheet(subpath) &&
        entry.kind === 'file' &&
        isCode(entry.path) &&
        !nameOf(entry.path).startsWith(nameOf(subpath));
      return isBuilt ? { kind: 'unresolved', reason: 'generated', path: manifest.folder } : entry;
    }
    const linked = this.#inLinkedFolder(specifier, scope);
    if (linked) return linked;
    if (
      this.packages.isDeclared(name, scope.folder) ||
      (aliased.length === 0 && this.packages.isDeclaredAnywhere(name))
    )
      return { kind: 'external', name };

    // A catch-all alias matches every package, so only a specific one shows what was meant.
    const isCatchAll = this.#aliased('\0', scope).length > 0;
    if (aliased.length > 0 && !isCatchAll) return this.#atPaths(aliased, specifier, scope);
    return PACKAGE_NAME.test(name) && !this.#namesOwnFolder(specifier, scope)
      ? { kind: 'external', name }
      : { kind: 'unresolved', reason: 'missing' };
  }

  /** A dependency such as `"app": "link:./src"`, on a folder without a manifest, works like an alias. */
  #inLinkedFolder(specifier: string, scope: Scope): Resolution | undefined {
    // A whole scope can be linked, even one that is only `@`.
    const names = [splitSpecifier(specifier).name, specifier.replace(/\/.*/, '')];
    return firstOf(names, (name) => {
      const folder = this.packages.linkedPath(name, scope.folder);
      // A file is a tarball.
      if (folder === undefined || this.#files.has(folder)) return undefined;
      const path = joinPath(folder, `.${specifier.slice(name.length)}`);
      const found = this.#atPaths([path], specifier, scope);
      return found.kind === 'file' || this.#files.hasFolder(folder) ? found : undefined;
    });
  }

  /** `components/button`, undeclared and beside `src/components`, is an alias that we cannot see. */
  #namesOwnFolder(specifier: string, { folder }: Scope): boolean {
    const root = this.#packageAround(folder);
    const path = specifier.replace(/^@/, '');
    return (
      path.includes('/') &&
      ['.', 'src'].some((base) => findFile(this.#files, joinPath(root, base, path)))
    );
  }

  #packageImport(specifier: string, scope: Scope): Resolution | undefined {
    const [manifest] = this.packages.around(scope.folder);
    if (!manifest) return undefined;
    const { source, all } = importTargets(manifest, specifier, customConditions(scope));
    const answers = [...source, ...all]
      .filter((target) => !target.startsWith('#'))
      .map((target) => this.#resolve(target, { ...scope, folder: manifest.folder }));
    const answer =
      answers.find(({ kind }) => kind === 'file') ??
      answers.find(({ kind }) => kind !== 'unresolved') ??
      answers[0];
    const paths = answers.flatMap((other) =>
      other.kind === 'file' ? [other.path, ...other.variants] : [],
    );
    return answer?.kind === 'file' ? this.sources.file(answer.path, paths) : answer;
  }

  #located(specifier: string, { folder, tsconfigs }: Scope): string[] {
    if (specifier.startsWith('/')) {
      const root = this.#packageAround(folder);
      return [joinPath(root, specifier), joinPath(root, 'public', specifier)];
    }
    const path = joinPath(folder, specifier);
    const rootDirs = tsconfigs[0]?.rootDirs ?? [];
    const own = rootDirs.find((root) => isInside(root, path));
    const merged =
      own === undefined ? [] : rootDirs.map((root) => joinPath(root, pathWithin(own, path)));
    return [path, ...merged];
  }

  #aliased(specifier: string, { tsconfigs }: Scope): string[] {
    const all = [this.#aliases, ...tsconfigs.map(({ aliases }) => aliases)];
    return all.flatMap((aliases) => aliases(specifier));
  }

  #atPaths(paths: string[], specifier: string, scope: Scope): Resolution {
    const { forTypes } = scope;
    // `.` and `./a/` can only mean a folder, even beside a file of the same name.
    const meansFolder = /(^|\/)\.{0,2}$/.test(specifier);
    const found = firstOf(paths, (path) =>
      meansFolder ? this.sources.inFolder(path, forTypes) : this.sources.at(path, forTypes),
    );
    const suffixed =
      found ??
      firstOf(paths, (path) =>
        firstOf(suffixesOf(scope), (suffix) => findFile(this.#files, path + suffix)),
      );
    if (suffixed !== undefined) return this.sources.file(suffixed, [], suffixesOf(scope));

    const [path = '.'] = paths;
    const installed = /(?:^|\/)node_modules\/(?!.*node_modules\/)(.+)/.exec(path)?.[1];
    if (installed !== undefined) return { kind: 'external', name: splitSpecifier(installed).name };
    if (isSecret(path) || isVirtual(specifier)) return NONE;
    const spellings = ['', '.ts', '.js', '/index.ts'].map((ending) => path + ending);
    const isGenerated =
      !leavesWorkspace(path) &&
      [...spellings, path.replace(/js$/, 'ts')].some(this.#files.isIgnored);
    return { kind: 'unresolved', reason: isGenerated ? 'generated' : 'missing', path };
  }
}

function isPath(specifier: string): boolean {
  return /^(\.\.?(\/|$)|\/(?!\/))/.test(specifier);
}

/** Drops what only a bundler reads: `raw-loader!` before the path, `?raw` and `#icon` after it. */
function withoutLoaders(specifier: string): string {
  if (!/[!?#]/.test(specifier)) return specifier;
  return specifier.replace(/^.*!(?=[.@])/, '').replace(/\?.*$|(?<=\.\w+)#[^/]*$/, '');
}

function customConditions({ tsconfigs }: Scope): string[] {
  return tsconfigs[0]?.customConditions ?? [];
}

function suffixesOf({ tsconfigs }: Scope): string[] {
  return tsconfigs[0]?.moduleSuffixes ?? [];
}
