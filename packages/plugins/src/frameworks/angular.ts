import { memberOf, type Convention } from '@ctxgraph/model';
import {
  asObject,
  asString,
  folderOf,
  joinPath,
  nameOf,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { ofTargets } from '../tools/nx-executors';

export const angular: Convention = {
  name: 'Angular',
  packages: ['@angular/cli'],
  configs: /^angular\.json$/,
  port: 4200,
  pathKeys: ['templateUrl', 'styleUrl', 'styleUrls'],
  projects: (config, files) =>
    Object.entries(asObject(files.readJson(config)?.projects)).map(([name, project]) => ({
      name,
      root: joinPath(folderOf(config), asString(asObject(project).root ?? project) ?? '.'),
    })),
  packageEntries(folder, files) {
    if (!files.has(joinPath(folder, 'ng-package.json'))) return {};
    const entries = files
      .below(folder)
      .filter((path) => nameOf(path) === 'ng-package.json')
      .map((config): [string, string] => [
        relativePath(folder, folderOf(config)),
        joinPath(
          folderOf(config),
          asString(asObject(files.readJson(config)?.lib).entryFile) ?? 'src/public_api.ts',
        ),
      ]);
    return Object.fromEntries(entries.filter(([, file]) => files.has(file)));
  },
  read(site) {
    const targets = site
      .settings()
      .entries('projects')
      .flatMap(([, project]) =>
        Object.entries(asObject(memberOf(project, 'architect') ?? memberOf(project, 'targets'))),
      );
    return ofTargets(
      site,
      site.folder,
      targets.flatMap(([name, target]) => {
        const { options, configurations } = asObject(target);
        return [options, ...Object.values(asObject(configurations))].map(
          (each): [string, JsonObject] => [name, asObject(each)],
        );
      }),
    );
  },
};
