import type { Convention } from '@ctxgraph/model';
import { entrances, SCRIPT } from '../shared/routes';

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
