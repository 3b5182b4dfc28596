/** The entry of the chunks that `ctx.js` loads from the code cache. */

import type { Program } from './start/load-program';
import { restoreEngine } from './tune-engine';

export default {
  main: async (args) => (await import('./main')).main(args),
  answerAlone: async (call) => (await import('./hook/answer-alone')).answerAlone(call),
  restoreEngine,
} satisfies Program;
