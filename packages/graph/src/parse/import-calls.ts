/** Imports that can stand anywhere: `import()`, `require`, mocks, globs and URLs. */

import { escapeRegExp, type Import, type ImportedName, type ImportKind } from '@ctxgraph/model';
import type { CallExpression, Node } from 'oxc-parser';
import { pathKind, patternOf } from './built-paths';
import { compiled } from './compiled';
import {
  dottedName,
  isFunction,
  isWrapper,
  keyOf,
  keysTakenBy,
  nameIn,
  nodesAt,
  stringOf,
} from './nodes';
import type { Reading } from './reading';
import { membersRead, referencesTo } from './references';
import { holds, matchesOf } from './search';

const candidateOf = compiled(
  ({ mockers }) =>
    new RegExp(
      [
        /import\s*[(./]|(?:module\.|__non_webpack_)?require(?:__)?\b|declare\s+module\s+['"]/
          .source,
        /(?:proxyquire|requireInject|rewire|esmock|jiti(?:\.import)?|tsImport|(?:t|tap)\.mock\w*|(?:t\.)?mock\.module)\(/
          .source,
        anyOf(mockers) + /\s*\.\s*(?:mock|doMock|unstable_mock|import|require|create)/.source,
      ]
        .join('|')
        .replace(/.*/, '\\b(?:$&)'),
      'g',
    ),
);

const callsOf = compiled(({ mockers }): [callee: RegExp, kind: ImportKind][] => [
  [/^(require|module\.require|__non_webpack_require__)$/, 'static'],
  [/^(require\.context|import\.meta\.webpackContext)$/, 'context'],
  [new RegExp(`^${anyOf(mockers)}\\.(mock|doMock|unstable_mockModule)$`), 'mock'],
  // Bun's and Node's own runners.
  [/^(t\.)?mock\.module$/, 'mock'],
  [new RegExp(`^${anyOf(mockers)}\\.(importMock|requireMock|createMockFromModule)$`), 'automock'],
  [new RegExp(`^${anyOf(mockers)}\\.(importActual|requireActual)$`), 'dynamic'],
  [/^(proxyquire|requireInject|rewire|esmock|(t|tap)\.mock(Require|Import)?)$/, 'mention'],
  // How a config in JavaScript loads TypeScript.
  [/^(jiti(\.import)?|tsImport)$/, 'mention'],
  [/^(require|import\.meta)\.resolve$/, 'path'],
  [/^import\.meta\.glob$/, 'glob'],
]);

const REQUIRE_ALIAS =
  /\b(?:const|let|var) ([\w$]+)(?:: \w+)? = (?:(?:\w+\.)?createRequire\((?![^\n;]*\)[(.])|require\s*[;\n])/g;
const WHOLE: ImportedName[] = [{ name: '*' }];

export function readImportCalls(reading: Reading): void {
  const { program, text } = reading.syntax;
  const aliases = aliasesOfRequire(text);
  const others =
    aliases.length === 0
      ? []
      : text.matchAll(
          new RegExp(
            `(?<![\\w$.])(?:${aliases.map(escapeRegExp).join('|')})(?=\\(|\\.resolve)`,
            'g',
          ),
        );
  for (const { index } of [...matchesOf(candidateOf(reading.rules), text), ...others]) {
    const nodes = nodesAt(program, index);
    // Anywhere else the match is inside a string or a comment.
    if (nodes[0]?.start !== index) continue;
    const found = importAt(nodes, reading, aliases);
    if (found)
      reading.module.imports.push(
        isPartialMock(found, nodes, reading)
          ? { ...found, kind: 'mock', names: [], keepsReal: true }
          : found,
      );
  }
}

function aliasesOfRequire(text: string): string[] {
  if (!holds(text, 'quire') || !/createRequire|= require\s*[;\n]/.test(text)) return [];
  return matchesOf(REQUIRE_ALIAS, text).flatMap(([, name]) =>
    name === undefined || name === 'require' ? [] : name,
  );
}

/**
 * A factory that spreads the real module keeps it for the code under test, which has its own
 * imports. The test itself uses none of it.
 */
function isPartialMock(
  { specifier, names: [first] }: Import,
  nodes: Node[],
  reading: Reading,
): boolean {
  const isWhole = first?.name === '*' && !first.members;
  return (
    isWhole &&
    nodes.some(
      (node) =>
        node.type === 'CallExpression' &&
        kindOfCall(node, reading) === 'mock' &&
        mockedBy(node) === specifier,
    )
  );
}

/** Browserify keeps each module as `[function (require) {…}, { './a': 4 }]`, and its table answers the `require`. */
function isBundled(specifier: Node, outward: Node[]): boolean {
  return outward.some((node, index) => {
    const pair = outward[index + 1];
    if (node.type !== 'FunctionExpression' || pair?.type !== 'ArrayExpression') return false;
    const table = pair.elements[1];
    return (
      dottedName(node.params[0]) === 'require' &&
      table?.type === 'ObjectExpression' &&
      table.properties.some((entry) => keyOf(entry) === stringOf(specifier))
    );
  });
}

function importAt(nodes: Node[], reading: Reading, aliases: string[]): Import | undefined {
  const [node, parent] = nodes;
  switch (node?.type) {
    case 'ImportExpression':
      // `vi.mock(import('./a'))` only names the module.
      if (parent?.type === 'CallExpression' && kindOfCall(parent, reading) === 'mock')
        return undefined;
      return load(node.source, 'dynamic', () => namesAwaited(nodes, reading));
    case 'TSImportType': {
      const [name = '*', member] = qualifierParts(node.qualifier);
      const names = [{ name, typeOnly: true, ...(member && { members: [member] }) }];
      return { specifier: node.source.value, kind: 'static', typeOnly: true, names };
    }
    case 'TSModuleDeclaration':
      return { specifier: nameIn(node.id) ?? '', kind: 'mention', typeOnly: true, names: [] };
    case 'Identifier':
      return callAt(nodes, reading, aliases);
    default:
      return undefined;
  }
}

function callAt(nodes: Node[], reading: Reading, aliases: string[]): Import | undefined {
  const depth = nodes.findIndex(
    ({ type }, index) => index > 0 && type !== 'MemberExpression' && type !== 'MetaProperty',
  );
  const [call, inner] = [nodes[depth], nodes[depth - 1]];
  if (call?.type === 'NewExpression' && dottedName(inner) === 'import.meta.url') {
    const found =
      nameIn(call.callee) === 'URL' ? naming(call.arguments[0], pathKind(reading)) : undefined;
    const taker = nodes[depth + 1];
    return found && taker?.type === 'NewExpression' && dottedName(taker.callee)?.endsWith('Worker')
      ? { ...found, starts: 'worker' }
      : found;
  }
  if (call?.type !== 'CallExpression' || call.callee !== inner) return undefined;
  if (call.callee.start !== nodes[0]?.start) return undefined;

  const [first, second] = call.arguments;
  const outward = nodes.slice(depth);
  const kind = kindOfCall(call, reading, aliases);
  if (!first || !kind || (kind === 'static' && isBundled(first, outward))) return undefined;
  switch (kind) {
    case 'mention': {
      // These loaders return the module, as `require` does.
      const found = naming(first, kind);
      return found && { ...found, names: WHOLE };
    }
    case 'path':
      return naming(first, pathKind(reading));
    case 'context':
      return contextOf(call.arguments);
    case 'glob': {
      const patterns = (first.type === 'ArrayExpression' ? first.elements : [first]).map(stringOf);
      return { specifier: patterns.join('\n'), kind, names: WHOLE };
    }
    case 'mock':
    case 'automock': {
      const specifier = mockedBy(call);
      if (specifier !== undefined && keyOf(call.callee) === 'module')
        return { specifier, kind: 'mock', names: [] };
      const hasFactory = second !== undefined && second.type !== 'ObjectExpression';
      if (specifier === undefined) return undefined;
      // Vitest hands a factory the way to the real module, and keeps that under `{ spy: true }`.
      const keepsReal =
        second &&
        ('params' in second ? second.params.length > 0 : second.type === 'ObjectExpression');
      return {
        specifier,
        kind: hasFactory ? 'mock' : 'automock',
        names: [],
        ...(keepsReal && { keepsReal }),
      };
    }
    case 'static':
      reading.requires.set(call, reading.module.imports.length);
      return load(first, outward.some(isFunction) ? 'dynamic' : 'static', () =>
        namesTaken(outward, reading),
      );
    default:
      return load(first, kind, () => namesTaken(outward, reading));
  }
}

/** @param aliases other names for `require`. */
function kindOfCall(
  { callee }: CallExpression,
  { rules }: Reading,
  aliases: string[] = [],
): ImportKind | undefined {
  const name = (dottedName(callee) ?? '').replace(/^[^.]+/, (first) =>
    aliases.includes(first) ? 'require' : first,
  );
  return callsOf(rules).find(([pattern]) => pattern.test(name))?.[1];
}

/** `require.context(folder, isDeep, pattern)`, or the same with options. */
function contextOf([folder, second, third]: Node[]): Import | undefined {
  const option = (key: string, given: Node | undefined): unknown => {
    const property =
      second?.type === 'ObjectExpression'
        ? second.properties.find((each) => keyOf(each) === key)
        : undefined;
    const node = property?.type === 'Property' ? property.value : given;
    return node?.type === 'Literal' ? node.value : undefined;
  };
  const [path, pattern] = [stringOf(folder), option('regExp', third)];
  if (path === undefined) return undefined;
  const glob = `${path.replace(/\/$/, '')}/${option('recursive', second) === false ? '' : '**/'}*`;
  return {
    specifier: `${glob}\n${pattern instanceof RegExp ? pattern.source : ''}`,
    kind: 'context',
    names: WHOLE,
  };
}

function mockedBy({ arguments: [first] }: CallExpression): string | undefined {
  return stringOf(first?.type === 'ImportExpression' ? first.source : first);
}

function naming(argument: Node | undefined, kind: ImportKind): Import | undefined {
  const specifier = stringOf(argument);
  return specifier === undefined ? undefined : { specifier, kind, names: [] };
}

function load(argument: Node, kind: ImportKind, names: () => ImportedName[]): Import {
  const specifier = patternOf(argument).replace(/\*+/g, '*');
  const isComputed = specifier.includes('*') && stringOf(argument) === undefined;
  return isComputed
    ? { specifier, kind: 'computed', names: [] }
    : { specifier, kind, names: names() };
}

function qualifierParts(node: Node | null): string[] {
  if (node?.type === 'TSQualifiedName') return [...qualifierParts(node.left), node.right.name];
  return node?.type === 'Identifier' ? [node.name] : [];
}

/** What is taken from the module that `import()`, the first of the nodes, promises. */
function namesAwaited(nodes: Node[], reading: Reading): ImportedName[] {
  const [, parent, call] = nodes;
  if (parent?.type === 'ExpressionStatement') return [];
  if (parent?.type === 'AwaitExpression') return namesTaken(nodes.slice(1), reading);
  const callback = call?.type === 'CallExpression' ? call.arguments[0] : undefined;
  if (keyOf(parent) !== 'then' || callback?.type !== 'ArrowFunctionExpression') return WHOLE;
  const [parameter] = callback.params;
  return parameter ? namesBound(parameter, callback, reading) : [];
}

/** What is taken from a module, which is the value of the first of the nodes. */
function namesTaken(nodes: Node[], reading: Reading): ImportedName[] {
  const [value, parent] = nodes;
  if (!value || !parent || parent.type === 'ExpressionStatement') return [];
  if (isWrapper(parent) || parent.type === 'AwaitExpression') {
    return namesTaken(nodes.slice(1), reading);
  }
  if (parent.type !== 'VariableDeclarator') return named(membersRead(value, parent));
  // `var` and `export` reach past the block that they stand in.
  const [, , declaration, block] = nodes;
  if (block?.type === 'ExportNamedDeclaration' && parent.id.type === 'Identifier') return WHOLE;
  const isVar = declaration?.type === 'VariableDeclaration' && declaration.kind === 'var';
  const scope = isVar || !block ? reading.syntax.program : block;
  return namesBound(parent.id, scope, reading);
}

function namesBound(pattern: Node, scope: Node, reading: Reading): ImportedName[] {
  if (pattern.type !== 'Identifier') return named(keysTakenBy(pattern));
  if (reading.inMarkup) return WHOLE;
  return named(referencesTo(pattern.name, scope, reading.syntax.text).members);
}

function anyOf(names: string[]): string {
  return `(?:${names.join('|')})`;
}

function named(members: string[] | undefined): ImportedName[] {
  return members ? [{ name: '*', members }] : WHOLE;
}
