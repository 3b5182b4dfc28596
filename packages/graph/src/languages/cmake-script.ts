/** Follows a CMake build as far as its text shows. Every branch of an `if` is taken, since any may be. */

import { append, at, firstOf, got, joinPath, nameOf } from '@ctxgraph/workspace';
import { isVendored } from '../samples';
import { parseCalls, type Call } from './cmake-calls';
import { conditionOf, type Condition, type Defaults } from './cmake-conditions';
import { pathFrom, type Manifests } from './language';

export interface CmakeTarget {
  name: string;
  folder: string;
  isProgram: boolean;
  /** False for one that only passes settings on, or that the build may lack even with its options. */
  isBuilt: boolean;
  links: string[];
  /** The paths that it compiles, where they are known. */
  sources: string[];
  /** The options, off by default, without which it is not defined. */
  options: string[];
}

interface Folder {
  project?: string | undefined;
  description?: string | undefined;
  /** The options, off by default, without which it has no test; `undefined` if it never has one. */
  testOptions?: string[];
  notFollowed: string[];
}

interface Build {
  folders: Map<string, Folder>;
  /** By name. Each branch of an `if` may define its own. */
  targets: Map<string, CmakeTarget[]>;
  aliases: Map<string, string>;
}

/** A path in one starts with `/`, from the workspace root. */
type Variables = Map<string, string[]>;

/** Stands in for a value that only running CMake would give. */
const UNKNOWN = '\0';
const KEYWORD = /^(PUBLIC|PRIVATE|INTERFACE|LINK_\w+|debug|optimized|general)$/;
export const COMPUTED_TARGETS = 'the targets that its build computes';
/** Functions may call each other without end. */
const LIMIT = { depth: 20, calls: 200_000, values: 2000, characters: 100_000 };

