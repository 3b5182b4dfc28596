import { namedBy, type Convention } from '@ctxgraph/model';

export const eslint: Convention = {
  name: 'ESLint',
  nxPlugin: {
    plugin: '@nx/eslint/plugin',
    file: /^(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?)$/,
    name: namedBy('targetName', 'lint'),
    command: 'eslint .',
  },
};
