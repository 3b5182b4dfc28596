import type { Convention } from '@ctxgraph/model';
import { asObject, asString } from '@ctxgraph/workspace';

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
