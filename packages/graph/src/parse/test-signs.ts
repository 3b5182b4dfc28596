/** What a file shows of test runners. */

import type { Module } from '@ctxgraph/model';
import type { Node } from 'oxc-parser';
import { dottedName, isFunction } from './nodes';
import { holdsAny, holdsWhole, matchesOf } from './search';

/** `shopTest(…)`, `describeIf(…)` and the like, which people make from the runner's own. */
const WRAPPER = /^(\w*[a-z\d]Test|(test|it|describe)[A-Z]\w*)(\.|$)/;
const TEST_CALL = /^(describe|it|test|suite|context|(t|tap|Deno|QUnit)\.test)(\.|$)/;
/** Whether a statement is a call such as `describe(…)` or `test.each(…)(…)`. */
export function declaresTest(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement') return false;
  let node: Node = statement.expression;
  if (node.type === 'AwaitExpression') node = node.argument;
  if (node.type !== 'CallExpression') return false;
  const [title, ...rest] = node.arguments;
  const hasTitleAndBody =
    (title?.type === 'Literal' || title?.type === 'TemplateLiteral') && rest.some(isFunction);
  while (node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression') {
    node = node.type === 'CallExpression' ? node.callee : node.tag;
  }
  const name = dottedName(node) ?? '';
  return (
    (TEST_CALL.test(name) || (hasTitleAndBody && WRAPPER.test(name))) &&
    !/\.(before|after|use|extend)/.test(name)
  );
}

/** A path as the first argument of a call, or under a key for one, perhaps behind a host. */
const REQUEST =
  /(?:\(|\b(?:path|url|redirectPath):)\s*(['"`])(?:\$\{[^}]*\}|https?:\/\/[^/'"`]+)?(\/(?:[\w./-]|\$\{[^}]*\})*)(?:[?#]|\1)/g;
/** Holds where a match of {@link REQUEST} is a title, an assertion or work on a string. */
const NO_REQUEST =
  /(?<=\b(?:describe|it|test|route|intercept|join|resolve|startsWith|endsWith|includes|split|replace\w*|\w*[iI]ndexOf|concat|match|to[A-Z]\w*|waitFor\w*)\s*)/y;
/** Helpers take the path as a later argument, or from a constant. Only an API's can be told from a file's there. */
const API_PATH =
  /(?:,|[^=!]=)\s*(['"`])(?:\$\{[^}]*\})?(\/(?:api|v\d+)\/(?:[\w./-]|\$\{[^}]*\})+)(?:[?#]|\1)/g;
const MOST_REQUESTS = 40;
/** An address on the internet. Names for this machine and for examples are no part of it. */
const REMOTE =
  /^https?:\/\/(?:[\w-]+\.)+(?!(?:local(?:host)?|test|internal)\b)[a-z]+(?![\w.-])(?<!\bexample\.\w+)/;
const CONSTANT = /\bconst (\w+) = ['"`](https?:[^'"`]+)/g;

const SKIPPING_WORDS = ['.skip', '.runIf', '.fixme', 'xdescribe(', 'xit('];
const SKIPPED = /\b(?:describe|suite|it|test)\.(?:skip|skipIf|runIf|fixme)\b|\bx(?:describe|it)\(/;
/** A group that always runs, at the top level; a test that does, at any. */
const PLAIN_GROUP =
  /^(?:test\.)?(?:describe|suite|it|test)(?:\.(?:each|concurrent|sequential|serial))*[(`]/m;
const PLAIN_TEST = /^\s*(?:it|test)(?:\.(?:each|concurrent|only))*[(`]/m;
/** Playwright's way to skip a whole file. */
const SKIPS_FILE = /^test\.skip\(\s*[^'"`\s]/m;

const TITLE = /\b(?:describe|suite|it|test)(?:\.\w+)*\(\s*(?:(['"`]).*?\1|[\w$.]+)/g;

/** For a file that declares tests. */
export function readTestSigns(text: string, module: Module): void {
  if (
    holdsAny(text, SKIPPING_WORDS) &&
    SKIPPED.test(text) &&
    (!PLAIN_GROUP.test(text) || !PLAIN_TEST.test(text) || SKIPS_FILE.test(text))
  )
    module.skipsItself = true;
  const titles = text.match(TITLE)?.join() ?? '';
  const titled = module.imports
    .flatMap(({ names }) => names.map(({ name }) => name))
    .filter(
      (name) =>
        /^(?!(describe|suite|it|test|default)$)[\w$]+$/.test(name) && holdsWhole(titles, name),
    );
  if (titled.length > 0) module.titled = titled;
  if (!/[`'"}]\/|localhost|\/\/127\./.test(text)) return;
  const hosts = new Map(matchesOf(CONSTANT, text).map(([, name, url]) => [name, url]));
  const isRemote = ([call, quote = '']: RegExpExecArray): boolean => {
    const address = call.slice(call.indexOf(quote) + 1);
    return REMOTE.test(hosts.get(/^\$\{(\w+)\}/.exec(address)?.[1]) ?? address);
  };
  const paths = [...requestsIn(text), ...matchesOf(API_PATH, text)]
    .filter((match) => !isRemote(match))
    .map(([, , path = '']) => path.replace(/[^/]*\$\{[^}]*\}[^/]*/g, '*'));
  if (paths.length > 0) module.requests = [...new Set(paths)].sort().slice(0, MOST_REQUESTS);
}

/** Within the search, looking behind would be tried at every character. */
function requestsIn(text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  REQUEST.lastIndex = 0;
  for (let match = REQUEST.exec(text); match; match = REQUEST.exec(text)) {
    NO_REQUEST.lastIndex = match.index;
    if (NO_REQUEST.test(text)) REQUEST.lastIndex = match.index + 1;
    else matches.push(match);
  }
  return matches;
}
