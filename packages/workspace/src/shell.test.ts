import { succeed } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { fitsCommandLine, shellLine } from './shell';

test.each(["it's $HOME", 'a\n\n::b', "50%\\n\n'x'"])(
  '%j reaches a program whole, from one line',
  (arg) => {
    const line = shellLine(['printf', '%s', arg]);
    expect(line).not.toContain('\n');
    expect(succeed('.', ['sh', '-c', line])).toBe(arg);
  },
);

test('on Windows a command takes fewer paths, and fewer still that need escaping', () => {
  const paths = (count, name) => Array.from({ length: count }, () => name.padEnd(40, 'x'));
  expect(fitsCommandLine(paths(500, 'a'), 'linux')).toBe(true);
  expect(fitsCommandLine(paths(600, 'a'), 'linux')).toBe(false);
  expect(fitsCommandLine(paths(140, 'a'), 'win32')).toBe(true);
  expect(fitsCommandLine(paths(150, 'a'), 'win32')).toBe(false);
  expect(fitsCommandLine(paths(140, 'app/(shop)/[id]/'), 'win32')).toBe(false);
});
