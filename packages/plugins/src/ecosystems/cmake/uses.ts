/** What the targets and tests of one CMake folder take from the rest of the build. */

import { isVendored, type EdgeKind, type Intake } from '@ctxgraph/model';
import {
  closure,
  foldersUp,
  got,
  isInside,
  joinPath,
  sortedUnique,
  type Files,
} from '@ctxgraph/workspace';
import type { CmakeBuild, CmakeTarget, Uses } from './build';

export interface Link {
  name: string;
  /** `undefined` for a library from outside. */
  target: CmakeTarget | undefined;
  kind: EdgeKind;
}

export function isTestProgram({ name, folder, isProgram }: CmakeTarget): boolean {
  return isProgram && (/test/i.test(name) || /(^|\/)g?tests?(\/|$)/.test(folder));
}

export function targetsNamed({ targets, aliases }: CmakeBuild, name: string): CmakeTarget[] {
  return targets.get(name) ?? targets.get(aliases.get(name) ?? '') ?? [];
}

/** A folder, and those that add it. */
export function lineageOf({ folders }: CmakeBuild, folder: string): string[] {
  return [...closure([folder], (each) => [got(folders, each).parent ?? []].flat())];
}

/** @param roots the folders that are projects. */
export function usesOf(
  files: Files,
  build: CmakeBuild,
  roots: Set<string>,
  root: string,
  defined: CmakeTarget[],
): { links: Link[]; intakes: Intake[] } {
  const { folders } = build;
  const { steps, tests, testOptions } = got(folders, root);
  const kindOf = (target: CmakeTarget, usual: EdgeKind): EdgeKind =>
    isTestProgram(target) ? 'tests' : usual;
  const hasOnlyTests =
    defined.length > 0 ? defined.every(isTestProgram) : testOptions !== undefined;
  const indirect = [
    { uses: tests, kind: 'tests' as const },
    { uses: steps, kind: hasOnlyTests ? ('tests' as const) : ('config' as const) },
    ...defined.map((target) => ({ uses: target.uses, kind: kindOf(target, 'config') })),
  ].flatMap(({ uses, kind }) => withCustoms(build, uses).map((each) => ({ ...each, kind })));

  const links = [
    ...defined.flatMap((user) =>
      user.links.flatMap((name) => {
        const found = targetsNamed(build, name);
        const kind = kindOf(user, 'runtime');
        return (found.length > 0 ? found : [undefined]).map((target) => ({ name, target, kind }));
      }),
    ),
    ...indirect.flatMap(({ targets, kind }) =>
      targets.flatMap((name) =>
        targetsNamed(build, name).map((target) => ({ name, target, kind })),
      ),
    ),
  ];

  const isElsewhere = (glob: string): boolean => {
    const base = baseOf(glob);
    return (
      [...foldersUp(base)].find((folder) => roots.has(folder)) !== root ||
      (glob.includes('**') && [...roots].some((other) => other !== root && isInside(base, other)))
    );
  };
  const exists = (glob: string): boolean =>
    glob.includes('*') ? baseOf(glob) === '.' || files.hasFolder(baseOf(glob)) : files.has(glob);
  const compiled = defined.flatMap((target) =>
    target.sources.map((glob): Intake =>
      isVendored(glob) ? { glob } : { glob, kind: kindOf(target, 'runtime') },
    ),
  );
  const lineage = lineageOf(build, root);
  const read = sortedUnique([
    ...[...folders].flatMap(([folder, { shared, templates }]) => [
      ...(lineage.includes(folder) ? shared : []),
      // Any target may include a header that is written outside all projects.
      ...(lineage.includes(folder) || !roots.has(folder) ? templates : []),
    ]),
    ...indirect
      .flatMap(({ paths }) => paths)
      // A folder above is a place to work in, not an input.
      .filter((path) => !isInside(path, root) && path !== root)
      .map((path) => (files.hasFolder(path) ? joinPath(path, '**') : path)),
  ]).map((glob) => ({ glob }));
  return {
    links,
    intakes: [...compiled, ...read].filter(({ glob }) => exists(glob) && isElsewhere(glob)),
  };
}

/** Adds what the custom targets among them use, with the custom commands beside those. */
function withCustoms({ customs, folders }: CmakeBuild, uses: Uses): Uses[] {
  return [
    ...closure([uses], ({ targets }) =>
      targets.flatMap((name) => {
        const custom = customs.get(name);
        return custom ? [custom.uses, got(folders, custom.folder).steps] : [];
      }),
    ),
  ];
}

/** The folder in which a glob starts, or a plain path itself. */
function baseOf(glob: string): string {
  return glob.replace(/(^|\/)[^/]*\*.*/, '') || '.';
}
