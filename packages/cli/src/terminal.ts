/** Progress and warnings, which go to standard error. */

const SHOWN_WARNINGS = 20;
const QUIET_MS = 400;
const REDRAW_MS = 100;

export function warn(warnings: string[]): void {
  for (const warning of warnings.slice(0, SHOWN_WARNINGS)) console.error(`warning: ${warning}`);
  if (warnings.length > SHOWN_WARNINGS) {
    console.error(`warning: ${warnings.length - SHOWN_WARNINGS} more warnings.`);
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
