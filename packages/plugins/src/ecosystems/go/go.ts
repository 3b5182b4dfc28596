/** Go: the modules of each `go.work`, and each `go.mod` outside one. */

import {
  isFixture,
  isSampleFolder,
  type FoundPart,
  type Manifests,
  type Need,
} from '@ctxgraph/model';
import {
  at,
  folderOf,
  InputError,
  isInside,
  joinPath,
  nameOf,
  pathWithin,
} from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { globAt } from '../shared/intakes';
import { goCommands } from './commands';

interface Directive {
  verb: string;
  words: string[];
  isIndirect: boolean;
}

export default function go({ files, own, read, sourcesIn }: Manifests): FoundPart[] {
  const stated = (folder: string, file: string, verb: string): Directive[] =>
    (read(joinPath(folder, file), parseDirectives) ?? []).filter(
      (directive) => directive.verb === verb,
    );
  const foldersOf = (file: string): string[] =>
    own.filter((path) => nameOf(path) === file).map(folderOf);

  const works = foldersOf('go.work').filter((folder) =>
    read(joinPath(folder, 'go.work'), parseDirectives),
  );
  // Each module, with the folder of its `go.work`. Below one, `go` refuses a module that it does not use.
  const homes = new Map<string, string | undefined>([
    ...foldersOf('go.mod')
      .filter((root) => !works.some((home) => home === root || isInside(home, root)))
      .map((root) => [root, undefined] as const),
    ...works.flatMap((home) =>
      stated(home, 'go.work', 'use').map(
        ({ words }) => [pathFrom(home, at(words, 0)), home] as const,
      ),
    ),
  ]);
  const modules = [...homes].flatMap(([root, home]) => {
    const name = stated(root, 'go.mod', 'module')[0]?.words[0];
    return name === undefined ? [] : { name, root, home };
  });
  const longestFirst = modules.toSorted((a, b) => b.name.length - a.name.length);

  return modules.map(({ name, root, home }): FoundPart => {
    const replacements = (folder: string, file: string): [string, string][] =>
      stated(folder, file, 'replace').map(({ words }) => {
        const target = at(words, words.indexOf('=>') + 1);
        return [at(words, 0), /^\.\.?([/\\]|$)/.test(target) ? pathFrom(folder, target) : ''];
      });
    const replaced = new Map([
      // In a workspace, each module's replacements hold for all.
      ...modules
        .filter((other) => home !== undefined && other.home === home)
        .flatMap((other) => replacements(other.root, 'go.mod')),
      ...replacements(root, 'go.mod'),
      ...(home === undefined ? [] : replacements(home, 'go.work')),
    ]);
    const required = stated(root, 'go.mod', 'require').map(({ words, isIndirect }) => {
      const path = at(words, 0);
      const namesakes = modules.filter((other) => other.name === path);
      const used =
        namesakes.find((other) => home !== undefined && other.home === home)?.root ??
        replaced.get(path);
      // Without `replace` or `use`, it takes a released version of its neighbour.
      const need: Need | undefined =
        used === undefined
          ? namesakes[0] && { root: namesakes[0].root, kind: 'declared' }
          : { root: used, kind: 'runtime' };
      return { path, isIndirect, need: need && homes.has(need.root) ? need : undefined };
    });

    // A `go.mod` before 1.17 does not list all that it needs, so any replacement may be in use.
    const outsiders = [...replaced.values()].filter(
      (folder) => folder !== '' && !homes.has(folder),
    );
    const intakes = [...outsiders, ...(home === undefined ? [] : [joinPath(home, 'vendor')])]
      .flatMap((folder) => globAt(files, folder) ?? [])
      .map((glob) => ({ glob }));

    // In a workspace, a module may import another without requiring it.
    const sources = sourcesIn(root).filter(
      ([path]) => path.endsWith('.go') && !isFixture(pathWithin(root, path)),
    );
    const imported = (home === undefined ? [] : sources).flatMap(([path, { packages = [] }]) =>
      packages.flatMap((specifier): Need[] => {
        const other = longestFirst.find((each) => `${specifier}/`.startsWith(`${each.name}/`));
        const isCloser = required.some(
          (each) =>
            each.path.length > (other?.name.length ?? 0) &&
            `${specifier}/`.startsWith(`${each.path}/`),
        );
        return other && other.home === home && !isCloser
          ? [{ root: other.root, kind: path.endsWith('_test.go') ? 'tests' : 'runtime' }]
          : [];
      }),
    );
    const atRoot = sources
      .filter(([path]) => folderOf(path) === root)
      .map(([, module]) => module.description);
    return {
      name,
      root,
      manifest: joinPath(root, 'go.mod'),
      description: atRoot.find((text) => /^(Package|Command) /.test(text ?? '')),
      isApplication: sources.some(
        ([path, { isScript }]) => isScript === true && !isSampleFolder(pathWithin(root, path)),
      ),
      needs: [...required.flatMap(({ need }) => need ?? []), ...imported],
      intakes,
      libraries: required
        .filter(({ need, isIndirect }) => !need && !isIndirect)
        .map(({ path }) => path),
      commands: goCommands(files, root, sourcesIn(root)),
    };
  });
}

/** A block such as `require ( … )` gives one directive for each of its lines. */
function parseDirectives(path: string, text: string): Directive[] {
  const directives: Directive[] = [];
  let block: { verb: string; line: number } | undefined;
  const fault = (line: number, cause: string): InputError =>
    new InputError(`${path}:${line}: not a valid ${nameOf(path)} (${cause}).`);
  for (const [index, line] of text.split('\n').entries()) {
    const tokens = [...(line.match(/\/\/.*|"[^"]*"|`[^`]*`|[()]|(?:(?!\/\/)[^\s()])+/g) ?? [])];
    const comment = tokens.at(-1)?.startsWith('//') ? tokens.pop() : undefined;
    const all = tokens.map((token) => token.replace(/^["`](.*)["`]$/, '$1'));
    if (all.length === 0 || all.slice(1).join('') === '()') continue;
    if (block && all[0] === ')') block = undefined;
    else if (!block && all[1] === '(') block = { verb: at(all, 0), line: index + 1 };
    else {
      const [verb = '', ...words] = block ? [block.verb, ...all] : all;
      if (
        !/^(module|go|toolchain|godebug|require|replace|exclude|retract|tool|ignore|use)$/.test(
          verb,
        )
      )
        throw fault(index + 1, `unknown directive "${verb}"`);
      const isWhole =
        verb === 'require'
          ? words.length === 2
          : verb === 'replace'
            ? words.slice(1, -1).includes('=>')
            : words.length > 0;
      if (!isWhole) throw fault(index + 1, `incomplete "${verb}"`);
      directives.push({ verb, words, isIndirect: /^\/\/\s*indirect\b/.test(comment ?? '') });
    }
  }
  if (block) throw fault(block.line, `"${block.verb} (" is never closed`);
  return directives;
}