export function configureCmake({ read }: Manifests, home: string): Build {
  const build: Build = { folders: new Map(), targets: new Map(), aliases: new Map() };
  const functions = new Map<string, { parameters: string[]; body: Call[]; isMacro: boolean }>();
  let budget = LIMIT.calls;
  const defaults: Defaults = new Map();
  /** One for each `if` around the call at hand, and for each early `return` before it. */
  const conditions: Condition[] = [];
  const parents = new WeakMap<Variables, Variables>();
  const scopeIn = (outer: Variables, added: [string, string[]][] = []): Variables => {
    const inner = new Map([...outer, ...added]);
    parents.set(inner, outer);
    return inner;
  };

  const enter = (folder: string, outer: Variables): void => {
    const calls = build.folders.has(folder)
      ? undefined
      : read(joinPath(folder, 'CMakeLists.txt'), parseCalls);
    if (!calls) return;
    build.folders.set(folder, { notFollowed: [] });
    run(
      calls,
      folder,
      scopeIn(outer, [
        ['CMAKE_CURRENT_SOURCE_DIR', [`/${folder}`]],
        ['CMAKE_CURRENT_LIST_DIR', [`/${folder}`]],
      ]),
      0,
    );
  };

  const run = (calls: Call[], folder: string, variables: Variables, depth: number): void => {
    const state = got(build.folders, folder);
    const placeOf = (path: string): string => placeFrom(folder, path);
    const start = conditions.length;
    let outer = start;
    for (let index = 0; index < calls.length && budget-- > 0 && depth < LIMIT.depth; index++) {
      const { name, args: written } = at(calls, index);
      const args = written.flatMap((arg) => expand(arg, variables));
      const [first = '', ...rest] = args;
      const known = functions.get(name);

      if (/^(if|elseif|else|endif)$/.test(name)) {
        if (name !== 'if' && conditions.length > outer) conditions.pop();
        if (name !== 'endif') conditions.push(conditionOf(written, defaults));
      } else if (name === 'return') {
        // What follows `if(NOT TESTS) return()` needs that option.
        const [not, ...words] =
          conditions.length > outer ? at(conditions, conditions.length - 1).words : [];
        if (not === 'NOT') conditions.splice(outer++, 0, conditionOf(words, defaults));
      } else if (name === 'option') {
        if (/^(ON|TRUE|YES|1)$/i.test(written[2] ?? '')) defaults.set(first, true);
        else if (/^(OFF|FALSE|NO|0|)$/i.test(written[2] ?? '') && !variables.has(first))
          defaults.set(first, false);
      } else if (name === 'get_filename_component') variables.set(first, [componentOf(rest)]);
      else if (/^(function|macro|foreach)$/.test(name)) {
        const body = calls.slice(index + 1, (index = endOf(calls, index)));
        if (name !== 'foreach')
          functions.set(first.toLowerCase(), { parameters: rest, body, isMacro: name === 'macro' });
        else
          for (const item of itemsOf(rest, variables))
            run(body, folder, variables.set(first, [item]), depth + 1);
      } else if (name === 'set') {
        const end = rest.findIndex((word) => word === 'CACHE' || word === 'PARENT_SCOPE');
        const value = end < 0 ? rest : rest.slice(0, end);
        const scope =
          rest[end] === 'PARENT_SCOPE' ? (parents.get(variables) ?? variables) : variables;
        // Of libraries that differ by platform, any may be linked.
        const others =
          conditions.length > outer && /LIB|DEP|LINK/i.test(first) ? (scope.get(first) ?? []) : [];
        scope.set(first, [...new Set([...others, ...value])].slice(0, LIMIT.values));
      } else if (name === 'list' && first === 'APPEND' && rest[0] !== undefined) {
        variables.set(
          rest[0],
          [...(variables.get(rest[0]) ?? []), ...rest.slice(1)].slice(0, LIMIT.values),
        );
      } else if (name === 'cmake_parse_arguments') parseArguments(written, variables);
      else if (name === 'project' && !first.includes(UNKNOWN)) {
        const description = rest.includes('DESCRIPTION')
          ? rest[rest.indexOf('DESCRIPTION') + 1]
          : undefined;
        Object.assign(state, {
          project: first,
          description: description?.includes(UNKNOWN) ? undefined : description,
        });
        variables.set('PROJECT_NAME', [first]).set('PROJECT_SOURCE_DIR', [`/${folder}`]);
        if (folder === home) variables.set('CMAKE_PROJECT_NAME', [first]);
      } else if (name === 'include') {
        const modules = (variables.get('CMAKE_MODULE_PATH') ?? []).map(
          (place) => `${place}/${first}.cmake`,
        );
        const included = firstOf(
          [first, ...modules].filter((path) => path.endsWith('.cmake')),
          (path) => read(placeOf(path), parseCalls),
        );
        run(included ?? [], folder, variables, depth + 1);
      } else if (name === 'add_subdirectory') {
        if (first.includes(UNKNOWN)) state.notFollowed.push('the folders that its build computes');
        else if (!isVendored(`${placeOf(first)}/`)) enter(placeOf(first), variables);
      } else if (known) {
        const inner = known.isMacro ? variables : scopeIn(variables);
        known.parameters.forEach((parameter, place) =>
          inner.set(parameter, args.slice(place, place + 1)),
        );
        run(
          known.body,
          folder,
          inner.set('ARGV', args).set('ARGN', args.slice(known.parameters.length)),
          depth + 1,
        );
      } else record(build, folder, { name, args }, conditions);
    }
    conditions.length = start;
  };

  enter(
    home,
    new Map([
      ['CMAKE_SOURCE_DIR', [`/${home}`]],
      ['CMAKE_MODULE_PATH', []],
    ]),
  );
  return build;
}

