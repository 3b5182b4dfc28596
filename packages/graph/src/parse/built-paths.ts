/** Paths that code puts together from its own folder, and those under a framework's keys. */

import type { Import, ImportKind } from '@ctxgraph/model';
import { at } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { compiled } from './compiled';
import { dottedName, isWrapper, keyOf, nodesAt, stringOf } from './nodes';
import type { Reading } from './reading';
import { holdsAny } from './search';

const searchOf = compiled(({ pathKeys }) => ({
  candidate: new RegExp(`\\b(?:__dirname|import\\.meta\\.dirname|${pathKeys.join('|')})\\b`, 'g'),
  // Looking for these is much faster than the expression.
  signs: ['dirname', ...pathKeys.map((key) => `${key}:`)],
}));
const JOIN = /^((\w+\.)*(join|resolve))$/;
/** What takes a folder in order to load all that is in it. */
const LISTS_FOLDER = /readdir|autoload|requireAll|requireDir|^(dir|directory|dirname)$/i;

const LOADS_OWN_FOLDER =
  /readdir|autoload|(require|import|load)(All|Dir|Folder|Modules|Files)|^load$/i;

export function readBuiltPaths(reading: Reading): void {
  const { program, text } = reading.syntax;
  const { candidate, signs } = searchOf(reading.rules);
  if (!holdsAny(text, signs)) return;
  for (const { 0: word, index } of text.matchAll(candidate)) {
    const nodes = nodesAt(program, index);
    if (nodes[0]?.start !== index) continue;
    reading.module.imports.push(
      ...(reading.rules.pathKeys.includes(word) ? underKey(nodes[1]) : builtAt(nodes, reading)),
    );
  }
}

function underKey(property: Node | undefined): Import[] {
  if (property?.type !== 'Property') return [];
  const values =
    property.value.type === 'ArrayExpression' ? property.value.elements : [property.value];
  return values
    .flatMap((value) => stringOf(value) ?? [])
    .map((path) => ({
      specifier: path.startsWith('.') ? path : `./${path}`,
      kind: 'mention',
      names: [],
    }));
}

function builtAt(nodes: Node[], reading: Reading): Import[] {
  const isPart = (node: Node): boolean =>
    /^(MetaProperty|MemberExpression|TemplateLiteral|BinaryExpression)$/.test(node.type) ||
    (node.type === 'CallExpression' && JOIN.test(dottedName(node.callee) ?? ''));
  const depth = nodes.findIndex((node, index) => index > 0 && !isPart(node));
  const [whole, taker] = [at(nodes, depth - 1), at(nodes, depth)];
  const takenBy = 'callee' in taker ? dottedName(taker.callee) : keyOf(taker);
  // An import of such a path has been read as one.
  if (taker.type === 'ImportExpression' || takenBy === 'require') return [];

  const pattern = patternOf(whole);
  if (pattern === '.' && LOADS_OWN_FOLDER.test(takenBy ?? '') && taker.type === 'CallExpression')
    return [
      { specifier: './!(*.test|*.spec|*.d).{js,cjs,mjs,jsx,ts,tsx}', kind: 'glob', names: [] },
    ];
  if (!/^\.\/(\.\.\/)*[^./]|^\.\/\.\w/.test(pattern.replace(/\/(\.?\/)+/g, '/'))) return [];
  const specifier = pattern
    .replace(/\/(\.?\/)+/g, '/')
    .replace(/^\.\/(?=\.\.\/)/, '')
    .replace(/\/$/, '');
  if (LISTS_FOLDER.test(takenBy ?? '') && !/\*|\.\w+$/.test(specifier))
    return [{ specifier: `${specifier}/**/*`, kind: 'glob', names: [] }];
  // A part that is computed right after the folder could lead anywhere.
  if (specifier.includes('*'))
    return /^[./]*\*+$/.test(specifier) || !/\.[\w{},.]+$|\{\./.test(specifier)
      ? []
      : [{ specifier, kind: 'glob', names: [] }];
  return /\.\w+$/.test(specifier)
    ? [
        {
          specifier,
          kind: pathKind(reading),
          names: [],
          starts: takenBy?.endsWith('Worker') ? 'worker' : undefined,
        },
      ]
    : [];
}

/** A file that starts workers or processes probably runs the paths that it works out. */
export function pathKind({ syntax }: Reading): ImportKind {
  return /Worker\(|Piscina\(|\b(fork|spawn|exec\w*|register|addModule)(Sync)?\(/.test(syntax.text)
    ? 'mention'
    : 'path';
}

/** The text of a specifier, with `*` for each part that is only known at run time. */
export function patternOf(node: Node): string {
  if (isWrapper(node)) return patternOf(node.expression);
  if (/^(__dirname|import\.meta\.dirname)$/.test(dottedName(node) ?? '')) return '.';
  if (node.type === 'TemplateLiteral') {
    const parts = node.expressions.map(patternOf);
    return node.quasis.map(({ value }, index) => value.raw + (parts[index] ?? '')).join('');
  }
  if (node.type === 'BinaryExpression') return patternOf(node.left) + patternOf(node.right);
  if (node.type === 'CallExpression' && JOIN.test(dottedName(node.callee) ?? '')) {
    const [first, ...rest] = node.arguments.map(patternOf);
    return first === '.' ? [first, ...rest].join('/') : '*';
  }
  return stringOf(node) ?? '*';
}
