import type { Convention } from './convention';

export const unpluginIcons: Convention = {
  name: 'unplugin-icons',
  virtual: /^~icons\//,
};
