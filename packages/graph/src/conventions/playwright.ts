import { namedBy, type Convention } from './convention';

export const playwright: Convention = {
  nxPlugin: {
    plugin: '@nx/playwright/plugin',
    file: /^playwright\.config\.[cm]?[jt]s$/,
    name: namedBy('targetName', 'e2e'),
    command: 'playwright test',
  },
};
