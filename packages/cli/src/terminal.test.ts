import { afterEach, expect, test, vi } from 'vitest';
import { progressLine } from './terminal';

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
