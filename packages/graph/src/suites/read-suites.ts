/** Finds the workspace's suites, and the files that each takes. It reads configs, and no other code. */

import { isCode, isFixture, type Suite, type SuiteStart } from '@ctxgraph/model';
import { at, folderOf, groupBy, isInside, joinPath, memo } from '@ctxgraph/workspace';
import type { ReaderFor } from '../evaluate/config-reader';
import type { Site } from '../evaluate/sites';
import type { Resolving } from '../resolve/resolve-all';
import { parseArguments, type ParsedArguments } from './arguments';
import { launchesFor, launchesInManifest, launchesOf, type Launch } from './launches';
import { leftOutSuites } from './left-out';
import { isRunnerConfig } from './runners';
import type { StatedSuite } from './stated-suite';
import { contentsOf, type Contents } from './suite-contents';

export function readSuites(
  sites: Site[],
  code: string[],
  readerFor: ReaderFor,
  { files, ownership }: Resolving,
): StatedSuite[] {
  const isCovered = new Set(code);
  const below = new Map<string, string[]>();
  const codeBelow = (root: string): string[] =>
    memo(below, root, () => files.below(root).filter((path) => isCovered.has(path)));
  const contents = new Map<string, Contents>();
  const suiteOf = (launch: Launch): StatedSuite => {
    const { convention, runner, cwd, env, folder, executor } = launch;
    const args = parseArguments(
      launch.args,
      runner.options,
      (word) => /\*|\.[cm]?[jt]sx?$/.test(word) || files.hasFolder(joinPath(cwd, word)),
    );
    // A script that watches, or updates snapshots, takes what the plain one does.
    const key = JSON.stringify([
      convention.name,
      cwd,
      env,
      args.kept.filter((word) => word !== 'run' && word !== '--run'),
      args.positionals,
      args.values('spec', 'testPathPattern', 'testPathPatterns'),
    ]);
    return {
      ...memo(contents, key, () => contentsOf(runner, args, cwd, readerFor(cwd, env), codeBelow)),
      runner: convention.name,
      folder,
      start: startOf(launch, args),
      namesMissingPath: args.positionals.some((word) => {
        // Up to the folder in which a glob starts.
        const path = joinPath(cwd, word.replace(/[^/]*[*{].*/, '') || '.');
        return path !== '.' && !files.has(path) && !files.hasFolder(path);
      }),
      options: executor?.options,
      project: ownership(folder)?.name ?? null,
    };
  };

  const launches = sites.flatMap(({ folder, targets }) => launchesOf(folder, targets));
  const scripted = launches.map(suiteOf);
  const used = new Set(scripted.flatMap(({ configs }) => configs));
  const unscripted = files.paths
    .filter(
      (path) => isRunnerConfig(path) && !isFixture(path) && (isCovered.has(path) || !isCode(path)),
    )
    .flatMap((config) => {
      const reader = readerFor(folderOf(config));
      // A script that uses the config still leaves out the tests that must be asked for.
      return launchesFor(config, reader).flatMap((launch) => [
        ...(used.has(config) ? [] : [launch]),
        ...(launch.runner.optIn?.(config, reader) ?? []).map((args) => ({
          ...launch,
          args: [...launch.args, ...args],
        })),
      ]);
    })
    .concat(
      sites.flatMap(({ manifest }) =>
        manifest && !used.has(joinPath(manifest.folder, 'package.json'))
          ? launchesInManifest(manifest)
          : [],
      ),
    )
    .map(suiteOf)
    .map((suite) => withoutOthersTests(suite, scripted));
  const stated = [...scripted, ...unscripted];
  return [...distinct(stated), ...leftOutSuites(launches, stated, suiteOf, codeBelow)];
}

/** A config that no script names may only be a base for those below it, whose tests are theirs. */
function withoutOthersTests(suite: StatedSuite, scripted: StatedSuite[]): StatedSuite {
  const inner = scripted.filter(
    ({ runner, folder }) =>
      runner === suite.runner && folder !== suite.folder && isInside(suite.folder, folder),
  );
  const isOwn = (path: string): boolean => !inner.some(({ folder }) => isInside(folder, path));
  return {
    ...suite,
    parts: suite.parts.map((part) => ({ ...part, taken: part.taken.filter(isOwn) })),
  };
}

function startOf(
  { target, executor, cwd, env, start, args, isLast, isComputed, before, isUsual = false }: Launch,
  parsed: ParsedArguments,
): SuiteStart {
  const isFit = parsed.isFit && isLast;
  return {
    target,
    scripts: target === undefined ? [] : [target],
    takes:
      target === undefined || !isFit
        ? 'nothing'
        : executor
          ? 'options'
          : parsed.positionals.length > 0
            ? 'flags'
            : 'paths',
    isUsual,
    args,
    cwd,
    direct: isComputed
      ? undefined
      : { before, env, start, args: parsed.kept, paths: parsed.positionals },
  };
}

/** Scripts such as `test`, `test:watch` and `test:coverage` start one suite. The handiest stands for it. */
function distinct(suites: StatedSuite[]): StatedSuite[] {
  const same = groupBy(suites, ({ runner, folder, configs, setup, parts }) =>
    JSON.stringify([runner, folder, configs, setup, parts.map(({ taken }) => taken)]),
  );
  return [...same.values()].flatMap((group) => {
    group.sort((a, b) => awkwardness(a) - awkwardness(b));
    const scripts = group.flatMap(({ start }) => start.scripts);
    for (const { start } of group) start.scripts = scripts;
    // The `test` script may run one suite twice, with other variables.
    const usual = groupBy(
      group.filter(({ start }) => start.isUsual),
      ({ start }) => JSON.stringify(start.direct?.env),
    );
    return usual.size > 1 ? [...usual.values()].map((each) => at(each, 0)) : at(group, 0);
  });
}

/** Lower for a suite that is better to run a test with. */
export function awkwardness({
  start: { target, takes, isUsual },
  unread,
}: Pick<Suite, 'start' | 'unread'>): number {
  const isSpecial =
    target === undefined || /watch|debug|update|cov|\bci\b|\bui\b|dev|inspect|bench/.test(target);
  return (
    8 * Number(unread?.hidesFiles === true) +
    4 * Number(takes === 'nothing') +
    2 * Number(isSpecial) +
    Number(!isUsual) +
    Number(takes === 'flags') / 2 +
    (target?.length ?? 99) / 100
  );
}