/** Notes a call that defines a target, a link or a test. */
function record(
  { folders, targets, aliases }: Build,
  folder: string,
  { name, args: [first = '', ...rest] }: Call,
  conditions: Condition[],
): void {
  const options = [...new Set(conditions.flatMap((each) => each.options))];
  const objects = (): string[] =>
    rest.flatMap((arg) => /\$<TARGET_OBJECTS:([^>]+)>/.exec(arg)?.[1] ?? []);
  const state = got(folders, folder);
  const sources = (): string[] =>
    rest.filter((arg) => /^[\w./-]+\.\w+$/.test(arg)).map((path) => placeFrom(folder, path));
  if (name === 'add_library' || name === 'add_executable') {
    if (rest[0] === 'ALIAS') aliases.set(first, rest[1] ?? '');
    else if (first.includes(UNKNOWN)) state.notFollowed.push(COMPUTED_TARGETS);
    else if (
      !rest.includes('IMPORTED') &&
      !targets.get(first)?.some((other) => other.folder === folder)
    )
      append(targets, first, {
        name: first,
        folder,
        isProgram: name === 'add_executable',
        isBuilt: rest[0] !== 'INTERFACE' && conditions.every(({ isMet }) => isMet),
        links: objects(),
        sources: sources(),
        options,
      });
  } else if (name === 'target_sources') {
    const target = targets.get(first)?.at(-1);
    target?.sources.push(...sources());
    target?.links.push(...objects());
  } else if (name === 'target_link_libraries') {
    // A generator expression ends in the library that it may give.
    const links = rest
      .filter((arg) => !KEYWORD.test(arg))
      .map((arg) => arg.replace(/^\$<.*[^:]:(?!:)|>+$/g, ''));
    targets
      .get(first)
      ?.at(-1)
      ?.links.push(...links);
    if ([first, ...links].some((arg) => arg.includes(UNKNOWN)))
      state.notFollowed.push('the libraries that its build computes');
  } else if (/^(add_test|\w+_discover_tests|gtest_add_tests)$/.test(name)) {
    if (options.length < (state.testOptions?.length ?? Infinity)) state.testOptions = options;
  } else if (/add_\w*(library|executable)$/.test(name))
    state.notFollowed.push(`the targets that \`${name}\` makes`);
}

function placeFrom(folder: string, path: string): string {
  return path.startsWith('/') ? pathFrom('.', path.slice(1)) : pathFrom(folder, path);
}

function componentOf([path = UNKNOWN, part]: string[]): string {
  if (part === 'NAME') return nameOf(path);
  return part === 'NAME_WE' ? nameOf(path).replace(/\..*/, '') : UNKNOWN;
}

/** The place of the call that closes a block. */
function endOf(calls: Call[], start: number): number {
  const { name } = at(calls, start);
  let depth = 0;
  for (let index = start; index < calls.length; index++) {
    depth +=
      Number(at(calls, index).name === name) - Number(at(calls, index).name === `end${name}`);
    if (depth === 0) return index;
  }
  return calls.length;
}

function itemsOf(words: string[], variables: Variables): string[] {
  if (words[0] !== 'IN') return words[0] === 'RANGE' ? [UNKNOWN] : words;
  return words[1] === 'LISTS'
    ? words.slice(2).flatMap((list) => variables.get(list) ?? [UNKNOWN])
    : words.slice(2);
}

/** `cmake_parse_arguments(ARG "" "NAME" "DEPS" …)` gives a function `ARG_NAME` and `ARG_DEPS`. */
function parseArguments(written: string[], variables: Variables): void {
  const [prefix = '', ...lists] = written.slice(written[0] === 'PARSE_ARGV' ? 2 : 0);
  const keys = lists.slice(0, 3).flatMap((list) => expand(list, variables));
  const words =
    written[0] === 'PARSE_ARGV'
      ? (variables.get('ARGN') ?? [])
      : lists.slice(3).flatMap((arg) => expand(arg, variables));
  let current = 'UNPARSED_ARGUMENTS';
  for (const key of [...keys, current]) variables.set(`${prefix}_${key}`, []);
  for (const word of words) {
    if (keys.includes(word)) current = word;
    else got(variables, `${prefix}_${current}`).push(word);
  }
}

function expand(arg: string, variables: Variables): string[] {
  const step = (text: string): string =>
    text.replace(
      /\$(?:ENV)?\{([^${}]*)\}/g,
      (_, name: string) => variables.get(name)?.join(';') ?? UNKNOWN,
    );
  // Twice, for a name that is itself made of a variable.
  const text = step(step(arg));
  return text.length > LIMIT.characters ? [UNKNOWN] : text.split(';').filter(Boolean);
}
