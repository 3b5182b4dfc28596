import type { Convention } from './convention';
import { entrances, SCRIPT } from './routes';

export const createReactApp: Convention = {
  name: 'Create React App',
  packages: ['react-scripts'],
  port: 3000,
  read: ({ matching }) => ({
    entrances: entrances(
      'Create React App entry',
      matching(`src/{index,setupProxy,service-worker}.${SCRIPT}`),
    ),
  }),
};
