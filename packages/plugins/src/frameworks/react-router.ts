/** Remix, and React Router as a framework, which it became. */

import {
  absolute,
  isPlain,
  located,
  type Convention,
  type Entrance,
  type SiteReader,
} from '@ctxgraph/model';
import {
  asArray,
  asString,
  asStrings,
  at,
  joinPath,
  pathWithin,
  type JsonObject,
} from '@ctxgraph/workspace';
import { around, entrances, SCRIPT } from '../shared/routes';

/** The functions that make routes, whose files start at a folder or else at the application's. */
function helpersIn(folder: unknown): JsonObject {
  const route = (path: unknown, file: unknown, ...rest: unknown[]): JsonObject => ({
    path,
    file: typeof folder === 'string' && typeof file === 'string' ? `${folder}/${file}` : file,
    children: rest.find(Array.isArray),
  });
  return {
    route,
    index: (file: unknown) => route('', file),
    layout: (file: unknown, ...rest: unknown[]) => route('', file, ...rest),
    prefix: (path: unknown, children: unknown) => [{ path, children }],
  };
}

export const reactRouter: Convention = {
  name: 'React Router',
  packages: ['@remix-run/dev', '@remix-run/react', '@react-router/dev'],
  configs: /^(remix|react-router)\.config\.[cm]?[jt]s$/,
  port: 3000,
  virtual: /(^|\/)\+types\//,
  standIns: {
    '@react-router/dev/routes': { ...helpersIn(undefined), relative: helpersIn },
  },
  read(site) {
    const app = site.settings().string('appDirectory') ?? 'app';
    const [list] = site.matching(`${app}/routes.${SCRIPT}`);
    const listed = list === undefined ? [] : listedIn(site, list, joinPath(site.folder, app));
    const isAllListed = list !== undefined && [site.settings(list).value].flat().every(isPlain);
    const routes = [...listed, ...(isAllListed ? [] : byFileName(site, `${app}/routes`))];
    return {
      entrances: [
        ...routes,
        ...around('React Router root', site.matching(`${app}/root.${SCRIPT}`), routes),
        ...entrances(
          'React Router entry',
          site.matching(`${app}/{entry.client,entry.server,routes}.${SCRIPT}`),
        ),
      ],
    };
  },
};

function listedIn(site: SiteReader, list: string, app: string): Entrance[] {
  const { value, made } = site.settings(list);
  const followed = stated(site, value, app, '');
  const known = new Set(followed.map(({ file }) => file));
  // A helper that cannot be followed may put a route anywhere, so its address is not known.
  const others = stated(site, made, app, '')
    .filter(({ file }) => !known.has(file))
    .map((route) => ({ ...route, name: undefined }));
  return [...followed, ...others];
}

function stated(site: SiteReader, routes: unknown, app: string, above: string): Entrance[] {
  return asArray(routes)
    .filter(isPlain)
    .flatMap(({ path, file, children }) => {
      const name = joinPath('/', above, asString(path) ?? '') || '/';
      const inner = stated(site, children, app, name);
      const own = site.locate(
        asStrings(file).map((given) => absolute(located(app, given))),
        app,
      );
      return [
        ...own.map((found) => ({
          file: found,
          kind: 'React Router route',
          name,
          wraps: inner.map((each) => each.file),
        })),
        ...inner,
      ];
    });
}

/** Dots and folders that end in `+` part an address, and a route whose name starts another's is its layout. */
function byFileName({ folder, matching }: SiteReader, routes: string): Entrance[] {
  const ending = '{js,jsx,ts,tsx,mdx}';
  const files = matching(
    `${routes}/*.${ending}`,
    `${routes}/*/{route,index}.${ending}`,
    `${routes}/**/*+/*.${ending}`,
    `${routes}/**/*+/*/{route,index}.${ending}`,
  ).filter((file) => !/\.(server|client)\.\w+$|\/__[^/]*$/.test(file));
  const idOf = (file: string): string =>
    pathWithin(joinPath(folder, routes), file)
      .replace(/(\/(route|index|_layout))?\.\w+$/, '')
      .replace(/\+?\//g, '.')
      .replace(/\+$/, '');
  const ids = files.map(idOf);
  return files.map((file, index) => ({
    file,
    kind: 'React Router route',
    name: `/${at(ids, index)
      .split(/(?<!\[)\./)
      .filter((part) => !part.startsWith('_'))
      .join('/')
      .replace(/_(?=\/|$)|[[\]]/g, '')
      .replace(/\$(?=\w)/g, ':')
      .replace('$', '*')}`,
    wraps: files.filter((_, other) => at(ids, other).startsWith(`${at(ids, index)}.`)),
  }));
}
