/** A CMake script, as its calls. */

import { InputError, lineAt } from '@ctxgraph/workspace';

export interface Call {
  name: string;
  args: string[];
}

export function parseCalls(path: string, text: string): Call[] {
  const calls: Call[] = [];
  let [depth, start, word] = [0, 0, ''];
  const tokens =
    /#\[(=*)\[[^]*?\]\1\]|#.*|\[(=*)\[[^]*?\]\2\]|"([^"\\]*(?:\\[^][^"\\]*)*)"|[()]|(?:\\.|[^\s()#"\\])+/g;
  for (const { 0: token, 3: quoted, index } of text.matchAll(tokens)) {
    if (token.startsWith('#')) continue;
    if (token === '(' && depth++ === 0) calls.push({ name: word.toLowerCase(), args: [] });
    else if (token === ')' && --depth < 0)
      throw new InputError(`${path}:${lineAt(text, index)}: a ")" closes nothing.`);
    else if (depth === 0) [word, start] = [token, index];
    else if (token !== '(' && token !== ')') calls.at(-1)?.args.push(quoted ?? token);
  }
  if (depth > 0)
    throw new InputError(`${path}:${lineAt(text, start)}: "${word}(" is never closed.`);
  return calls;
}
