import type { Convention } from './convention';

export const nuxt: Convention = {
  configs: /^nuxt\.config\./,
  aliases: { '~/*': ['app/*', '*'], '@/*': ['app/*', '*'], '~~/*': ['*'], '@@/*': ['*'] },
  virtual: /^#(app|imports|build|components)$/,
};
