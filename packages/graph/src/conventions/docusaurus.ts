import type { Convention } from './convention';

export const docusaurus: Convention = {
  configs: /^docusaurus\.config\./,
  aliases: { '@site/*': ['*'] },
  virtual: /^(@theme(-\w+)?|@generated)\//,
};
