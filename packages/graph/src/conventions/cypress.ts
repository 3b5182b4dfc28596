import { namedBy, type Convention } from './convention';

export const cypress: Convention = {
  nxPlugin: {
    plugin: '@nx/cypress/plugin',
    file: /^cypress\.config\.[cm]?[jt]s$/,
    holds: /\be2e\s*:/,
    name: namedBy('targetName', 'e2e'),
    command: 'cypress run',
  },
};
