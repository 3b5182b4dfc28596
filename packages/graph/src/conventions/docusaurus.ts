import type { Convention } from './convention';

export const docusaurus: Convention = {
  name: 'Docusaurus',
  configs: /^docusaurus\.config\./,
  aliases: { '@site/*': ['*'] },
  virtual: /^(@theme(-\w+)?|@generated)\//,
};
