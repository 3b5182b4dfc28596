import { asObject, asString } from '@ctxgraph/workspace';
import type { Convention } from './convention';

export const typescript: Convention = {
  name: 'TypeScript',
  nxPlugin: {
    plugin: '@nx/js/typescript',
    file: /^tsconfig\.json$/,
    name: ({ typecheck }) =>
      typecheck === false ? undefined : (asString(asObject(typecheck).targetName) ?? 'typecheck'),
    command: 'tsc --build',
  },
};
