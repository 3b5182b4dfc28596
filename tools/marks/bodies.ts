/** Finds every function's body, and puts an expression at its start. Shares no code with the recorder. */

import { join } from 'node:path';
import { parseSync, Visitor, type ArrowFunctionExpression, type Function } from 'oxc-parser';
import { groupBy, lineAt, readText } from '@ctxgraph/workspace';

export interface Body {
  /** Its number among all bodies of the checkout. */
  id: number;
  path: string;
  line: number;
  start: number;
  /** Only for an arrow's body that is an expression. */
  end: number | undefined;
}

export function bodiesIn(root: string, paths: string[]): Body[] {
  const bodies: Body[] = [];
  for (const path of paths) {
    const text = readText(join(root, path));
    const add = ({ body }: Function | ArrowFunctionExpression): void => {
      if (!body) return;
      const place = { id: bodies.length, path, line: lineAt(text, body.start) };
      if (body.type === 'BlockStatement') {
        // A directive such as "use server" counts only while it stands first.
        const directive = body.body.findLast((each) => 'directive' in each && each.directive);
        bodies.push({ ...place, start: directive?.end ?? body.start + 1, end: undefined });
      } else bodies.push({ ...place, start: body.start, end: body.end });
    };
    new Visitor({
      FunctionDeclaration: add,
      FunctionExpression: add,
      ArrowFunctionExpression: add,
    }).visit(parseSync(path, text).program);
  }
  return bodies;
}

/** The text of each file, with an expression that runs first in each of these bodies. */
export function opening(
  root: string,
  bodies: Body[],
  expressionFor: (body: Body) => string,
): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [path, inFile] of groupBy(bodies, (body) => body.path)) {
    const insertions = inFile.flatMap((body) =>
      body.end === undefined
        ? [{ offset: body.start, added: `;${expressionFor(body)};` }]
        : [
            { offset: body.start, added: `(${expressionFor(body)}, ` },
            { offset: body.end, added: ')' },
          ],
    );
    let text = readText(join(root, path));
    for (const { offset, added } of insertions.sort((a, b) => b.offset - a.offset))
      text = text.slice(0, offset) + added + text.slice(offset);
    texts.set(path, text);
  }
  return texts;
}
