import { asObject, asStrings, globMatcher, InputError, joinPath } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { hasReadNear, modelFlag, pathsInPatch } from '../agent/dialects';
import { downTo, type Instructions, type Loading } from '../agent/instructions';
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

/**
 * opencode 2 skips a plugin that is one file, and has another interface. Both versions read one
 * list of plugins, so this folder has an empty `server` for version 1.
 */
const ADAPTER = '.agents/ctx-opencode-2';
const ADAPTER_TEXT = `// Runs the plugin beside this folder in opencode 2. "ctx init --agents" writes this file.
import { Ctx } from '../ctx-opencode.mjs';

export default {
  id: 'ctx',
  server: async () => ({}),
  async setup({ location, tool }) {
    if (!tool) return;
    const hooks = await Ctx({ directory: location.directory });
    await tool.hook('execute.after', async (event) => {
      if (event.status !== 'completed') return;
      const args = { filePath: event.input?.path, ...event.input };
      const note = { output: '' };
      await hooks['tool.execute.after']({ ...event, args }, note);
      if (!note.output) return;
      const { content = [] } = event.result;
      const parts = typeof content === 'string' ? [{ type: 'text', text: content }] : content;
      event.result = { ...event.result, content: [...parts, { type: 'text', text: note.output }] };
    });
  },
};
`;

const FALLBACK = 'CLAUDE.md';
const CONFIGS = ['opencode.json', 'opencode.jsonc'];

export const opencode: Agent = {
  name: 'opencode',
  title: 'opencode',
  instructions: [],
  alwaysLoaded: [],
  starters: ['opencode.{json,jsonc}'],
  skills: '.agents/skills',
  signs: [...CONFIGS, '.opencode'],
  loading,
  fallbacks(instructions, folder) {
    const listed = listedIn(instructions, folder);
    return {
      paths: instructions.present(folder, [FALLBACK]).filter((path) => !listed.includes(path)),
      fix: 'Move its rules into AGENTS.md, outside the generated block, or list it under "instructions" in opencode.json.',
    };
  },
  settings({ files }) {
    const file = files.has('opencode.jsonc') ? 'opencode.jsonc' : 'opencode.json';
    const server = { type: 'local', command: [SERVER.command, ...SERVER.args] };
    return [
      { kind: 'value', file, keys: ['mcp', 'ctx'], value: server },
      { kind: 'item', file, keys: ['plugin'], value: `./${PLUGIN}`, present: /ctx-opencode(?!-2)/ },
      { kind: 'item', file, keys: ['plugin'], value: `./${ADAPTER}`, present: /ctx-opencode-2/ },
      { kind: 'file', file: PLUGIN, keys: [], value: PLUGIN_TEXT },
      { kind: 'file', file: `${ADAPTER}/index.mjs`, keys: [], value: ADAPTER_TEXT },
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

function loading(instructions: Instructions, folder: string): Loading {
  const [own = [], fallbacks = []] = ['AGENTS.md', FALLBACK].map((name) =>
    downTo(folder).flatMap((step) => instructions.present(step, [name])),
  );
  // One AGENTS.md at or above the folder ends the fallback for all of them.
  const paths = [
    ...new Set([...(own.length > 0 ? own : fallbacks), ...listedIn(instructions, folder)]),
  ];
  return {
    limit: {},
    files: paths.map((path) => instructions.load(path)),
    onDemand: instructions.around(folder).filter((path) => !paths.includes(path)),
    neverLoaded: [],
  };
}

/** The files that `instructions` in its settings adds. It tries each glob from every folder up to the root. */
function listedIn(instructions: Instructions, folder: string): string[] {
  const { files } = instructions.workspace;
  const steps = downTo(folder);
  const globs = steps
    .flatMap((step) => instructions.present(step, CONFIGS))
    .flatMap((path) => {
      try {
        return asStrings(files.readJson(path)?.instructions);
      } catch (error) {
        // Settings that cannot be parsed add nothing, and `ctx check` reports them.
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  if (globs.length === 0) return [];
  const isListed = globMatcher(steps.flatMap((step) => globs.map((glob) => joinPath(step, glob))));
  return files.paths
    .filter((path) => isListed(path))
    .flatMap((path) => instructions.present('.', [path]));
}
