import { shellCommands, type Convention, type SiteReader } from '@ctxgraph/model';
import { asObject, asStrings, folderOf, isInside, joinPath } from '@ctxgraph/workspace';
import { entrances, SCRIPT } from '../shared/routes';

export const prisma: Convention = {
  name: 'Prisma',
  packages: ['prisma', '@prisma/client'],
  configs: /\.prisma$/,
  read(site) {
    const { files, matching } = site;
    const schemas = matching('**/*.prisma');
    return {
      entrances: entrances('seed', seedsAt(site)),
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

/** The scripts in the command that `prisma db seed` runs. */
function seedsAt({ folder, manifest, matching, settings, locate }: SiteReader): string[] {
  const commands = [
    ...asStrings(asObject(manifest?.json.prisma).seed),
    ...matching(`{prisma.config,.config/prisma}.${SCRIPT}`).flatMap(
      (config) => settings(config).in('migrations').strings('seed') ?? [],
    ),
  ];
  return commands
    .flatMap((command) => shellCommands(command, folder))
    .flatMap(({ words, cwd }) =>
      locate(
        words.filter((word) => /\.[cm]?[jt]s$/.test(word)),
        cwd,
      ),
    );
}
