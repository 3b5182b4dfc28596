/** The folders, targets and tests of a CMake build, and what each call adds to them. */

import { append, folderOf, got, joinPath, nameOf } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import type { Call } from './calls';
import type { Condition } from './conditions';
import { targetsIn, UNKNOWN, valuesIn } from './expressions';

/** What a target, a test or a custom command draws on. */
export interface Uses {
  /** Words that may name a target. */
  targets: string[];
  /** Paths and globs from the workspace root, which need not exist. */
  paths: string[];
}

export interface CmakeTarget {
  name: string;
  folder: string;
  isProgram: boolean;
  /** False for one that only passes settings on, or that the build may lack even with its options. */
  isBuilt: boolean;
  /** Whether it is built only when asked for by name. */
  isExcluded: boolean;
  links: string[];
  /** The paths and globs that it compiles, where they are known. */
  sources: string[];
  /** What it waits for or looks into, without linking or compiling it. */
  uses: Uses;
  /** The options, off by default, without which it is not defined. */
  options: string[];
}

export interface CmakeFolder {
  /** The folder that adds it. */
  parent: string | undefined;
  /** Its folder within the build's; `undefined` if that is computed. */
  binary: string | undefined;
  isExcluded: boolean;
  /** Whether `enable_testing` was called in it, or before it was added. */
  isTesting: boolean;
  project?: string | undefined;
  description?: string | undefined;
  /** The options, off by default, without which it has no test; `undefined` if it never has one. */
  testOptions?: string[];
  /** What `link_libraries` gives each later target. */
  links: string[];
  /** Paths and globs that bear on the folders that it adds too: scripts, and include directories. */
  shared: string[];
  /** The templates from which it writes headers. */
  templates: string[];
  /** What its custom commands and its targets with computed names use, and the files that it copies. */
  steps: Uses;
  tests: Uses;
  notFollowed: string[];
}

export interface CmakeBuild {
  folders: Map<string, CmakeFolder>;
  /** By name. Each branch of an `if` may define its own. */
  targets: Map<string, CmakeTarget[]>;
  /** Custom targets and external projects, which count only for the targets that wait for them. */
  customs: Map<string, { folder: string; uses: Uses }>;
  aliases: Map<string, string>;
}

/** Stands for the build's own folder at the start of a path. */
export const BINARY = '\u0001';
export const COMPUTED_TARGETS = 'the targets that its build computes';
const KEYWORD = /^(PUBLIC|PRIVATE|INTERFACE|LINK_\w+|debug|optimized|general)$/;
const HEADERS = '**/*.{h,hh,hpp,hxx,h++,cuh,inc,inl,ipp,tpp,tcc,def}';

/** Notes a call that defines a target or a test, or says what one uses. */
export function record(
  build: CmakeBuild,
  folder: string,
  { name, args }: Call,
  conditions: Condition[],
): void {
  const { folders, targets, customs, aliases } = build;
  const [first = '', ...rest] = args;
  const state = got(folders, folder);
  const options = (): string[] => [...new Set(conditions.flatMap((each) => each.options))];
  const set = (target: string, property: string, values: string[]): void => {
    setProperty(build, folder, target, property, values);
  };

  if (name === 'add_library' || name === 'add_executable') {
    if (rest[0] === 'ALIAS') aliases.set(first, rest[1] ?? '');
    else if ([UNKNOWN, BINARY, '*'].some((mark) => first.includes(mark))) {
      state.notFollowed.push(COMPUTED_TARGETS);
      addUses(state.steps, folder, rest);
    } else if (!rest.includes('IMPORTED')) {
      if (!targets.get(first)?.some((other) => other.folder === folder))
        append(targets, first, {
          name: first,
          folder,
          isProgram: name === 'add_executable',
          isBuilt: rest[0] !== 'INTERFACE' && conditions.every(({ isMet }) => isMet),
          isExcluded: state.isExcluded || rest.includes('EXCLUDE_FROM_ALL'),
          links: [...state.links],
          sources: [],
          uses: { targets: [], paths: [] },
          options: options(),
        });
      set(first, 'SOURCES', rest);
    }
  } else if (name.startsWith('target_')) set(first, name.slice(7).toUpperCase(), rest);
  else if (name === 'set_target_properties') {
    const start = args.indexOf('PROPERTIES');
    for (const target of args.slice(0, Math.max(start, 0)))
      for (const [property = '', ...values] of sectionsOf(args.slice(start + 1)))
        set(target, property, values);
  } else if (name === 'set_property' && first === 'TARGET') {
    const start = rest.indexOf('PROPERTY');
    const [property = '', ...values] = rest.slice(start + 1);
    for (const target of rest.slice(0, Math.max(start, 0)))
      if (!target.startsWith('APPEND')) set(target, property, values);
  } else if (name === 'link_libraries') state.links.push(...librariesIn(args, state));
  else if (name === 'include_directories') state.shared.push(...headersIn(folder, args));
  else if (name === 'add_dependencies')
    (targets.get(first)?.at(-1) ?? customs.get(first))?.uses.targets.push(...rest);
  else if (name === 'add_custom_command') {
    // `TARGET x POST_BUILD` names what it belongs to.
    const owner = first === 'TARGET' ? targets.get(rest[0] ?? '')?.at(-1) : undefined;
    addUses(owner?.uses ?? state.steps, folder, rest.slice(1));
  } else if (name === 'add_custom_target' || name === 'externalproject_add') {
    const uses: Uses = { targets: [], paths: [] };
    addUses(uses, folder, rest);
    customs.set(first, { folder, uses });
  } else if (name === 'configure_file') {
    const isHeader = /\.(h|hh|hpp|hxx|inc)$/.test(rest[0] ?? '');
    (isHeader ? state.templates : state.steps.paths).push(...pathsIn(folder, [first]));
  } else if (name === 'file' && /^(READ|STRINGS)$/.test(first))
    state.shared.push(...pathsIn(folder, rest.slice(0, 1)));
  else if (name === 'file' && /^COPY(_FILE)?$/.test(first))
    state.steps.paths.push(...pathsIn(folder, rest));
  else if (name === 'enable_testing') state.isTesting = true;
  else if (/^(add_test|\w+_discover_tests|gtest_add_tests)$/.test(name)) {
    if (options().length < (state.testOptions?.length ?? Infinity)) state.testOptions = options();
    // A test's own name may be that of any target.
    addUses(state.tests, folder, name === 'add_test' ? rest.slice(Number(first === 'NAME')) : args);
  } else if (name === 'set_tests_properties' || (name === 'set_property' && first === 'TEST'))
    addUses(state.tests, folder, args.slice(args.findIndex((arg) => arg.startsWith('PROPERT'))));
  else if (/add_\w*(library|executable)$/.test(name))
    state.notFollowed.push(`the targets that \`${name}\` makes`);
}

