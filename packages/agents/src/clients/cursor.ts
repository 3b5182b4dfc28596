import { serverIn, type Agent } from '../agent';

export const cursor: Agent = {
  name: 'cursor',
  title: 'Cursor',
  instructions: ['**/.cursorrules', '**/.cursor/rules/**/*.{md,mdc}'],
  alwaysLoaded: ['.cursorrules'],
  // Cursor writes globs without quotes, which is no YAML, and reads them so.
  frontMatter: { ending: '.mdc', notYaml: /^(globs|description):.*/gm },
  settings: ({ command, args }) => [
    serverIn('.cursor/mcp.json', { command, args: [...args, '--cwd', '${workspaceFolder}'] }),
  ],
};
