import type { Convention } from './convention';

export const sveltekit: Convention = {
  name: 'SvelteKit',
  configs: /^svelte\.config\./,
  aliases: { $lib: ['src/lib'], '$lib/*': ['src/lib/*'] },
  virtual: /^\$(app|env|service-worker)(\/|$)|(^|\/)\$types(\.js)?$/,
};
