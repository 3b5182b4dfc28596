import { folderOf, isInside, joinPath } from '@ctxgraph/workspace';
import type { Convention } from './convention';

export const prisma: Convention = {
  name: 'Prisma',
  packages: ['prisma', '@prisma/client'],
  configs: /\.prisma$/,
  read({ files, matching }) {
    const schemas = matching('**/*.prisma');
    return {
      generated: schemas.flatMap((schema) =>
        [...files.read(schema).matchAll(/^\s*generator\s+\w+\s*\{([^}]*)\}/gm)].map(
          ([, settings = '']) => {
            const output = /\boutput\s*=\s*"([^"]+)"/.exec(settings)?.[1];
            const isOwnFolder = output !== undefined && !output.includes('node_modules');
            return {
              // A schema may be spread over the files of its folder.
              sources: schemas.filter(
                (other) =>
                  other === schema ||
                  (isInside(folderOf(schema), other) &&
                    !/^\s*generator\s/m.test(files.read(other))),
              ),
              outputs: isOwnFolder ? [joinPath(folderOf(schema), output)] : [],
              packages: !isOwnFolder && /"prisma-client/.test(settings) ? ['@prisma/client'] : [],
            };
          },
        ),
      ),
    };
  },
};
