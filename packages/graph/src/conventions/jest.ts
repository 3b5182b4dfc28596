import { namedBy, type Convention } from './convention';

export const jest: Convention = {
  nxPlugin: {
    plugin: '@nx/jest/plugin',
    file: /^jest\.config\.[cm]?[jt]s$/,
    name: namedBy('targetName', 'test'),
    command: 'jest',
  },
};
