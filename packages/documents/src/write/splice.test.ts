import { Refusal } from '@ctxgraph/knowledge';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { handWritten, isOnly, splice, withoutBlockText } from './splice';

const [BEGIN, END] = ['<!-- ctx:begin -->', '<!-- ctx:end -->'];
const NEW = `${BEGIN}\n\n# Title\n\nnéw\n\n${END}`;
const OLD = `${BEGIN}\nold\n${END}`;
const spliced = (text) => splice(Buffer.from(text), '# Title\n\nnéw').toString();

test.each([
  ['an empty file', '', `${NEW}\n`],
  ['a file without a block', 'Notes\n', `Notes\n\n${NEW}\n`],
  ['a title above', '# Mine\n', `# Mine\n\n${BEGIN}\n\n## Title (generated)\n\nnéw\n\n${END}\n`],
  [
    'a comment in a fence, which is no title',
    '```sh\n# run\n```\n',
    `\`\`\`sh\n# run\n\`\`\`\n\n${NEW}\n`,
  ],
  ['text on both sides', `a  \n${OLD}\n\n\nb`, `a  \n${NEW}\n\n\nb`],
  [
    'CRLF and a byte-order mark',
    `\ufeff${OLD}\nb\n`.replaceAll('\n', '\r\n'),
    `\ufeff${NEW}\nb\n`.replaceAll('\n', '\r\n'),
  ],
  [
    'markers in prose',
    `Between ${BEGIN} and \`${END}\`\n`,
    `Between ${BEGIN} and \`${END}\`\n\n${NEW}\n`,
  ],
  [
    'markers in a fence',
    `~~~\n${OLD}\n~~~\n${OLD}\n\`\`\`\n${END}\n\`\`\``,
    `~~~\n${OLD}\n~~~\n${NEW}\n\`\`\`\n${END}\n\`\`\``,
  ],
  [
    'a fence that opens in a list item',
    `- \`\`\`\n  a\n  \`\`\`\n\n${OLD}`,
    `- \`\`\`\n  a\n  \`\`\`\n\n${NEW}`,
  ],
  [
    'markers in a fence in a list',
    `- a\n  ~~~\n  ${BEGIN}\n  ${END}\n  ~~~\n`,
    `- a\n  ~~~\n  ${BEGIN}\n  ${END}\n  ~~~\n\n${NEW}\n`,
  ],
  [
    'markers in a fence below a tag',
    `<details>\n~~~\n${OLD}\n~~~\n`,
    `<details>\n~~~\n${OLD}\n~~~\n\n${NEW}\n`,
  ],
  ['a conflict inside the block', `${BEGIN}\n<<<<<<< a\n1\n=======\n2\n>>>>>>> b\n${END}`, NEW],
  [
    'a conflict shown in a fence',
    `\`\`\`\n<<<<<<< a\n\`\`\`\n${OLD}`,
    `\`\`\`\n<<<<<<< a\n\`\`\`\n${NEW}`,
  ],
])('%s', (_, before, after) => {
  expect(spliced(before)).toBe(after);
});

test.each([
  [`a\n${BEGIN}\nb`, 2, 'has no <!-- ctx:end -->'],
  [
    `${BEGIN}\nNotes\n\n1. It ends with:\n   ~~~\n   ${END}\n   ~~~\n`,
    1,
    'has no <!-- ctx:end -->',
  ],
  [`${END}\n${BEGIN}`, 1, 'has no <!-- ctx:begin -->'],
  [`${OLD}\n${OLD}`, 4, 'a second <!-- ctx:begin -->'],
  [`${BEGIN}\n${OLD}`, 2, 'a second <!-- ctx:begin -->'],
  [`${OLD}\n<<<<<<< a\n1\n=======\n2\n>>>>>>> b`, 4, 'merge conflict'],
  [`${BEGIN}\n<<<<<<< a\n=======\n${END}\n>>>>>>> b`, 5, 'merge conflict'],
  ['a\n\n```js\nb\n', 3, 'never closed'],
])('%j is refused at line %i', (text, line, reason) => {
  expect(() => spliced(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(reason) }),
  );
});

test.each(['utf16le', 'utf16be'])('a file in %s stays in it', (encoding) => {
  const encode = (text) => {
    const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
    return encoding === 'utf16be' ? bytes.swap16() : bytes;
  };
  expect(splice(encode(`日本\n${OLD}`), '# Title\n\nnéw')).toEqual(encode(`日本\n${NEW}`));
});

