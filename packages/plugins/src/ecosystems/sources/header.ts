/** The first sentence of the comment that describes a source file of another language. */

import { isProse, LICENCE, summaryOf } from '@ctxgraph/model';
import { stemOf } from '@ctxgraph/workspace';

/** A header stands near the top. */
const OPENING = 8000;
/** Each run of line comments, block comment, docstring, or line of code. */
const PIECE =
  /((?:[ \t]*\/\/.*\n)+|[ \t]*\/\*[^]*?(?:\*\/|$(?![^])))|^[ru]?("""[^]*?(?:"""|$(?![^]))|'''[^]*?''')|((?:#(?: .*|!\/.*)?\n)+)|\S.*/gm;
/** What may stand between the top of a file and its first declaration. */
const PREAMBLE =
  /^(package|import|export|part|library|using|global using|namespace|@file:|#!\[|#(pragma|if|define|include|nullable)|[{;])/;

const TYPE =
  /^\s*(?:[@[].*\n\s*)*(?:[\w-]+ )*?(?:class|@?interface|enum|record|struct|object|trait) (?:class |struct )?(\w+)/;

export function headerIn(path: string, language: string, text: string): string | undefined {
  const opening = `${text.slice(0, OPENING)}\n`;
  let isAtTop = true;
  for (const { 0: piece, 1: slashes, 2: docstring, 3: hashes, index } of opening.matchAll(PIECE)) {
    const comment = slashes ?? docstring ?? hashes;
    if (comment === undefined) {
      if (!PREAMBLE.test(piece) || language === 'go' || language === 'python') return undefined;
      isAtTop = false;
      continue;
    }
    const after = opening.slice(index + piece.length - Number(piece.endsWith('\n')));
    const standsAlone = /^[ \t]*\n\s*\n/.test(after);
    const isHeader =
      docstring !== undefined ||
      /^\s*\/[/*]!|[@\\]file\b/.test(comment) ||
      // Where a file is one type, that type's comment is the file's.
      (/^\s*\/(\*\*|\/\/)/.test(comment) && TYPE.exec(after)?.[1] === stemOf(path)) ||
      (isAtTop &&
        (standsAlone
          ? language !== 'rust' || !comment.includes('///')
          : /^\s*(package|library|import|using|#(pragma|if|include))\b/.test(after)));
    const body = bodyOf(comment);
    const summary =
      isHeader && !LICENCE.test(docstring === undefined ? body : body.slice(0, 200))
        ? summaryOf(body)
        : undefined;
    if (summary !== undefined && isProse(summary)) return summary;
  }
  return undefined;
}

function bodyOf(comment: string): string {
  return comment
    .replace(/^[ru]?("""|''')|("""|''')$|^\s*\/\*[*!]?|\*+\/$/g, '')
    .replace(
      /^[ \t]*(\/\/\s*(go:|nolint|\+build|ignore_for_file).*|\/\/[/!]?|#!.*|#|\*+)[ \t]?/gm,
      '',
    )
    .replace(/[@\\]file\b.*|[@\\]brief\b/g, '')
    .replace(/<(?:see|paramref|typeparamref) \w+="([^"]*)" *\/>|\[`([^`]*)`\](?!\()/g, '`$1$2`')
    .replace(/<\/?(code|c|tt)>/g, '`')
    .replace(/<\/summary>|<p\/?>/g, '\n\n')
    .replace(/<\/?(summary|para|b|i|em|strong|a|br)\b[^>]*>/g, '');
}
