/** All that the command prints for people: results, and on standard error warnings and progress. */

import { printableLines } from '@ctxgraph/workspace';
import { coloured, FINDINGS, type Colours } from './colours';

const SHOWN_WARNINGS = 20;
const QUIET_MS = 400;
const REDRAW_MS = 100;

export function say(
  text: string,
  colours: Colours = [],
  stream: NodeJS.WriteStream = process.stdout,
): void {
  const safe = printableLines(text);
  // It knows NO_COLOR and TERM=dumb.
  stream.write(`${stream.isTTY && stream.hasColors() ? coloured(safe, colours) : safe}\n`);
}

export function complain(text: string): void {
  say(text, FINDINGS, process.stderr);
}

export function warn(warnings: string[]): void {
  for (const warning of warnings.slice(0, SHOWN_WARNINGS)) complain(`warning: ${warning}`);
  if (warnings.length > SHOWN_WARNINGS) {
    complain(`warning: ${warnings.length - SHOWN_WARNINGS} more warnings.`);
  }
}

export interface Progress {
  show: (message: string) => void;
  clear: () => void;
}

/** One line that rewrites itself; only on a terminal, and only once the run is long. */
export function progressLine(stream: NodeJS.WriteStream = process.stderr): Progress {
  let nextDraw = performance.now() + QUIET_MS;
  let isShown = false;
  return {
    show(message) {
      if (!stream.isTTY || performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MS;
      isShown = true;
      stream.write(`\r${message}\x1b[K`);
    },
    clear() {
      if (isShown) stream.write('\r\x1b[K');
      isShown = false;
    },
  };
}
