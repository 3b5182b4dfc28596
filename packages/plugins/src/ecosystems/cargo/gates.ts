/** What the `cfg` attributes of a Rust file say of features: which its tests need, and which cannot be built. */

import type { Condition, Gates } from '@ctxgraph/model';
import { append, at } from '@ctxgraph/workspace';
import { allOf, ALWAYS, distinct, NEVER, SOMEWHERE, switched } from '../shared/conditions';

/** Stands for an example in a doc comment, which is a test too. */
const DOCTEST = '#[doctest]';
/** What `target_os` and its kind can be on a machine where people run tests. */
const ON_HOST =
  /^"(linux|macos|windows|unix|x86_64|aarch64|gnu|musl|msvc|apple|pc|unknown|little|\d+|)"$/;
const TOKEN =
  /#!?\[[^\]]*\]|[{};]|\bcompile_error!|\buse\s[^;{*]*\b(\w+)(?=\s*;)|\b(mod|fn|struct|enum|trait|type|static|const(?!\s+(?:unsafe|async|fn)\b))\s+(\w+)/g;

interface Scope {
  conditions: Condition[];
  /** The inline modules on the way here, each with a slash. */
  folder: string;
  /** The conditions under which each name is defined in it. */
  definitions?: Map<string, Condition[]>;
}

/** @param noise matches comments and strings. */
export function gatesIn(text: string, noise: RegExp): Gates | undefined {
  if (!/feature\s*=\s*"/.test(text)) return undefined;
  const gates: Required<Omit<Gates, 'file'>> = {
    tests: [],
    modules: [],
    refused: [],
    unstable: [],
  };
  const scopes: Scope[] = [{ conditions: [], folder: '' }];
  // What the attributes before the next item have said.
  let pending: Condition[] = [];
  let isTest = false;
  let moduleName: string | undefined;

  const code = withoutNoise(text, noise);
  for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
    const { 0: token, 1: used, 2: keyword, 3: name } = match;
    const scope = at(scopes, scopes.length - 1);
    // Most tokens are plain code, for which nothing is to be allocated.
    const isPlain = pending.length === 0 && !isTest && moduleName === undefined;
    if (isPlain && token.length === 1) {
      if (token === '{') scopes.push({ conditions: scope.conditions, folder: scope.folder });
      else if (token === '}' && scopes.length > 1) scopes.pop();
      continue;
    }
    const conditions = pending.length === 0 ? scope.conditions : [...scope.conditions, ...pending];
    if (token.startsWith('#')) {
      const [word, , ...rest] = token.match(/"[^"]*"|\w+|[(),=]/g) ?? [];
      if (word === 'cfg' && token[1] === '!') scope.conditions = [...conditions, predicate(rest)];
      else if (word === 'cfg') pending.push(predicate(rest));
      else if (word === 'cfg_attr' && /,\s*feature\(/.test(token))
        gates.unstable.push(predicate(rest));
      else isTest ||= /^#\[(\w+::)*(rs|doc)?test\b/.test(token);
    } else if (token === 'compile_error!') {
      // Without an attribute of its own, it is what a macro says to a wrong call.
      if (pending.length > 0) gates.refused.push(allOf(conditions));
    } else if ('{};'.includes(token)) {
      if (isTest) gates.tests.push(allOf(conditions));
      const folder = moduleName === undefined ? scope.folder : `${scope.folder}${moduleName}/`;
      if (token === '{') scopes.push({ conditions, folder });
      else if (token === '}' && scopes.length > 1) scopes.pop();
      else if (moduleName !== undefined && conditions.length > 0)
        gates.modules.push([scope.folder + moduleName, allOf(conditions)]);
      [pending, isTest, moduleName] = [[], false, undefined];
    } else {
      if (keyword === 'mod') moduleName = name;
      if (pending.length === 0 || (used ?? name) === '_') continue;
      // Two features that each define one name exclude each other, whether or not the crate says so.
      const [key, own] = [`${keyword ?? 'use'} ${used ?? name}`, allOf(conditions)];
      scope.definitions ??= new Map();
      for (const other of scope.definitions.get(key) ?? [])
        gates.refused.push(allOf([own, other]).filter(({ isUnsure }) => !isUnsure));
      append(scope.definitions, key, own);
    }
  }
  return { ...gates, tests: distinct(gates.tests), refused: distinct(gates.refused) };
}

/** Keeps the strings that may name a feature, and a mark for each example that `cargo test` runs. */
function withoutNoise(text: string, noise: RegExp): string {
  let isInFence = false;
  return text.replace(noise, (found) => {
    if (!found.includes('```')) return /^"[\w+.-]*"$/.test(found) ? found : '';
    const fence = /^\/\/[/!]\s*```+(.*)/.exec(found)?.[1];
    if (fence === undefined) return '';
    isInFence = !isInFence;
    if (!isInFence || !/^(rust|no_run|should_panic|[, ])*$/.test(fence)) return '';
    return found.startsWith('//!') ? `${DOCTEST};` : DOCTEST;
  });
}

/** Takes one predicate, such as `all(test, not(feature = "a"))`, off the tokens. */
function predicate(tokens: string[], isWanted = true): Condition {
  const word = tokens.shift();
  if (tokens[0] === '=') {
    const [, value = ''] = tokens.splice(0, 2);
    if (word === 'feature') return switched(value.slice(1, -1), isWanted);
    if (word === 'target_has_atomic') return isWanted ? ALWAYS : NEVER;
    if (!word?.startsWith('target_') || ON_HOST.test(value)) return SOMEWHERE;
    return isWanted ? NEVER : ALWAYS;
  }
  if (tokens[0] !== '(') {
    if (word === 'unix' || word === 'windows') return SOMEWHERE;
    // Any other name, such as `loom` or `miri`, is not set by `cargo test`.
    return /^(test|doctest|debug_assertions|true)$/.test(word ?? '') === isWanted ? ALWAYS : NEVER;
  }
  const operands: Condition[] = [];
  while (tokens.length > 0 && tokens.shift() !== ')') {
    if (tokens.at(0) !== ')') operands.push(predicate(tokens, isWanted !== (word === 'not')));
  }
  return (word === 'all') === isWanted ? allOf(operands) : operands.flat();
}
