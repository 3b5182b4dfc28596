/** The specifiers under which a project is meant to be imported, and the files behind them. */

import { isCode, type DeclaredProject, type Entry } from '@ctxgraph/model';
import {
  firstOf,
  folderOf,
  groupBy,
  isInside,
  isObject,
  nameOf,
  once,
  pathWithin,
  type Files,
  type Manifest,
} from '@ctxgraph/workspace';
import type { Ownership } from '../projects/ownership';
import { isBuildFolder, looksLikeOutput } from './build-output';
import { statedEntries } from './frameworks';
import { packageTargets } from './package-targets';
import type { Resolver } from './resolver';

export type EntryPoint = Pick<Entry, 'specifier' | 'file' | 'byPattern'>;

export function entryPointsOf(
  projects: DeclaredProject[],
  ownership: Ownership,
  resolver: Resolver,
  files: Files,
): EntryPoint[][] {
  const aliased = groupBy(fromRootAliases(resolver), ({ file }) => ownership(file));
  const entriesOf = (project: DeclaredProject): EntryPoint[] => {
    const { manifest, root } = project;
    const seen = new Set<string>();
    return [
      ...(manifest
        ? fromManifest(manifest, resolver, files, (file) => ownership(file) === project)
        : []),
      ...(root === '.' ? [] : (aliased.get(project) ?? [])),
    ].filter(
      ({ file }) => isInside(root, file) && isCode(file) && !seen.has(file) && seen.add(file),
    );
  };
  return projects.map(entriesOf);
}

function fromManifest(
  manifest: Manifest,
  resolver: Resolver,
  files: Files,
  isOwn: (file: string) => boolean,
): EntryPoint[] {
  const { name, json } = manifest;
  if (name === undefined) return [];
  const at = (subpath: string, byPattern: boolean): EntryPoint[] => {
    const entry = resolver.sources.entry(manifest, subpath);
    const specifier = subpath === '' ? name : `${name}/${subpath}`;
    const found = entry.kind === 'file' ? [entry.path, ...entry.variants] : [];
    return found.map((file) => ({ specifier, file, byPattern }));
  };
  const keys = isObject(json.exports) ? Object.keys(json.exports) : [];
  const configured = Object.keys(statedEntries(manifest.folder, files));
  const subpaths = [
    ...keys.filter((key) => key.startsWith('./')).map((key) => key.slice(2)),
    ...configured,
  ];
  const isBuilt = (subpath: string): boolean =>
    packageTargets(manifest, subpath, []).all.some((target) =>
      looksLikeOutput(target, manifest.folder),
    );
  const own = once(() =>
    files.below(manifest.folder).filter((file) => isCode(file) && isOwn(file)),
  );
  const openedBy = (pattern: string): EntryPoint[] => {
    const isFromBuild = isBuilt(pattern.replace('*', 'x'));
    return own()
      .filter(mayOpen(manifest, pattern, resolver))
      .flatMap((file) =>
        fillings(pathWithin(manifest.folder, file))
          .filter((filling) => !filling.startsWith('src/') || !isFromBuild)
          .flatMap((filling) =>
            at(
              pattern.replace('*', () => filling),
              true,
            ),
          )
          .filter((entry) => entry.file === file),
      );
  };
  // A package that is meant to be published gets its entry from a build.
  const statesEntry =
    json.private === false ||
    ['exports', 'main', 'module', 'types', 'source', 'publishConfig'].some((key) => key in json);

  return [
    // Without any of those fields only an `index.js` is one; `src/index.ts` may start an app.
    ...at('', false).filter(
      ({ file }) => statesEntry || !pathWithin(manifest.folder, file).includes('/'),
    ),
    ...subpaths
      .filter((subpath) => !subpath.includes('*'))
      .flatMap((subpath) => at(subpath, false)),
    ...subpaths.filter((subpath) => subpath.includes('*')).flatMap(openedBy),
  ];
}

/**
 * Rules out the files that a pattern cannot open: `dist/runtime/*` is built from a folder
 * `runtime`, unless that is where a tsconfig sends its output.
 */
function mayOpen(
  manifest: Manifest,
  pattern: string,
  resolver: Resolver,
): (file: string) => boolean {
  const { source, all } = packageTargets(manifest, pattern.replace('*', '\0'), []);
  const outDirs = resolver.tsconfigs.in(manifest.folder).flatMap((tsconfig) => tsconfig.outDirs);
  const parts = [...source, ...all].map((target) => {
    const folder = folderOf(target.replace(/\0.*/s, ''));
    const isKept =
      isInside(manifest.folder, folder) &&
      !isBuildFolder(nameOf(folder)) &&
      !outDirs.includes(folder);
    return isKept ? `/${nameOf(folder)}/` : '';
  });
  return (file) => parts.some((part) => `/${file}`.includes(part));
}

/** What `*` might have to be to select a file, shortest first. Resolving each of them tells which is right. */
function fillings(path: string): string[] {
  const parts = path.split('/');
  return parts
    .map((_, index) => parts.slice(-1 - index).join('/'))
    .flatMap((rest) => {
      const stem = rest.replace(/(\.d)?\.\w+$/, '');
      return [...new Set([stem.replace(/\/index$/, ''), stem, rest, `${stem}.js`])];
    });
}

/** Nx libraries often have no manifest, only a line in the root tsconfig's `paths`. */
function fromRootAliases(resolver: Resolver): EntryPoint[] {
  return resolver.tsconfigs.in('.').flatMap(({ aliasNames, aliases }) =>
    aliasNames
      .filter((alias) => !alias.includes('*'))
      .flatMap((specifier) => {
        const file = firstOf(aliases(specifier), (path) => resolver.fileAt(path));
        return file === undefined ? [] : [{ specifier, file, byPattern: false }];
      }),
  );
}
