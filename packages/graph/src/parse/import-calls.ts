/** Imports that can stand anywhere: `import()`, `require`, mocks, globs and URLs. */

import type { CallExpression, Node } from 'oxc-parser';
import { CONVENTIONS } from '../conventions/list';
import type { Import, ImportedName, ImportKind } from './module';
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

const MOCKER = `(?:${CONVENTIONS.flatMap(({ mockers = [] }) => mockers).join('|')})`;
const CANDIDATE = new RegExp(
  [
    /import\s*[(./]|require\b|declare\s+module\s+['"]/.source,
    /(?:proxyquire|requireInject|rewire|esmock|(?:t|tap)\.mock\w*)\(/.source,
    MOCKER + /\s*\.\s*(?:mock|doMock|unstable_mock|import|require|create)/.source,
  ]
    .join('|')
    .replace(/.*/, '\\b(?:$&)'),
  'g',
);

const CALLS: [callee: RegExp, kind: ImportKind][] = [
  [/^require$/, 'static'],
  [new RegExp(`^${MOCKER}\\.(mock|doMock|unstable_mockModule)$`), 'mock'],
  [new RegExp(`^${MOCKER}\\.(importMock|requireMock|createMockFromModule)$`), 'automock'],
  [new RegExp(`^${MOCKER}\\.(importActual|requireActual)$`), 'dynamic'],
  [/^(proxyquire|requireInject|rewire|esmock|(t|tap)\.mock(Require|Import)?)$/, 'mention'],
  [/^(require|import\.meta)\.resolve$/, 'path'],
  [/^import\.meta\.glob$/, 'glob'],
];

const WHOLE: ImportedName[] = [{ name: '*' }];

export function readImportCalls(reading: Reading): void {
  const { program, text } = reading.syntax;
  for (const { index } of text.matchAll(CANDIDATE)) {
    const nodes = nodesAt(program, index);
    // Anywhere else the match is inside a string or a comment.
    if (nodes[0]?.start !== index) continue;
    const found = importAt(nodes, reading);
    if (found)
      reading.module.imports.push(
        isPartialMock(found, nodes) ? { ...found, kind: 'mock', names: [] } : found,
      );
  }
}

/**
 * A factory that spreads the real module keeps it for the code under test, which has its own
 * imports. The test itself uses none of it.
 */
function isPartialMock({ specifier, names: [first] }: Import, nodes: Node[]): boolean {
  const isWhole = first?.name === '*' && !first.members;
  return (
    isWhole &&
    nodes.some(
      (node) =>
        node.type === 'CallExpression' &&
        kindOfCall(node) === 'mock' &&
        mockedBy(node) === specifier,
    )
  );
}

function importAt(nodes: Node[], reading: Reading): Import | undefined {
  const [node, parent] = nodes;
  switch (node?.type) {
    case 'ImportExpression':
      // `vi.mock(import('./a'))` only names the module.
      if (parent?.type === 'CallExpression' && kindOfCall(parent) === 'mock') return undefined;
      return load(node.source, 'dynamic', () => namesAwaited(nodes, reading));
    case 'TSImportType': {
      const [name = '*', member] = qualifierParts(node.qualifier);
      const names = [{ name, typeOnly: true, ...(member && { members: [member] }) }];
      return { specifier: node.source.value, kind: 'static', typeOnly: true, names };
    }
    case 'TSModuleDeclaration':
      return { specifier: nameIn(node.id) ?? '', kind: 'mention', typeOnly: true, names: [] };
    case 'Identifier':
      return callAt(nodes, reading);
    default:
      return undefined;
  }
}

function callAt(nodes: Node[], reading: Reading): Import | undefined {
  const depth = nodes.findIndex(
    ({ type }, index) => index > 0 && type !== 'MemberExpression' && type !== 'MetaProperty',
  );
  const [call, inner] = [nodes[depth], nodes[depth - 1]];
  if (call?.type === 'NewExpression' && dottedName(inner) === 'import.meta.url') {
    return nameIn(call.callee) === 'URL' ? naming(call.arguments[0], pathKind(reading)) : undefined;
  }
  if (call?.type !== 'CallExpression' || call.callee !== inner) return undefined;
  if (call.callee.start !== nodes[0]?.start) return undefined;

  const [first, second] = call.arguments;
  const outward = nodes.slice(depth);
  const kind = kindOfCall(call);
  if (!first || !kind) return undefined;
  switch (kind) {
    case 'mention':
      return naming(first, kind);
    case 'path':
      return naming(first, pathKind(reading));
    case 'glob': {
      const patterns = (first.type === 'ArrayExpression' ? first.elements : [first]).map(stringOf);
      return { specifier: patterns.join('\n'), kind, names: WHOLE };
    }
    case 'mock':
    case 'automock': {
      const specifier = mockedBy(call);
      const hasFactory = second !== undefined && second.type !== 'ObjectExpression';
      if (specifier === undefined) return undefined;
      return { specifier, kind: hasFactory ? 'mock' : 'automock', names: [] };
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

function kindOfCall({ callee }: CallExpression): ImportKind | undefined {
  const name = dottedName(callee) ?? '';
  return CALLS.find(([pattern]) => pattern.test(name))?.[1];
}

function mockedBy({ arguments: [first] }: CallExpression): string | undefined {
  return stringOf(first?.type === 'ImportExpression' ? first.source : first);
}

/** A file that starts workers or processes probably runs the paths that it works out. */
function pathKind({ syntax }: Reading): ImportKind {
  return /Worker\(|\b(fork|spawn|exec\w*|register|addModule)(Sync)?\(/.test(syntax.text)
    ? 'mention'
    : 'path';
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

/** The text of a specifier, with `*` for each part that is only known at run time. */
function patternOf(node: Node): string {
  if (isWrapper(node)) return patternOf(node.expression);
  if (/^(__dirname|import\.meta\.dirname)$/.test(dottedName(node) ?? '')) return '.';
  if (node.type === 'TemplateLiteral') {
    const parts = node.expressions.map(patternOf);
    return node.quasis.map(({ value }, index) => value.raw + (parts[index] ?? '')).join('');
  }
  if (node.type === 'BinaryExpression') return patternOf(node.left) + patternOf(node.right);
  if (
    node.type === 'CallExpression' &&
    /^(path\.)?(join|resolve)$/.test(dottedName(node.callee) ?? '')
  ) {
    const [first, ...rest] = node.arguments.map(patternOf);
    return first === '.' ? [first, ...rest].join('/') : '*';
  }
  return stringOf(node) ?? '*';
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

function named(members: string[] | undefined): ImportedName[] {
  return members ? [{ name: '*', members }] : WHOLE;
}
