/** Text to syntax tree, with oxc; and what can be saved from a file with a syntax error. */

import {
  parseSync,
  rawTransferSupported,
  type Comment,
  type OxcError,
  type Program,
} from 'oxc-parser';
import { parseRaw, type Tree } from './lazy-tree';
import type { Script } from './scripts';

export interface Syntax {
  text: string;
  program: Program;
  comments: Comment[];
  /** The first error, if the script has one. */
  error: { offset: number; message: string } | undefined;
}

/** Tools allow these in one place or another, and oxc reads past them. */
const HARMLESS =
  /^A 'return' statement can only|`await` is only allowed|import\.meta|already ambient/;

/** Raw transfer is three times as fast, but setting it up costs as much as parsing this much text. */
let plainCharacters = 30_000;
let rawTransfer = rawTransferSupported();

function parse(text: string, lang: Script['lang'], isLazy = false): Tree {
  const options = { lang, sourceType: 'unambiguous', preserveParens: false } as const;
  plainCharacters -= text.length;
  if (rawTransfer && plainCharacters < 0) {
    try {
      return parseRaw(text, options, isLazy);
    } catch (error) {
      // Raw transfer recurses, and reserves gigabytes of address space, which `ulimit -v` may deny.
      // If the cause is another, the plain parse below throws it again.
      rawTransfer = isStackOverflow(error);
    }
  }
  return parseSync('script', text, options);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

function firstError({ errors }: Tree): OxcError | undefined {
  return errors.find(({ message }) => !HARMLESS.test(message));
}

/** The last whole tree. A config is read for its imports, and right after that it is evaluated. */
let last: { script: Script; syntax: Syntax } | undefined;

/** @param isLazy whether the tree may be built as it is read. It is then good only until the next parse. */
export function parseScript(script: Script, isLazy = false): Syntax {
  if (isLazy) return syntaxOf(script, true);
  if (last?.script.text !== script.text || last.script.lang !== script.lang)
    last = { script, syntax: syntaxOf(script, false) };
  return last.syntax;
}

function syntaxOf({ text, lang }: Script, isLazy: boolean): Syntax {
  let result = parse(text, lang, isLazy);
  // Flow annotations mostly read as TypeScript.
  const lenient = lang === 'jsx' && firstError(result) ? 'tsx' : lang;
  if (lenient !== lang) result = parse(text, lenient, isLazy);

  const error = firstError(result);
  const isFlow = lenient !== lang && /^\s*(\/\/|\/?\*+).*@flow\b/m.test(text);
  if (error && result.program.body.length === 0) {
    text = readableParts(text, lenient);
    result = parse(text, lenient);
  }
  return {
    text,
    program: result.program,
    comments: result.comments,
    error:
      error && !isFlow
        ? { offset: error.labels[0]?.start ?? 0, message: error.message }
        : undefined,
  };
}

const STATEMENT_START =
  /^(?=(?:import|export|const|let|var|function|async|class|type|interface|enum|module|exports|describe|it|test)\b)/m;
const EXPORTED_NAME =
  /^export\s+(?:(default)\b|(?:declare\s+|async\s+|abstract\s+)*(function|class|const|let|var|type|interface|enum)[\s*]+([\w$]+))/;
const LOADED = /\b(?:require|import)\(\s*(['"])[^'"\n]+\1\s*\)/g;

/**
 * oxc gives up on a whole file at most errors. So cut the text where top-level statements seem to
 * start, keep the parts that parse alone, and reduce the others to what they export and load.
 */
function readableParts(text: string, lang: Script['lang']): string {
  return text
    .split(STATEMENT_START)
    .map((part) => {
      if (parse(part, lang).program.body.length > 0 || !firstError(parse(part, lang))) return part;
      const loads = [...part.matchAll(LOADED)].map(([call]) => `use(${call});\n`);
      return [outline(part), ...loads].join('\n');
    })
    .join('');
}

function outline(part: string): string {
  const statement = /^(?:import|export)\b[^;'"()=]*(['"])[^'"\n]+\1/.exec(part)?.[0];
  if (statement !== undefined)
    return parse(statement, 'ts').errors.length > 0 ? '' : `${statement};`;
  const [, isDefault, keyword, name] = EXPORTED_NAME.exec(part) ?? [];
  if (isDefault) return 'export default 0;';
  if (name === undefined) return '';
  if (keyword === 'type' || keyword === 'interface') return `export type ${name} = 0;`;
  if (keyword === 'function') return `export function ${name}() {}`;
  return keyword === 'class' ? `export class ${name} {}` : `export let ${name};`;
}
