/** Finds the functions of a source file, and the edit that makes each one throw. */

import { extname } from 'node:path';
import { parseSync, Visitor, type ArrowFunctionExpression, type Function } from 'oxc-parser';
import { lineAt } from '@ctxgraph/workspace';
import { isScript } from '../product';

export interface Fault {
  name: string;
  line: number;
  /** The whole text of the file, with the fault in it. */
  broken: () => string;
}

const MESSAGE = '"injected fault"';

/** Each throw stands under a condition, so that no compiler refuses the code after it as unreachable. */
const FINDERS: Record<string, (text: string) => Fault[]> = {
  '.rs': (text) =>
    inBraces(
      text.slice(0, /^\s*#\[cfg\((all\()?test\b.*\s*(pub )?mod \w+ \{/m.exec(text)?.index),
      /^[ \t]*(?:pub(?:\([^)]*\))? )?(?:async )?(?:unsafe )?fn (\w+)/gm,
    ).map(({ name, offset }) => insertion(text, name, offset, ` if true { panic!(${MESSAGE}); }`)),
  '.go': (text) =>
    inBraces(text, /^func (?:\([^)]*\) )?(\w+)/gm).map(({ name, offset }) =>
      insertion(text, name, offset, ` if true { panic(${MESSAGE}) };`),
    ),
  '.py': inPython,
};

export function canBreak(path: string): boolean {
  return isScript(path) || extname(path) in FINDERS;
}

export function faultsIn(path: string, text: string): Fault[] {
  return FINDERS[extname(path)]?.(text) ?? inJavaScript(path, text);
}

function insertion(text: string, name: string, offset: number, added: string): Fault {
  return {
    name,
    line: lineAt(text, offset),
    broken: () => text.slice(0, offset) + added + text.slice(offset),
  };
}

function inJavaScript(path: string, text: string): Fault[] {
  const statement = ` if (Date.now() > 0) throw new Error(${MESSAGE});`;
  const faults: Fault[] = [];
  const add = (name: string, { body }: Function | ArrowFunctionExpression): void => {
    if (body?.type === 'BlockStatement') {
      faults.push(insertion(text, name, body.start + 1, statement));
    } else if (body) {
      const block = `{${statement} return (${text.slice(body.start, body.end)}); }`;
      faults.push({
        name,
        line: lineAt(text, body.start),
        broken: () => text.slice(0, body.start) + block + text.slice(body.end),
      });
    }
  };
  new Visitor({
    FunctionDeclaration(node) {
      add(node.id?.name ?? 'default', node);
    },
    MethodDefinition({ kind, key, value }) {
      if (kind !== 'constructor') add(text.slice(key.start, key.end), value);
    },
    VariableDeclarator({ id, init }) {
      const isFunction =
        init?.type === 'ArrowFunctionExpression' || init?.type === 'FunctionExpression';
      if (id.type === 'Identifier' && isFunction) add(id.name, init);
    },
  }).visit(parseSync(path, text).program);
  return faults;
}

/** Where the body of each function starts: after the first `{` that is no part of its signature. */
function inBraces(text: string, heads: RegExp): { name: string; offset: number }[] {
  return [...text.matchAll(heads)].flatMap((head) => {
    const end = outsideBrackets(text, head.index + head[0].length, (at) =>
      text[at] === '{'
        ? !/\b(interface|struct) ?$/.test(text.slice(Math.max(0, at - 12), at))
        : text[at] === ';' || text.startsWith('\n\n', at),
    );
    return text[end] === '{' ? { name: String(head[1]), offset: end + 1 } : [];
  });
}

function inPython(text: string): Fault[] {
  return [...text.matchAll(/^[ \t]*(?:async )?def (\w+)/gm)].flatMap((head) => {
    const colon = outsideBrackets(text, head.index + head[0].length, (at) => text[at] === ':');
    // The fault goes after the docstring, which may hold doctests. A body on the `def` line is a stub.
    const [opening, indent] =
      /^:[ \t]*(?:#.*)?\r?\n(?:[ \t]*(?:#.*)?\r?\n)*([ \t]+)(?:r?("""|''')[^]*?\2.*\r?\n\1?)?/.exec(
        text.slice(colon),
      ) ?? [];
    if (opening === undefined) return [];
    const offset = colon + opening.lastIndexOf('\n') + 1;
    const statement = `${String(indent)}if True: raise RuntimeError(${MESSAGE})\n`;
    return insertion(text, String(head[1]), offset, statement);
  });
}

function outsideBrackets(text: string, from: number, isEnd: (at: number) => boolean): number {
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    if (depth === 0 && isEnd(at)) return at;
    if ('([{'.includes(text.charAt(at))) depth++;
    else if (')]}'.includes(text.charAt(at))) depth--;
  }
  return text.length;
}
