/**
 * Records in AsciiDoc and reStructuredText, turned into as much Markdown as reading them needs:
 * headings, fields, links and code. Every line keeps its number.
 */

export const RECORD_EXTENSIONS = ['md', 'mdx', 'adoc', 'asciidoc', 'rst'];
export const RECORD_EXTENSION = new RegExp(`\\.(${RECORD_EXTENSIONS.join('|')})$`);

export function asMarkdown(path: string, source: string): string {
  const text = source.replace(/\r\n?/g, '\n');
  if (path.endsWith('.rst')) return fromRst(text);
  return /\.(adoc|asciidoc)$/.test(path) ? fromAsciiDoc(text) : text;
}

export function blanked(text: string): string {
  return text.replace(/[^\n]/g, '');
}

/** `:status: accepted` is an attribute in AsciiDoc, and a field in reStructuredText. */
function withFields(text: string): string {
  return text.replace(/^:([\w -]+): +/gm, '$1: ');
}

function fromAsciiDoc(text: string): string {
  return withFields(text)
    .replace(/^(-{4,}|\.{4,}|\/{4,})$[^]*?^\1$|^\/\/.*|^\[[^\n]*\]$/gm, blanked)
    .replace(/^={1,6}(?= )/gm, (signs) => '#'.repeat(signs.length))
    .replace(/^([\w -]+):: +/gm, '$1: ')
    .replace(/\[\.?line-through\]#([^#\n]*)#/g, '~~$1~~')
    .replace(/\b(?:link|xref):([^\s[]+)\[([^\]\n]*)\]/g, '[$2]($1)')
    .replace(/<<([^\s,#>]+\.adoc)#?[^,>\n]*,?([^>\n]*)>>/g, '[$2]($1)');
}

function fromRst(text: string): string {
  // A heading's level is the order in which its style of underline first appears.
  const styles: string[] = [];
  const heading = (_: string, over: string | undefined, title: string, sign: string): string => {
    const style = over === undefined ? sign : sign + sign;
    if (!styles.includes(style)) styles.push(style);
    const marks = '#'.repeat(Math.min(6, styles.indexOf(style) + 1));
    return `${blanked(over ?? '')}${marks} ${title.trim()}\n`;
  };
  return withFields(text)
    .replace(/^\.\. .*(\n+[ \t]+.*)*/gm, blanked)
    .replace(/^([=~^*#+-]{3,}\n)?(?=.*\w)(.*)\n([=~^*#+-])\3{2,} *$/gm, heading)
    .replace(/(?::doc:)?`([^`<\n]*)<([^>\n]+)>`_{0,2}/g, '[$1]($2)')
    .replace(/:doc:`([^`\n]+)`/g, '[]($1)')
    .replaceAll('``', '`');
}
