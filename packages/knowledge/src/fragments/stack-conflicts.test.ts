import { expect, test } from 'vitest';
import { withOurSide } from './stack-conflicts';

const EXAMPLE = '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> main\n';
const marked = (ours, size = 7) =>
  `${'<'.repeat(size)} here\n${ours}${'='.repeat(size)}\nTheirs\n${'>'.repeat(size)} upstream\n`;

test.each([
  ['in a code fence', `\`\`\`\n${marked('Ours\n')}\`\`\`\n`, '```\nOurs\n```\n'],
  ['with CRLF', marked('Ours\n').replaceAll('\n', '\r\n'), 'Ours\r\n'],
  ['around an example', marked(EXAMPLE), EXAMPLE],
  ['below a quoted mark', `<<<<<<< here\n${marked('Ours\n', 10)}`, '<<<<<<< here\nOurs\n'],
])('a conflict %s gives our side', (_, text, expected) => {
  expect(withOurSide(text)).toBe(expected);
});
