/** Follows a CMake build as far as its text shows. Every branch of an `if` is taken, since any may be. */

import { isVendored, type Manifests } from '@ctxgraph/model';
import { at, folderOf, got, isInside, joinPath, nameOf, pathWithin } from '@ctxgraph/workspace';
import { BINARY, globsOf, placeFrom, record, type CmakeBuild, type CmakeFolder } from './build';
import { parseCalls, type Call } from './calls';
import { conditionOf, type Condition, type Defaults } from './conditions';
import { UNKNOWN } from './expressions';

interface Definition {
  parameters: string[];
  body: Call[];
  isMacro: boolean;
  /** The script that defines it. */
  script: string[];
}

/** A path in one starts with `/`, from the workspace root. */
type Variables = Map<string, string[]>;

/** Functions may call each other without end. */
const LIMIT = { depth: 20, calls: 200_000, values: 2000, characters: 100_000 };

export function configureCmake({ read }: Manifests, home: string): CmakeBuild {
  const build: CmakeBuild = {
    folders: new Map(),
    targets: new Map(),
    customs: new Map(),
    aliases: new Map(),
  };
  const functions = new Map<string, Definition>();
  /** The arguments of each `FetchContent_Declare`, with the folder that makes it. */
  const declared = new Map<string, { folder: string; args: string[] }>();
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

  const enter = (
    folder: string,
    outer: Variables,
    placing: Pick<CmakeFolder, 'parent' | 'binary' | 'isExcluded'>,
  ): void => {
    const script = joinPath(folder, 'CMakeLists.txt');
    const calls = build.folders.has(folder) ? undefined : read(script, parseCalls);
    if (!calls) return;
    const parent = placing.parent === undefined ? undefined : got(build.folders, placing.parent);
    build.folders.set(folder, {
      ...placing,
      isExcluded: placing.isExcluded || parent?.isExcluded === true,
      isTesting: parent?.isTesting === true,
      links: [...(parent?.links ?? [])],
      shared: [],
      templates: [],
      steps: { targets: [], paths: [] },
      tests: { targets: [], paths: [] },
      notFollowed: [],
    });
    run(
      calls,
      folder,
      scopeIn(outer, [
        ['CMAKE_CURRENT_SOURCE_DIR', [`/${folder}`]],
        ['CMAKE_CURRENT_BINARY_DIR', [binaryValue(placing.binary)]],
        ...listVariables(script),
      ]),
      0,
    );
  };

  /** As `add_subdirectory` does, with its arguments. */
  const add = (parent: string, variables: Variables, [given = '', ...rest]: string[]): void => {
    const state = got(build.folders, parent);
    const folder = placeFrom(parent, given);
    if (given.includes(UNKNOWN) || given.includes(BINARY))
      state.notFollowed.push('the folders that its build computes');
    else if (isVendored(`${folder}/`)) state.shared.push(`${folder}/**`);
    else {
      const stated = rest.find((word) => !/^(EXCLUDE_FROM_ALL|SYSTEM)$/.test(word));
      const usual = isInside(parent, folder) ? pathWithin(parent, folder) : UNKNOWN;
      enter(folder, variables, {
        parent,
        binary: binaryFrom(state.binary, stated ?? usual),
        isExcluded: rest.includes('EXCLUDE_FROM_ALL'),
      });
    }
  };

  /** Content that is not downloaded is added like any folder. */
  const fetch = (parent: string, variables: Variables, name: string): void => {
    const { folder, args } = declared.get(name) ?? { folder: parent, args: [] };
    const source = after(args, 'SOURCE_DIR');
    if (source === undefined || source.includes(BINARY)) return;
    if (args.some((word) => /^(URL|\w+_REPOSITORY)$/.test(word))) return;
    add(parent, variables, [
      `/${placeFrom(folder, source)}/${after(args, 'SOURCE_SUBDIR') ?? '.'}`,
      after(args, 'BINARY_DIR') ?? `${BINARY}/_deps/${name}-build`,
      ...args.filter((word) => word === 'EXCLUDE_FROM_ALL'),
    ]);
  };

  const include = (folder: string, variables: Variables, name: string, depth: number): void => {
    const state = got(build.folders, folder);
    if (name === 'CTest') state.isTesting = true;
    const modules = (variables.get('CMAKE_MODULE_PATH') ?? []).map(
      (place) => `${place}/${name}.cmake`,
    );
    for (const given of [name, ...modules].filter((path) => /\.(cmake|txt)$/.test(path))) {
      const script = placeFrom(folder, given);
      const calls = read(script, parseCalls);
      if (!calls) continue;
      state.shared.push(script);
      const former = listVariables(script).map(([key, value]) => {
        const was = got(variables, key);
        variables.set(key, value);
        return [key, was] as const;
      });
      run(calls, folder, variables, depth + 1);
      for (const [key, value] of former) variables.set(key, value);
      return;
    }
  };

  const run = (calls: Call[], folder: string, variables: Variables, depth: number): void => {
    const state = got(build.folders, folder);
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
      } else if (name === 'get_filename_component')
        variables.set(first, [componentOf(folder, rest)]);
      else if (name === 'file' && first.startsWith('GLOB') && rest[0] !== undefined)
        variables.set(rest[0], globsOf(folder, rest.slice(1), first === 'GLOB_RECURSE'));
      else if (name === 'aux_source_directory' && rest[0] !== undefined)
        variables.set(rest[0], [
          ...(variables.get(rest[0]) ?? []),
          ...globsOf(folder, [`${first}/*`], false),
        ]);
      else if (/^(function|macro|foreach)$/.test(name)) {
        const body = calls.slice(index + 1, (index = endOf(calls, index)));
        if (name !== 'foreach')
          functions.set(first.toLowerCase(), {
            parameters: rest,
            body,
            isMacro: name === 'macro',
            script: got(variables, 'CMAKE_CURRENT_LIST_FILE'),
          });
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
        const description = after(rest, 'DESCRIPTION');
        Object.assign(state, {
          project: first,
          description: description?.includes(UNKNOWN) ? undefined : description,
        });
        variables.set('PROJECT_NAME', [first]);
        for (const prefix of ['PROJECT', first])
          variables
            .set(`${prefix}_SOURCE_DIR`, [`/${folder}`])
            .set(`${prefix}_BINARY_DIR`, [binaryValue(state.binary)]);
        if (folder === home) variables.set('CMAKE_PROJECT_NAME', [first]);
      } else if (name === 'include') include(folder, variables, first, depth);
      else if (name === 'add_subdirectory') add(folder, variables, args);
      else if (name === 'fetchcontent_declare')
        declared.set(first.toLowerCase(), { folder, args: rest });
      else if (name === 'fetchcontent_makeavailable')
        for (const content of args) fetch(folder, variables, content.toLowerCase());
      else if (known) {
        state.shared.push(...known.script.map((path) => placeFrom(folder, path)));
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
      ['CMAKE_BINARY_DIR', [BINARY]],
      ['CMAKE_MODULE_PATH', []],
    ]),
    { parent: undefined, binary: '.', isExcluded: false },
  );
  return build;
}

