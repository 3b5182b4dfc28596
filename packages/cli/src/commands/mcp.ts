import { serveMcp } from '@ctxgraph/agents';
import { findRoot } from '@ctxgraph/workspace';
import type { Common, Subcommand } from '../command';
import { EXIT } from '../exit-codes';
import { serveHooks } from '../hook/serve-hooks';
import { loadGraphQuietly } from '../load-graph';
import { inTurn } from '../turns';

export default {
  description: 'serve impact, tests, pack, project and find over stdio',
  example: 'ctx mcp',
  async run({ cwd }) {
    const root = findRoot(cwd);
    await serveHooks(root);
    await serveMcp(root, (question) => inTurn(async () => question(await loadGraphQuietly(root))));
    return EXIT.fine;
  },
} satisfies Subcommand<Common>;
