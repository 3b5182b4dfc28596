import { namedBy, type Convention } from './convention';

export const vitest: Convention = {
  nxPlugin: {
    plugin: '@nx/vitest',
    file: /^vite(st)?\.config\.[cm]?[jt]s$/,
    holds: /\btest\s*:/,
    name: namedBy('testTargetName', 'test'),
    command: 'vitest',
  },
};
