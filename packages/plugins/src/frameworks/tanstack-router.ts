import { escapeGlob, located, type Convention } from '@ctxgraph/model';
import { at, firstOf, isInside, pathWithin, relativePath } from '@ctxgraph/workspace';
import { viteConfigs } from '../bundlers/vite';
import { entrances, routeOf, SCRIPT } from '../shared/routes';

export const tanstackRouter: Convention = {
  name: 'TanStack Router',
  packages: [
    'router-plugin',
    'router-vite-plugin',
    'router-cli',
    'react-start',
    'solid-start',
    'vue-start',
  ].map((name) => `@tanstack/${name}`),
  configs: /^tsr\.config\.json$/,
  read(site) {
    const { folder, matching } = site;
    const plugins = viteConfigs(site, /routesDirectory|generatedRouteTree/).flatMap((config) =>
      config.callsTo(/^@tanstack\//),
    );
    const option = (key: string): string | undefined =>
      firstOf([site.settings(), ...plugins], (settings) => settings.string(key));
    const routes = located(folder, option('routesDirectory') ?? 'src/routes');
    // A name that starts with `-` is left out.
    const files = matching(
      `${escapeGlob(relativePath(folder, routes))}/**/*.{js,jsx,ts,tsx,vue}`,
    ).filter((file) => !/(^|\/)-/.test(pathWithin(routes, file)));
    const idOf = (file: string): string =>
      pathWithin(routes, file)
        .replace(/(\.lazy)?\.\w+$/, '')
        .replaceAll('.', '/')
        .replace(/(^|\/)(route|__root)$/, '');
    const ids = files.map(idOf);
    return {
      entrances: [
        ...files.map((file, index) => ({
          file,
          ...(isPathless(file, at(ids, index))
            ? { kind: 'TanStack layout' }
            : { kind: 'TanStack route', name: addressOf(at(ids, index)) }),
          wraps: files.filter(
            (_, other) => other !== index && isInside(at(ids, index) || '.', at(ids, other)),
          ),
        })),
        ...entrances(
          'TanStack entry',
          files.length > 0 ? matching(`src/{router,start,client,server}.${SCRIPT}`) : [],
        ),
      ],
      generated: [
        {
          sources: files,
          outputs: [located(folder, option('generatedRouteTree') ?? 'src/routeTree.gen.ts')],
        },
      ],
    };
  },
};

function isPathless(file: string, id: string): boolean {
  return /(^|\/)__root\.\w+$/.test(file) || /(^|\/)_[^/]*$/.test(id);
}

/** A segment with `_` before it is no part of the address, and one with `_` after it leaves its layout. */
function addressOf(id: string): string {
  const path = id.replace(/(^|\/)_[^/]*/g, '').replace(/_(?=\/|$)/g, '');
  return routeOf('.', `${path.replace(/^\//, '')}.ts`);
}
