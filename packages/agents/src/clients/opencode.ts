import { asObject, asStrings } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { hasReadNear, modelFlag, pathsInPatch } from '../agent/dialects';
import { downTo } from '../agent/instructions';
import { SERVER } from '../agent/start';

/** It has no hooks, but plugins, so a small one hands its edits to ours. */
const PLUGIN = '.agents/ctx-opencode.mjs';
const PLUGIN_TEXT = `// Adds what ctx knows of a file to the result of each edit. "ctx init --agents" writes this file.
import { execFile } from 'node:child_process';

const start = ${JSON.stringify(SERVER.args.slice(0, -1))};

export const Ctx = async ({ directory }) => {
  const read = [];
  return {
    'tool.execute.after': async ({ tool, sessionID, args }, result) => {
      if (tool === 'read') read.push({ sessionID, path: args.filePath });
      if (!/edit|write|patch/.test(tool) || tool === 'todowrite') return;
      const paths = read.filter((each) => each.sessionID === sessionID).map(({ path }) => path);
      const answer = await new Promise((done) => {
        const options = { cwd: directory, timeout: 30000 };
        const child = execFile('node', [...start, 'hook', '--agent', 'opencode'], options, (_, out) => done(out));
        child.stdin.on('error', () => done(''));
        child.stdin.end(JSON.stringify({ session_id: sessionID, cwd: directory, tool, args, read: paths }));
      });
      if (answer) result.output += '\\n\\n' + JSON.parse(answer).context;
    },
  };
};
`;

export const opencode: Agent = {
  name: 'opencode',
  title: 'opencode',
  instructions: [],
  alwaysLoaded: [],
  starters: ['opencode.{json,jsonc}'],
  skills: '.agents/skills',
  signs: ['opencode.json', 'opencode.jsonc', '.opencode'],
  loading(instructions, folder) {
    const above = downTo(folder).flatMap((step) => instructions.present(step, ['AGENTS.md']));
    return {
      limit: {},
      files: above.map((path) => instructions.load(path)),
      onDemand: instructions.around(folder).filter((path) => !above.includes(path)),
      neverLoaded: [],
    };
  },
  settings({ files }) {
    const file = files.has('opencode.jsonc') ? 'opencode.jsonc' : 'opencode.json';
    const server = { type: 'local', command: [SERVER.command, ...SERVER.args] };
    return [
      { kind: 'value', file, keys: ['mcp', 'ctx'], value: server },
      { kind: 'item', file, keys: ['plugin'], value: `./${PLUGIN}`, present: /ctx-opencode/ },
      { kind: 'file', file: PLUGIN, keys: [], value: PLUGIN_TEXT },
    ];
  },
  hook: {
    read({ tool, args, read }) {
      const { filePath, patchText } = asObject(args);
      const paths = [...asStrings(filePath), ...pathsInPatch(patchText)];
      if (typeof tool !== 'string' || paths.length === 0) return undefined;
      return {
        kind: 'edit',
        paths,
        loadsRules: (workspace, folder) => hasReadNear(workspace, folder, asStrings(read)),
      };
    },
    answer: (_, context) => ({ context }),
  },
  peer: {
    program: 'opencode',
    install: 'npm install -g opencode-ai',
    call: ({ model }) => ({
      args: ['run', '--pure', ...modelFlag(model)],
      env: {
        OPENCODE_PERMISSION: JSON.stringify({
          '*': 'deny',
          read: 'allow',
          grep: 'allow',
          glob: 'allow',
        }),
      },
    }),
  },
};
