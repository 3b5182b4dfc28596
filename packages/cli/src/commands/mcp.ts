import { serveMcp } from '@ctxgraph/agents';
import { findRoot } from '@ctxgraph/workspace';
import type { Common, Subcommand } from '../command';
import { EXIT } from '../exit-codes';
import { loadGraphQuietly } from '../load-graph';

export default {
  description: 'serve impact, tests, pack, project and find over stdio',
  example: 'ctx mcp',
  async run({ cwd }) {
    await serveMcp(findRoot(cwd), loadGraphQuietly);
    return EXIT.fine;
  },
} satisfies Subcommand<Common>;
