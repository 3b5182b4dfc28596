/** The features with which a crate's tests run. One call takes as many as go together. */

import type { Condition, Module, Switches } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asStrings,
  closure,
  folderOf,
  isInside,
  joinPath,
  sortedUnique,
  type JsonObject,
} from '@ctxgraph/workspace';
import { allOf, ALWAYS, distinct, holds, meets } from '../shared/conditions';

export interface Crate {
  manifest: JsonObject;
  /** The names of its optional dependencies, which are features too. */
  optional: string[];
  sources: [path: string, module: Module][];
  isNightly: boolean;
}

interface Run {
  /** `default` is one of them, unless the run turns it off. */
  features: string[];
  /** The tests that this run is there for. */
  tests: Condition[];
}

/** @returns the flags for a build, and those of each call that it takes to run all tests. */
export function featureFlags(crate: Crate): { build: string[]; tests: string[][] } {
  const table = asObject(crate.manifest.features);
  const implied = Object.values(table).flatMap(asStrings);
  const declared = [
    ...Object.keys(table),
    ...crate.optional.filter((name) => !implied.includes(`dep:${name}`)),
  ];
  if (declared.length === 0) return { build: [], tests: [[]] };
  // `a/b` turns on the optional dependency `a`; `a?/b` does not.
  const enabledBy = (features: string[]): Set<string> =>
    closure(features, (name) => [...asStrings(table[name]), name.replace(/\/.*/, '')]);

  const usual = enabledBy(['default']);
  const refused = refusedIn(crate, usual, implied);
  const builds = (features: string[]): boolean =>
    features.every((name) => name === 'default' || declared.includes(name) || name.includes('/')) &&
    !holds(enabledBy(features), refused);
  // A crate may demand one of several features, and have none by default.
  const completed = (features: string[]): string[] | undefined =>
    [features, ...declared.map((name) => [...features, name])].find(builds);

  const base = completed(['default']) ?? ['default'];
  const runs: Run[] = [{ features: base, tests: [] }];
  const place = (test: Condition, { on }: Switches): boolean => {
    const fits = (features: string[], others: Condition[]): boolean =>
      [test, ...others].every((each) => holds(enabledBy(features), each));
    const run = runs.find(
      ({ features, tests }) => builds([...features, ...on]) && fits([...features, ...on], tests),
    );
    if (run) {
      run.features = [...run.features, ...on];
      run.tests.push(test);
      return true;
    }
    // Few crates can be tested with no feature at all, so defaults go only to make room for another.
    const features = [['default', ...on], ...(on.length > 0 ? [on] : [])]
      .map(completed)
      .find((each) => each && fits(each, []));
    if (features) runs.push({ features, tests: [test] });
    return features !== undefined;
  };
  const isUsual = (test: Condition): number => Number(holds(enabledBy(base), test));
  for (const test of testsIn(crate).sort((a, b) => isUsual(b) - isUsual(a))) {
    const served = runs.find(({ features }) => holds(enabledBy(features), test));
    if (served) served.tests.push(test);
    else test.some((switches) => place(test, switches));
  }

  const flagsOf = (features: string[]): string[] => {
    const needed = sortedUnique(features).reduce((kept, name) => {
      const others = kept.filter((other) => other !== name);
      return name === 'default' || enabledBy(others).has(name) ? others : kept;
    }, sortedUnique(features));
    const hasDefaults = features.includes('default');
    const named = needed.filter((name) => !hasDefaults || !usual.has(name));
    if (named.length > 3 && declared.every((name) => enabledBy(features).has(name)))
      return ['--all-features'];
    return [
      ...(hasDefaults ? [] : ['--no-default-features']),
      ...(named.length > 0 ? ['--features', named.join()] : []),
    ];
  };
  const useful = runs.filter(({ tests }) => tests.length > 0 || runs.length === 1);
  return { build: flagsOf(base), tests: useful.map(({ features }) => flagsOf(features)) };
}

/** The features with which the crate does not compile, on some machine at least. */
function refusedIn(
  { sources, isNightly }: Crate,
  usual: Set<string>,
  implied: string[],
): Condition {
  const stated = sources.flatMap(([, { gates }]) => gates?.refused ?? []).flat();
  const unstable = [
    ...sources.flatMap(([, { gates }]) => gates?.unstable ?? []).flat(),
    // A dependency's source is not here to read. These are the names that Cargo's guide gives such features.
    ...implied
      .filter((name) => /\/(nightly|unstable)$/.test(name))
      .map((name): Switches => ({ on: [name], off: [] })),
  ];
  return [
    ...stated.filter((each) => !each.isUnsure || !meets(usual, each)),
    ...unstable.filter((each) => !isNightly && !meets(usual, each)),
  ];
}

/** When each test is compiled: by its own attributes, those of the modules above it, and its target. */
function testsIn({ manifest, sources }: Crate): Condition[] {
  const gated = sources.flatMap(([path, { gates }]) =>
    (gates?.modules ?? []).flatMap(([name, condition]) =>
      // The modules of a crate's root or a `mod.rs` lie beside it, and those of another file below it.
      [folderOf(path), path.replace(/\.rs$/, '')].map((folder) => ({
        place: joinPath(folder, name),
        condition,
      })),
    ),
  );
  const inSource = sources.flatMap(([path, { gates, declaresTests, hasDocTests }]) => {
    const own = gates?.tests ?? (declaresTests === true || hasDocTests ? [ALWAYS] : []);
    if (own.length === 0) return [];
    const above = gated.filter(({ place }) => path === `${place}.rs` || isInside(place, path));
    return own.map((test) => allOf([test, ...above.map(({ condition }) => condition)]));
  });
  const ofTargets = ['test', 'bin', 'example', 'bench'].flatMap((kind) =>
    asArray(manifest[kind])
      .map(asObject)
      .filter(({ test = kind === 'test' || kind === 'bin' }) => test === true)
      .map((target): Condition => [{ on: asStrings(target['required-features']), off: [] }]),
  );
  return distinct([...inSource, ...ofTargets]);
}
