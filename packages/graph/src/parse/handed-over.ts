/** What code hands to a tool to load or run: a folder of migrations or templates, or a name. */

import type { HandedPath } from '@ctxgraph/model';
import type { Node } from 'oxc-parser';
import { compiled } from './compiled';
import { alternativesOf, calledName, mentionsOf, valueBehind } from './mentions';
import { dottedName, isWrapper, keyOf, nodesAt, stringOf } from './nodes';
import type { Reading } from './reading';
import { holds, matchesOf } from './search';
import type { Syntax } from './syntax';

const folderKeysOf = compiled(({ folderKeys }) => {
  const keys = folderKeys.map(([key, kind]) => ({ steps: key.split('.'), kind }));
  const firsts = new Set(keys.map(({ steps }) => steps[0]));
  return { keys, pattern: new RegExp(`\\b(?:${[...firsts].join('|')})(?=['"]?\\s*[:,}])`, 'g') };
});
/** Stands for the file's own folder while a path is put together. */
const HERE = '\0';

export function readHandedOver(reading: Reading): void {
  const { module, syntax } = reading;
  const paths = underKeys(reading);
  for (const { packages, name, argument, takes, collection } of reading.rules.loadingCalls) {
    const isImported =
      !packages || module.imports.some(({ specifier }) => packages.includes(specifier));
    if (!isImported || !holds(syntax.text, name) || !syntax.text.includes(`${name}(`)) continue;
    for (const nodes of mentionsOf(name, syntax)) {
      const call = nodes.slice(1, 3).find((node) => calledName(node) === name);
      if (call?.type !== 'CallExpression' || !nodes[0] || nodes[0].end !== call.callee.end)
        continue;
      const given = patternsOf(call.arguments[argument], syntax);
      if (takes === 'folder')
        paths.push(...given.map((path) => handed(path.replace(/^(?=\.)/, `${HERE}/`))));
      else {
        const [from] =
          collection === undefined ? [] : patternsOf(call.arguments[collection], syntax);
        (module.runsByName ??= []).push(...given.map((each) => ({ name: each, from })));
      }
    }
  }
  const known = paths.filter(({ pattern }) => /^[./]*[^*./]/.test(pattern));
  if (known.length > 0) (module.handsOver ??= []).push(...known);
}

function underKeys({ syntax, rules }: Reading): HandedPath[] {
  const { keys, pattern } = folderKeysOf(rules);
  return matchesOf(pattern, syntax.text).flatMap(({ 0: word, index }) => {
    const property = nodesAt(syntax.program, index)[1];
    if (property?.type !== 'Property' || keyOf(property) !== word) return [];
    if (index >= property.key.end) return [];
    return keys
      .filter(({ steps }) => steps[0] === word)
      .flatMap(({ steps, kind }) =>
        valuesAt(property.value, steps.slice(1), syntax)
          .flatMap((value) => patternsOf(value, syntax))
          // A bare word under so common a key is more often a label or a table than a folder.
          .filter((path) => path.includes('/') || steps.length > 1 || /[A-Z]/.test(word))
          .map((path) => ({ ...handed(path), kind })),
      );
  });
}

function valuesAt(node: Node, [key, ...rest]: string[], syntax: Syntax): Node[] {
  if (key === undefined) return [node];
  const object = valueBehind(node, syntax);
  return (object.type === 'ObjectExpression' ? object.properties : []).flatMap((property) =>
    property.type === 'Property' && keyOf(property) === key
      ? valuesAt(property.value, rest, syntax)
      : [],
  );
}

function handed(path: string): HandedPath {
  return { pattern: path.replace(HERE, '.'), isFromFile: path.startsWith(HERE) };
}

function patternsOf(node: Node | undefined, syntax: Syntax): string[] {
  return alternativesOf(node, syntax).map((each) => pathOf(each, syntax, 0));
}

/** A path or a name, with `*` for each part that is only known at run time. */
function pathOf(node: Node, syntax: Syntax, depth: number): string {
  const of = (part: Node): string => pathOf(part, syntax, depth + 1);
  if (depth > 6) return '*';
  if (isWrapper(node)) return of(node.expression);
  const name = dottedName(node);
  if (name === '__dirname' || name === 'import.meta.dirname') return HERE;
  if (name === '__filename' || name === 'import.meta.url') return `${HERE}/_`;
  switch (node.type) {
    case 'Identifier': {
      const value = valueBehind(node, syntax);
      return value.type === 'Identifier' ? '*' : of(value);
    }
    case 'TemplateLiteral':
      return node.quasis
        .map(({ value }, index) => {
          const next = node.expressions[index];
          return value.raw + (next ? of(next) : '');
        })
        .join('');
    case 'BinaryExpression':
      return of(node.left) + of(node.right);
    case 'MemberExpression':
      return keyOf(node) === 'pathname' ? of(node.object) : '*';
    case 'CallExpression':
    case 'NewExpression':
      return resultOf(calledName(node) ?? '', () => node.arguments.map(of));
    default:
      return stringOf(node) ?? '*';
  }
}

function resultOf(callee: string, args: () => string[]): string {
  if (callee === 'cwd') return '.';
  if (/^(join\w*|resolve|normalize|fileURLToPath)$/.test(callee)) return args().join('/') || '*';
  if (callee === 'dirname') return `${args().join('/')}/..`.replace(/\/_\/\.\.$/, '');
  const [path, base] = callee === 'URL' ? args() : [];
  return base === `${HERE}/_` ? `${HERE}/${String(path)}` : '*';
}