test.each([
  ['# Mine', true],
  ['#  Mine', true],
  ['Mine\n=== \t', true],
  ['<h1 align="center">Mine</h1>', true],
  ['## Mine', false],
  ['See # Mine', false],
  ['Mine\n==', false],
  ['=== Mine', false],
])('%j is a title, below which ours is a section: %s', (text, isTitle) => {
  expect(spliced(`${text}\n`).includes('## Title (generated)')).toBe(isTitle);
});

test('only a title at the start of the block becomes a section', () => {
  expect(splice(Buffer.from('# Mine\n'), 'Use C# here').toString()).toContain('\nUse C# here\n');
});

test('a block takes the line ends that it has, whatever those above it are', () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  expect(spliced(`a\n${crlf(OLD)}`)).toBe(`a\n${crlf(NEW)}`);
});

test('an empty block has one blank line between its markers', () => {
  expect(splice(Buffer.alloc(0), '').toString()).toBe(`${BEGIN}\n\n${END}\n`);
});

test.each([
  ['a\n\n@\n\nb\n', 'a\n\nb\n'],
  ['a\n\n@\nb\n\n', 'a\n\nb\n\n'],
  ['a\n@\n\nb\n', 'a\n\nb\n'],
  ['a\n\nb\n\n@\n', 'a\n\nb\n'],
  ['@\n\nb\n', 'b\n'],
  ['@\nb\n', 'b\n'],
  ['a\n\n', 'a\n\n'],
])('without its block, %j is %j', (text, rest) => {
  for (const eol of ['\n', '\r\n']) {
    const content = Buffer.from(text.replace('@', OLD).replaceAll('\n', eol));
    expect(handWritten(content)).toBe(rest.replaceAll('\n', eol));
  }
});

test.each([
  ['of odd length', [0xff, 0xfe, 0x0a]],
  ['with the mark in second place', [0x61, 0xff, 0xfe, 0x0a]],
  ['of odd length and the other order', [0xfe, 0xff, 0x0a]],
])('a file %s is no UTF-16', (_, start) => {
  const expected = Buffer.concat([Buffer.from(start), Buffer.from(`\n${NEW}\n`)]);
  expect(splice(Buffer.from(start), '# Title\n\nnéw')).toEqual(expected);
});

test.each([
  [`a\n${OLD}\nb`, 'a\n\n\n\nb'],
  ['a\nb', 'a\nb'],
  [`a\n${BEGIN}\nb`, `a\n${BEGIN}\nb`],
])('blanking a whole block keeps the numbers of lines: %j', (text, blanked) => {
  expect(withoutBlockText(text)).toBe(blanked);
});

const bytes = fc
  .array(
    fc.oneof(
      fc.uint8Array({ maxLength: 4 }).map((array) => Buffer.from(array)),
      fc
        .constantFrom('\n', '\n', '\r\n', '\r', '```', '# a', '- ', '<!--', '\ufeff', ` ${BEGIN}.`)
        .map((text) => Buffer.from(text)),
    ),
  )
  .map((parts) => Buffer.concat(parts));

/** A refusal changes nothing, so it keeps every promise. */
function unlessRefused(check) {
  try {
    check();
  } catch (error) {
    fc.pre(!(error instanceof Refusal));
    throw error;
  }
}

test('adding a block twice adds one, and removing it restores any bytes', () => {
  fc.assert(
    fc.property(bytes, (original) =>
      unlessRefused(() => {
        const once = splice(original, 'block');
        expect(splice(once, 'block')).toEqual(once);
        expect(splice(once, undefined)).toEqual(original);
      }),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

test('replacing a block changes no byte around it', () => {
  fc.assert(
    fc.property(bytes, bytes, (before, after) =>
      unlessRefused(() => {
        const around = (block) =>
          Buffer.concat([before, Buffer.from(`\n${BEGIN}\n\n${block}\n\n${END}\n`), after]);
        const result = splice(around('old'), 'new');
        // Where the bytes before open a fence, the old block is a quotation and a new one is added.
        expect(
          result.equals(around('new')) || splice(result, undefined).equals(around('old')),
        ).toBe(true);
      }),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ['# Title\n\nnéw', '', true],
  ['# Title\n\nnéw', 'A note.\n', false],
  ['', '', false],
  ['```\nnever closed', '', false],
  [`a\n${END}\nb`, '', false],
])('a file with the block %j and then %j needs no splicing: %s', (block, after, expected) => {
  expect(isOnly(Buffer.from(`${BEGIN}\n\n${block}\n\n${END}\n${after}`), block)).toBe(expected);
});
