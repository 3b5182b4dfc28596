import { asObject, asStrings } from '@ctxgraph/workspace';
import { serverIn, type Agent } from '../agent';

const SETTINGS = '.gemini/settings.json';
const OWN_NAME = 'GEMINI.md';

export const gemini: Agent = {
  name: 'gemini',
  title: 'Gemini CLI',
  instructions: [`**/${OWN_NAME}`],
  alwaysLoaded: [OWN_NAME],
  folderFile: OWN_NAME,
  loading(instructions, folder) {
    const { context } = instructions.workspace.files.readJson(SETTINGS) ?? {};
    const names = asStrings(asObject(context).fileName ?? OWN_NAME);
    const reason = `context.fileName in ${SETTINGS} does not name it`;
    return { ...instructions.withImports(folder, names, reason), limit: {} };
  },
  settings: (server) => [
    serverIn(SETTINGS, server),
    {
      kind: 'name',
      file: SETTINGS,
      keys: ['context', 'fileName'],
      value: 'AGENTS.md',
      usual: OWN_NAME,
    },
  ],
};
