import { folderOf, joinPath, nameOf } from '@ctxgraph/workspace';
import type { Agent, Obstacle } from '../agent';
import { downTo, type Instructions, type Loading } from '../instructions';

const LIMIT_BYTES = 32 * 1024;
const OVERRIDE = 'AGENTS.override.md';

export const codex: Agent = {
  name: 'codex',
  title: 'Codex',
  instructions: [`**/${OVERRIDE}`],
  alwaysLoaded: [OVERRIDE],
  loading,
  obstacles,
  settings: (server) => [
    {
      kind: 'toml-table',
      file: '.codex/config.toml',
      keys: ['mcp_servers', 'ctx'],
      value: { ...server },
    },
  ],
};

function loading(instructions: Instructions, folder: string): Loading {
  const paths = downTo(folder).flatMap((step) =>
    instructions.present(step, [OVERRIDE, 'AGENTS.md']).slice(0, 1),
  );
  // One budget for the chain, spent from the root down: the nearest file is the one cut.
  let left = LIMIT_BYTES;
  const files = paths.map((path) => {
    const file = instructions.load(path);
    const text = Buffer.from(file.text).toString('utf8', 0, Math.max(0, left));
    left -= file.bytes;
    return { ...file, text, overLimit: left < 0 };
  });
  const neverLoaded = instructions
    .around(folder)
    .filter((path) => !paths.includes(path))
    .map((path) => ({
      path,
      reason:
        instructions.present(folderOf(path), [OVERRIDE]).length > 0
          ? `${OVERRIDE} beside it is read instead`
          : 'Codex reads nothing below the folder it starts in',
    }));
  return { limit: { bytes: LIMIT_BYTES }, files, onDemand: [], neverLoaded };
}

function obstacles(instructions: Instructions, file: string): Obstacle[] {
  const folder = folderOf(file);
  // A personal override is ignored by git, and is nobody else's concern.
  if (nameOf(file) !== OVERRIDE && instructions.workspace.files.has(joinPath(folder, OVERRIDE))) {
    return [
      {
        rule: 'not-loaded',
        severity: 'warning',
        line: 1,
        message: `Codex reads ${OVERRIDE} beside it instead.`,
        fix: 'Merge the two, or remove the override.',
      },
    ];
  }
  const { files } = loading(instructions, folder);
  const own = files.find(({ path }) => path === file);
  if (!own?.overLimit) return [];
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  return [
    {
      rule: 'over-budget',
      severity: 'error',
      line: own.text.split('\n').length,
      message: `Codex cuts it here: with the files above it, it makes ${total} bytes, and the limit is ${LIMIT_BYTES}.`,
      fix: 'Shorten it, or the files above it.',
    },
  ];
}
