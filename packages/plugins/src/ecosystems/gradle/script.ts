/** A Gradle script in Groovy or Kotlin, as its statements. */

import { InputError, lineAt } from '@ctxgraph/workspace';

export interface GradleStatement {
  /** Without comments. */
  text: string;
  /** What stands before each `{` around it, innermost last. */
  within: string[];
}

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|'''[^]*?'''|"(?:\$\{[^}\n]*\}|\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[^/"'{}()\n;]+|[^]/g;

export function parseGradle(path: string, text: string): GradleStatement[] {
  const statements: GradleStatement[] = [];
  const open: { head: string; outer: number; index: number }[] = [];
  let [current, depth] = ['', 0];
  const end = (): void => {
    if (current.trim() !== '')
      statements.push({ text: current.trim(), within: open.map(({ head }) => head) });
    current = '';
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (token === '{') {
      const head = current.trim();
      // `project(':a') { … }` configures that project, and is no dependency on it.
      if (/^project\s*\(/.test(head)) current = '';
      end();
      open.push({ head, outer: depth, index });
      depth = 0;
    } else if (token === '}') {
      end();
      const block = open.pop();
      if (!block) throw new InputError(`${path}:${lineAt(text, index)}: a "}" closes nothing.`);
      depth = block.outer;
    } else if (token === ';' || (token === '\n' && depth <= 0 && !/,\s*$/.test(current))) end();
    else {
      depth += Number(token === '(') - Number(token === ')');
      current += token === '\n' ? ' ' : token;
    }
  }
  const unclosed = open.at(-1);
  if (unclosed)
    throw new InputError(`${path}:${lineAt(text, unclosed.index)}: a "{" is never closed.`);
  end();
  return statements;
}