function setProperty(
  { folders, targets }: CmakeBuild,
  folder: string,
  name: string,
  property: string,
  values: string[],
): void {
  const target = targets.get(name)?.at(-1);
  const unnamed = got(folders, folder).steps;
  const key = property.replace(/^INTERFACE_/, '');
  if (key === 'LINK_LIBRARIES') {
    const links = librariesIn(values, got(folders, folder), name);
    // A target with a computed name is still one of this folder.
    (target?.links ?? (name.includes(UNKNOWN) ? unnamed.targets : [])).push(
      ...links,
      ...targetsIn(values),
    );
  } else if (!target) {
    if (name.includes(UNKNOWN) && key === 'INCLUDE_DIRECTORIES')
      unnamed.paths.push(...headersIn(folder, values));
  } else if (key === 'SOURCES') {
    target.sources.push(...pathsIn(folder, values).filter((path) => /\.\w+$|\*$/.test(path)));
    target.links.push(...targetsIn(values));
  } else if (key === 'EXCLUDE_FROM_ALL')
    target.isExcluded = !/^(OFF|FALSE|NO|0)$/i.test(values[0] ?? '');
  else {
    target.uses.targets.push(...targetsIn(values));
    if (key === 'INCLUDE_DIRECTORIES') target.uses.paths.push(...headersIn(folder, values));
    // A definition often tells a test where its data is.
    else if (/^(COMPILE_DEFINITIONS|PRECOMPILE_HEADERS|LINK_(OPTIONS|DEPENDS))$/.test(key))
      target.uses.paths.push(...pathsIn(folder, values.map(withoutSetting)));
  }
}

function librariesIn(args: string[], { notFollowed }: CmakeFolder, target = ''): string[] {
  const links = valuesIn(args).filter((arg) => !KEYWORD.test(arg));
  if ([target, ...links].some((arg) => arg.includes(UNKNOWN)))
    notFollowed.push('the libraries that its build computes');
  return links;
}

/** Splits `KEY value value KEY value`. A value that is a list has become several words. */
function sectionsOf(words: string[]): string[][] {
  const sections: string[][] = [];
  for (const word of words) {
    const last = sections.at(-1);
    if (!last || (last.length > 1 && /^[A-Z][A-Z_]+$/.test(word))) sections.push([word]);
    else last.push(word);
  }
  return sections;
}

/** Takes from a command line the targets that it names, and its paths. */
function addUses(uses: Uses, folder: string, args: string[]): void {
  const words = valuesIn(args.filter((_, place) => args[place - 1] !== 'COMMENT')).map(
    withoutSetting,
  );
  const isProgram = (word: string, place: number): boolean =>
    word.includes('/') && (word.startsWith(BINARY) || words[place - 1] === 'COMMAND');
  uses.targets.push(
    ...targetsIn(args),
    ...words.map((word, place) => (isProgram(word, place) ? nameOf(word) : word)),
  );
  uses.paths.push(...pathsIn(folder, words));
}

/** The path in `--data=/path` or `DATA="/path"`. */
function withoutSetting(word: string): string {
  return word.replace(/^[^/]*=|\\?"/g, '');
}

function headersIn(folder: string, args: string[]): string[] {
  return pathsIn(folder, args).map((path) => joinPath(path, HEADERS));
}

/** Keywords, and words with a computed part, are no paths. */
function pathsIn(folder: string, args: string[]): string[] {
  return valuesIn(args)
    .filter((arg) => /^[\p{L}\d_./*+@ -]+$/u.test(arg) && !/^([A-Z_]+$|-)/.test(arg))
    .map((path) => placeFrom(folder, path));
}

/** A path that starts with `/` is from the workspace root. */
export function placeFrom(folder: string, path: string): string {
  return path.startsWith('/') ? pathFrom('.', path.slice(1)) : pathFrom(folder, path);
}

/** The value of `file(GLOB …)` or `aux_source_directory`: the patterns stand for their files. */
export function globsOf(folder: string, patterns: string[], isDeep: boolean): string[] {
  // The folder after `RELATIVE` is no pattern.
  return pathsIn(
    folder,
    patterns.filter((_, place) => patterns[place - 1] !== 'RELATIVE'),
  ).map((path) => `/${isDeep ? joinPath(folderOf(path), `**/${nameOf(path)}`) : path}`);
}
