/** Follows a CMake build as far as its text shows. Every branch of an `if` is taken, since any may be. */

import { append, at, firstOf, got, joinPath, nameOf } from '@ctxgraph/workspace';
import { isVendored } from '../samples';
import { parseCalls, type Call } from './cmake-calls';
import { pathFrom, type Manifests } from './language';

export interface CmakeTarget {
  name: string;
  folder: string;
  isProgram: boolean;
  /** False for one that only passes settings on. */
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
  const offByDefault = new Set<string>();
  /** For each `if` around the call at hand, the options that it needs. */
  const conditions: string[][] = [];

  const enter = (folder: string, outer: Variables): void => {
    const calls = build.folders.has(folder)
      ? undefined
      : read(joinPath(folder, 'CMakeLists.txt'), parseCalls);
    if (!calls) return;
    build.folders.set(folder, { notFollowed: [] });
    run(
      calls,
      folder,
      new Map([
        ...outer,
        ['CMAKE_CURRENT_SOURCE_DIR', [`/${folder}`]],
        ['CMAKE_CURRENT_LIST_DIR', [`/${folder}`]],
      ]),
      0,
    );
  };

  const run = (calls: Call[], folder: string, variables: Variables, depth: number): void => {
    const state = got(build.folders, folder);
    const placeOf = (path: string): string => placeFrom(folder, path);
    const outer = conditions.length;
    for (let index = 0; index < calls.length && budget-- > 0 && depth < LIMIT.depth; index++) {
      const { name, args: written } = at(calls, index);
      const args = written.flatMap((arg) => expand(arg, variables));
      const [first = '', ...rest] = args;
      const known = functions.get(name);

      if (/^(if|elseif|else|endif)$/.test(name)) {
        if (name !== 'if' && conditions.length > outer) conditions.pop();
        if (name !== 'endif')
          conditions.push(requiredBy(written).filter((each) => offByDefault.has(each)));
      } else if (name === 'option') {
        if (/^(OFF|FALSE|NO|0|)$/i.test(written[2] ?? '') && !variables.has(first))
          offByDefault.add(first);
      } else if (name === 'get_filename_component') variables.set(first, [componentOf(rest)]);
      else if (/^(function|macro|foreach)$/.test(name)) {
        const body = calls.slice(index + 1, (index = endOf(calls, index)));
        if (name !== 'foreach')
          functions.set(first.toLowerCase(), { parameters: rest, body, isMacro: name === 'macro' });
        else
          for (const item of itemsOf(rest, variables))
            run(body, folder, variables.set(first, [item]), depth + 1);
      } else if (name === 'set' && !rest.includes('PARENT_SCOPE')) {
        const value = rest.includes('CACHE') ? rest.slice(0, rest.indexOf('CACHE')) : rest;
        // Of libraries that differ by platform, any may be linked.
        const others =
          conditions.length > outer && /LIB|DEP|LINK/i.test(first)
            ? (variables.get(first) ?? [])
            : [];
        variables.set(first, [...new Set([...others, ...value])].slice(0, LIMIT.values));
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
        const inner = known.isMacro ? variables : new Map(variables);
        known.parameters.forEach((parameter, place) =>
          inner.set(parameter, args.slice(place, place + 1)),
        );
        run(
          known.body,
          folder,
          inner.set('ARGV', args).set('ARGN', args.slice(known.parameters.length)),
          depth + 1,
        );
      } else record(build, folder, { name, args }, [...new Set(conditions.flat())]);
    }
    conditions.length = outer;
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
  options: string[],
): void {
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
        isBuilt: rest[0] !== 'INTERFACE',
        links: [],
        sources: sources(),
        options,
      });
  } else if (name === 'target_sources')
    targets
      .get(first)
      ?.at(-1)
      ?.sources.push(...sources());
  else if (name === 'target_link_libraries') {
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

/** The variables that must be true for a condition to hold. */
function requiredBy(words: string[]): string[] {
  if (words.includes('OR')) return [];
  const terms = words.join(' ').split(' AND ');
  return terms.flatMap((term) => /^(?:\$\{)?(\w+)\}?$/.exec(term)?.[1] ?? []);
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