function listVariables(script: string): [string, string[]][] {
  return [
    ['CMAKE_CURRENT_LIST_FILE', [`/${script}`]],
    ['CMAKE_CURRENT_LIST_DIR', [`/${folderOf(script)}`]],
  ];
}

function binaryValue(binary: string | undefined): string {
  return binary === undefined ? UNKNOWN : `${BINARY}/${binary}`;
}

function binaryFrom(outer: string | undefined, given: string): string | undefined {
  if (given.includes(UNKNOWN) || given.startsWith('/')) return undefined;
  return given.startsWith(BINARY)
    ? joinPath('.', `.${given.slice(1)}`)
    : outer && joinPath(outer, given);
}

function after(words: string[], keyword: string): string | undefined {
  return words.includes(keyword) ? words[words.indexOf(keyword) + 1] : undefined;
}

function componentOf(folder: string, [path = UNKNOWN, part = '']: string[]): string {
  // A pattern stands for many files, whose names we lack.
  if (path.includes('*')) return UNKNOWN;
  const isSource = !path.includes(UNKNOWN) && !path.includes(BINARY);
  if (isSource && /^(ABSOLUTE|REALPATH)$/.test(part)) return `/${placeFrom(folder, path)}`;
  if (isSource && /^(DIRECTORY|PATH)$/.test(part) && path.startsWith('/'))
    return `/${joinPath(placeFrom(folder, path), '..')}`;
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
