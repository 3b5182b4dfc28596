/** What `dist/program.js` offers to `ctx.js`, which loads it from the code cache. */

export { main } from './main';
export { restoreEngine } from './tune-engine';
