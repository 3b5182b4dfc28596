import type { Language } from './language';

/** Source that we can tell by its ending, and whose projects only Nx can name. */
export const unplaced: Language = {
  endings:
    'go rs py java kt scala cs fs rb php swift dart ex exs c cc cpp h hpp zig elm res coffee marko'.split(
      ' ',
    ),
};
