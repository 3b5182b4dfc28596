import { WriteStream } from 'node:tty';
import { afterEach, expect, test, vi } from 'vitest';
import { RISKS } from './colours';
import { progressLine, say } from './terminal';

afterEach(() => vi.useRealTimers());

test.each([
  [true, ['\rlate\x1b[K', '\r\x1b[K']],
  [false, []],
])('progress shows once a run is long; terminal: %s', (isTTY, expected) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const written = [];
  const progress = progressLine({ isTTY, write: (text) => written.push(text) });
  progress.show('early');
  vi.advanceTimersByTime(1000);
  progress.show('late');
  progress.clear();
  expect(written).toEqual(expected);
});

test.each([
  [{ TERM: 'xterm-256color' }, true, 'a\\u001b[2J: risk \x1b[36mlow\x1b[39m\n'],
  [{ TERM: 'xterm-256color', NO_COLOR: '1' }, true, 'a\\u001b[2J: risk low\n'],
  [{ TERM: 'xterm-256color' }, false, 'a\\u001b[2J: risk low\n'],
])('with %j and terminal: %s, only our own escapes are printed', (env, isTTY, expected) => {
  const write = vi.fn();
  say('a\x1b[2J: risk low', RISKS, {
    isTTY,
    write,
    hasColors: () => WriteStream.prototype.hasColors(env),
  });
  expect(write.mock.calls).toEqual([[expected]]);
});
