import {
  aliasRules,
  isCallable,
  located,
  memberOf,
  UNKNOWN,
  type Convention,
  type Entrance,
  type SiteReader,
} from '@ctxgraph/model';
import { asObject, joinPath } from '@ctxgraph/workspace';
import { around, entrances, layouts, loadPathRules, routeOf, SCRIPT } from '../shared/routes';
import { middlewareMatcher } from './next-matcher';

const SPECIAL =
  'loading,error,global-error,not-found,global-not-found,default,forbidden,unauthorized,sitemap,robots,manifest,icon,apple-icon,opengraph-image,twitter-image';

export const next: Convention = {
  name: 'Next.js',
  packages: ['next'],
  configs: /^next\.config\.[cm]?[jt]s$/,
  port: 3000,
  read(site) {
    const settings = site.settings();
    const given = memberOf(settings.value, 'pageExtensions');
    const endings =
      Array.isArray(given) && given.every((ending) => typeof ending === 'string')
        ? `@(${given.join('|')})`
        : '{js,jsx,ts,tsx,mdx}';
    const bases = ['.', 'src'];
    const routed = bases.flatMap((base) => [
      ...appRouter(site, joinPath(base, 'app'), endings),
      ...pagesRouter(site, joinPath(base, 'pages'), endings),
    ]);
    if (isLibrary(site, routed)) return {};
    const served = routed.filter(({ kind }) => /page|route/.test(kind));
    const atTop = (names: string): string[] => site.matching(`{,src/}${names}.${SCRIPT}`);
    const webpack = memberOf(settings.value, 'webpack');
    const bundled = isCallable(webpack)
      ? webpack({ resolve: { alias: {} }, plugins: [], module: { rules: [] } }, UNKNOWN)
      : undefined;
    return {
      entrances: [
        ...routed,
        ...atTop('{middleware,proxy}').flatMap((file) => {
          const runsFor = middlewareMatcher(site.files.skim(file));
          return around(
            'Next.js middleware',
            [file],
            served.filter(({ name = '' }) => runsFor(name)),
          );
        }),
        ...entrances(
          'Next.js hook',
          atTop('{instrumentation,instrumentation-client,mdx-components}'),
        ),
        ...entrances(
          'Next.js hook',
          site.locate(
            [settings.string('cacheHandler'), settings.in('images').string('loaderFile')],
            site.folder,
          ),
        ),
      ],
      aliases: [
        ...aliasRules(settings.of(bundled).in('resolve'), 'alias', site.folder),
        ...aliasRules(settings.in('turbopack'), 'resolveAlias', site.folder),
        ...loadPathRules(
          ['includePaths', 'loadPaths']
            .flatMap((key) => settings.in('sassOptions').strings(key) ?? [])
            .map((path) => located(site.folder, path)),
        ),
      ],
    };
  },
};

/** A package that only builds on Next.js may have a `proxy.ts` or a `pages` folder, which nothing serves. */
function isLibrary({ configs, targets, manifest }: SiteReader, routed: Entrance[]): boolean {
  const isRun = Object.values(targets).some(({ command = '', executor = '' }) =>
    /(^|[\s;&])next(\s|$)|^@\w+\/next:/.test(command || executor),
  );
  const { exports, peerDependencies } = manifest?.json ?? {};
  const isOffered = exports !== undefined || 'next' in asObject(peerDependencies);
  return configs.length === 0 && !isRun && (routed.length === 0 || isOffered);
}

function appRouter({ folder, matching }: SiteReader, app: string, endings: string): Entrance[] {
  const address = (file: string): string => routeOf(joinPath(folder, app), file, /[^/]*/);
  // A folder that starts with `_` is private.
  const named = (names: string): string[] =>
    matching(`${app}/**/${names}.${endings}`).filter((file) => !address(file).includes('/_'));
  const pages = entrances('Next.js page', named('page'), address);
  return [
    ...pages,
    ...entrances('Next.js route', named('route'), address),
    ...layouts('Next.js layout', named('{layout,template}'), pages, address),
    ...entrances('Next.js file for', named(`{${SPECIAL}}`), address),
  ];
}

function pagesRouter({ folder, matching }: SiteReader, pages: string, endings: string): Entrance[] {
  const address = (file: string): string => routeOf(joinPath(folder, pages), file);
  const all = matching(`${pages}/**/*.${endings}`);
  const shells = all.filter((file) => /^\/_(app|document)$/.test(address(file)));
  const routes = all.filter((file) => address(file).startsWith('/api/'));
  const views = entrances(
    'Next.js page',
    all.filter((file) => !shells.includes(file) && !routes.includes(file)),
    address,
  );
  return [
    ...views,
    ...entrances('Next.js route', routes, address),
    ...around('Next.js layout', shells, views),
  ];
}
