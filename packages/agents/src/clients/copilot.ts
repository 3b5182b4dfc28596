import type { Agent } from '../agent';

export const copilot: Agent = {
  name: 'copilot',
  title: 'Copilot',
  instructions: ['.github/copilot-instructions.md', '.github/instructions/**/*.md'],
  alwaysLoaded: ['copilot-instructions.md'],
  frontMatter: { ending: '.instructions.md', required: ['applyTo'] },
};
