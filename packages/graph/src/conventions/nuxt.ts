import type { Convention } from './convention';

export const nuxt: Convention = {
  name: 'Nuxt',
  configs: /^nuxt\.config\./,
  aliases: { '~/*': ['app/*', '*'], '@/*': ['app/*', '*'], '~~/*': ['*'], '@@/*': ['*'] },
  virtual: /^#(app|imports|build|components)$/,
};
