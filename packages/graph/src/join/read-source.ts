/** Apart from `plugins.ts`, so that a parse worker loads no other plugin. */

export { readSource } from '@ctxgraph/plugins';
