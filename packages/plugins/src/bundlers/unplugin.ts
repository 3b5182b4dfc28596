/** The Vite plugins that import components and functions by themselves, or make routes of files. */

import { located, memberOf, type Convention, type Settings } from '@ctxgraph/model';
import { asStrings, folderOf, nameOf } from '@ctxgraph/workspace';
import { around, entrances, routeOf } from '../shared/routes';
import { viteConfigs } from './vite';

/** They list what they found in a declaration file, which is often committed. */
const LISTED =
  /['"]?([\w$]+)['"]?:\s*(?:Readonly<)?(?:UnwrapRef<)?typeof import\(['"](\.[^'"]+)['"]\)(?:\[['"]|\.)(\w+)/g;

export const unplugin: Convention = {
  name: 'unplugin',
  packages: [
    'unplugin-vue-components',
    'unplugin-auto-import',
    'unplugin-vue-router',
    'vite-plugin-pages',
    'vite-plugin-vue-layouts',
  ],
  virtual: /^~icons\/|^~pages$/,
  read(site) {
    const { folder, files } = site;
    const configs = viteConfigs(site, /unplugin|vite-plugin-/);
    const foldersOf = (
      from: RegExp,
      key: string,
      usual: string[],
    ): { path: string; options: Settings }[] =>
      configs
        .flatMap((config) => config.callsTo(from))
        .flatMap((options) =>
          (
            options
              .list(key)
              ?.flatMap((item) =>
                asStrings(memberOf(item, 'dir') ?? memberOf(item, 'src') ?? item),
              ) ?? usual
          ).map((given) => ({ path: located(folder, given.replace(/\/\*.*/, '')), options })),
        );
    const vueIn = (path: string): string[] =>
      files.below(path).filter((file) => file.endsWith('.vue'));
    const componentFolders = foldersOf(/^unplugin-vue-components/, 'dirs', ['src/components']);
    const listed = site
      .matching('{,src/,types/,src/types/,src/typings/}{components,auto-import,auto-imports}.d.ts')
      .flatMap((list) =>
        [...files.read(list).matchAll(LISTED)].flatMap(([, name = '', path, symbol]) =>
          site.locate([path], folderOf(list)).map((file) => ({ name, file, symbol })),
        ),
      );
    const pages = [
      ...foldersOf(/^vite-plugin-pages/, 'dirs', ['src/pages']),
      ...foldersOf(/^unplugin-vue-router/, 'routesFolder', ['src/pages']),
    ].flatMap(({ path }) => entrances('Vue page', vueIn(path), (file) => routeOf(path, file)));
    return {
      entrances: [
        ...pages,
        ...around(
          'Vue layout',
          foldersOf(/^vite-plugin-vue-layouts/, 'layoutsDirs', ['src/layouts']).flatMap(
            ({ path }) => vueIn(path),
          ),
          pages,
        ),
      ],
      autoImports: [
        {
          // The components may be another package's, which then uses them too.
          folders: [folder, ...componentFolders.map(({ path }) => folderOf(path))],
          components: [
            ...listed
              .filter(({ symbol }) => symbol === 'default')
              .map(({ name, file }): [string, string] => [name, file]),
            ...componentFolders.flatMap(({ path, options }) =>
              vueIn(path).map((file): [string, string] => {
                const route = routeOf(path, file);
                return [
                  options.list('directoryAsNamespace')?.[0] === true ? route : nameOf(route),
                  file,
                ];
              }),
            ),
          ],
          modules: [
            ...listed.filter(({ symbol }) => symbol !== 'default').map(({ file }) => file),
            ...foldersOf(/^unplugin-auto-import/, 'dirs', []).flatMap(({ path }) =>
              files.below(path).filter((file) => /\.[jt]s$/.test(file)),
            ),
          ],
        },
      ],
    };
  },
};
