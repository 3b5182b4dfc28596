import { absolute, escapeRegExp, memberOf, type Convention } from '@ctxgraph/model';
import { joinPath, nameOf } from '@ctxgraph/workspace';
import { stringsIn } from '../shared/routes';

export const moduleFederation: Convention = {
  name: 'Module federation',
  configs: /^(module-federation|federation|webpack|rspack|rsbuild|vite)([.-][\w.-]+)?\.[cm]?[jt]s$/,
  read(site) {
    const remotes = site.configs
      .filter((config) => site.files.read(config).includes('exposes'))
      .flatMap((config) => [
        site.settings(config),
        ...site.settings(config).callsTo(/federation|webpack|rspack/),
      ]);
    const exposed = remotes.flatMap((remote) =>
      remote.entries('exposes').flatMap(([key, target]) => {
        const given = stringsIn(memberOf(target, 'import') ?? target);
        // Nx gives these paths from the workspace root.
        const files = [...site.locate(given, site.folder), ...site.locate(given, '.')];
        return files.slice(0, 1).map((file) => ({
          file,
          name: joinPath(remote.string('name') ?? nameOf(site.folder), key),
        }));
      }),
    );
    return {
      entrances: exposed.map((each) => ({ ...each, kind: 'federated module' })),
      sharedAliases: exposed.map(({ file, name }) => ({
        find: `^${escapeRegExp(name)}$`,
        to: [absolute(file)],
      })),
    };
  },
};
