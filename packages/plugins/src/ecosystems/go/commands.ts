/** How a Go module is tested, checked and built, with the tags that its tests wait for. */

import type { Module, PartCommand } from '@ctxgraph/model';
import { foldersUp, joinPath, pathWithin, type Files } from '@ctxgraph/workspace';
import { ALWAYS, holds } from '../shared/conditions';
import { command } from '../shared/describe';

/** What `./...` passes over. */
const UNMATCHED = /(^|\/)([._]|(testdata|vendor)\/)/;

/** The files in which a repository says how it is tested. */
const AUTOMATION =
  /^(GNUmakefile|[Mm]akefile|[Jj]ustfile|Taskfile.*|magefile\.go|.*\.(mk|sh|ya?ml))$/;
const AUTOMATION_FOLDERS = ['.', '.github/workflows', '.circleci', 'script', 'scripts', 'hack'];

export function goCommands(
  files: Files,
  root: string,
  sources: [path: string, module: Module][],
): PartCommand[] {
  const matched = sources
    .filter(([path]) => path.endsWith('.go') && !UNMATCHED.test(pathWithin(root, path)))
    .map(([path, { gates, declaresTests }]) => ({
      path,
      condition: gates?.file ?? ALWAYS,
      isTest: path.endsWith('_test.go') && declaresTests === true,
    }));
  const plain = matched.filter(({ condition }) => holds(new Set(), condition));
  const waiting = matched.filter((file) => file.isTest && !holds(new Set(), file.condition));

  // Each set of tags gets its own command: together, two may define one name twice.
  const tagSets: Set<string>[] = [];
  for (const { condition } of waiting) {
    if (condition[0] && !tagSets.some((tags) => holds(tags, condition)))
      tagSets.push(new Set(condition[0].on));
  }
  // `go` fails if its pattern matches no package, as in a module that only pins tools.
  const hasPackage = plain.length > 0;
  const isPlainTested = hasPackage && (tagSets.length === 0 || plain.some(({ isTest }) => isTest));
  const test = (...flags: string[]): PartCommand =>
    command('Test', root, 'go', 'test', ...flags, './...');

  // A tag that the repository's own scripts never set may mark tests that are meant to fail, or to be run by hand.
  const scripts = isPlainTested && tagSets.length > 0 ? automationOf(files, root) : '';
  const words = new Set(scripts.match(/\w+/g));
  const isUsual = (tags: Set<string>): boolean =>
    !/\b(go test|gotestsum)\b|\$[({]GO[)}] test/.test(scripts) ||
    [...tags].every((tag) => words.has(tag));
  const tagged = tagSets.map((tags) => ({
    ...test('-tags', [...tags].join()),
    ...(!isUsual(tags) && {
      onlyFor: matched
        .filter(({ condition }) => holds(tags, condition) && !holds(new Set(), condition))
        .map(({ path }) => path),
    }),
  }));
  return [
    ...[...(isPlainTested ? [test()] : []), ...tagged].map((each, place) => ({
      ...each,
      ...(place > 0 && { isFurther: true }),
    })),
    ...(hasPackage
      ? [
          command('Lint', root, 'go', 'vet', './...'),
          command('Build', root, 'go', 'build', './...'),
        ]
      : []),
  ];
}

function automationOf(files: Files, root: string): string {
  return [...foldersUp(root)]
    .flatMap((above) => AUTOMATION_FOLDERS.map((folder) => joinPath(above, folder)))
    .flatMap((folder) =>
      files
        .namesIn(folder)
        .filter((name) => AUTOMATION.test(name))
        .map((name) => joinPath(folder, name)),
    )
    .filter((path) => files.has(path))
    .map((path) => files.skim(path))
    .join('\n');
}
