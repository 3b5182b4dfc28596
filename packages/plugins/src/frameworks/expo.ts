/** Expo, React Native, and their bundler Metro. */

import { aliasRules, type Convention } from '@ctxgraph/model';
import { joinPath } from '@ctxgraph/workspace';
import { entrances, layouts, routeOf } from '../shared/routes';

export const expo: Convention = {
  name: 'Expo',
  packages: ['expo', 'react-native'],
  configs: /^metro\.config\.[cm]?[jt]s$/,
  read(site) {
    const { folder, manifest, matching } = site;
    const apps = manifest?.dependencies.has('expo-router') ? ['app', 'src/app'] : [];
    const routed = apps.flatMap((app) => {
      const address = (file: string): string =>
        routeOf(joinPath(folder, app), file, /index|_layout/);
      const [shells = [], screens = []] = ['_layout*', '!(_layout*)'].map((name) =>
        matching(`${app}/**/${name}.{js,jsx,ts,tsx}`),
      );
      const routes = entrances('Expo route', screens, address);
      return [...routes, ...layouts('Expo layout', shells, routes, address)];
    });
    const isApplication = site.configs.length > 0 || site.files.has(joinPath(folder, 'app.json'));
    const resolver = site.settings().in('resolver');
    return {
      entrances: [
        ...routed,
        ...entrances(
          'React Native entry',
          isApplication ? matching('{index,App}{,.ios,.android,.native,.web}.{js,jsx,ts,tsx}') : [],
        ),
      ],
      aliases: ['alias', 'extraNodeModules'].flatMap((key) => aliasRules(resolver, key, folder)),
    };
  },
};
