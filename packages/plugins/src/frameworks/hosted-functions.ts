/** Functions that a host deploys, by their folder or by a line in its config. */

import { absolute, located, type Convention } from '@ctxgraph/model';
import { asObject, asStrings, joinPath, nameOf, stemOf } from '@ctxgraph/workspace';
import { entrances, routeOf, SCRIPT } from '../shared/routes';

export const serverless: Convention = {
  name: 'Serverless',
  configs: /^serverless\.(ya?ml|json|[jt]s)$/,
  read: ({ folder, configs, settings, locate }) => ({
    entrances: configs
      .flatMap((config) => settings(config).entries('functions'))
      .flatMap(([, definition]) => asStrings(asObject(definition).handler))
      // A handler is a path without its extension, a dot, and an export.
      .map((handler) => absolute(located(folder, handler.replace(/\.[\w$]+$/, ''))))
      .flatMap((path) => entrances('serverless function', locate([path], folder))),
  }),
};

export const vercel: Convention = {
  name: 'Vercel',
  packages: ['@vercel/node'],
  configs: /^vercel\.json$/,
  read({ folder, files, settings, matching }) {
    const built = (settings().list('builds') ?? [])
      .map(asObject)
      .filter(({ use }) => use === '@vercel/node')
      .flatMap(({ src }) => asStrings(src));
    // Helpers may stand in the same folder, and so may a whole package.
    const inApi = matching(`api/**/*.${SCRIPT}`, '!api/**/[_.]*', '!api/**/[_.]*/**').filter(
      (file) => !files.has(joinPath(folder, 'api/package.json')) && HANDLER.test(files.read(file)),
    );
    const stated = matching(
      ...built,
      ...settings()
        .entries('functions')
        .map(([glob]) => glob),
    );
    return {
      entrances: [
        ...entrances('Vercel function', inApi, (file) => routeOf(folder, file)),
        ...entrances(
          'Vercel function',
          stated.filter((file) => /\.[cm]?[jt]s$/.test(file) && HANDLER.test(files.read(file))),
        ),
      ],
    };
  },
};

const HANDLER =
  /\bexport (default|(async )?(function|const) (GET|POST|PUT|PATCH|DELETE)\b)|\bmodule\.exports\s*=/;

export const netlify: Convention = {
  name: 'Netlify',
  packages: ['@netlify/functions', '@netlify/edge-functions'],
  configs: /^netlify\.toml$/,
  read({ settings, matching }) {
    const functions =
      settings().in('functions').string('directory') ??
      settings().in('build').string('functions') ??
      'netlify/functions';
    const edge = settings().in('build').string('edge_functions') ?? 'netlify/edge-functions';
    const found = [functions, edge].flatMap((folder) => [
      ...matching(`${folder}/*.${SCRIPT}`),
      ...matching(`${folder}/*/*.${SCRIPT}`).filter((file) =>
        ['index', nameOf(joinPath(file, '..'))].includes(stemOf(file)),
      ),
    ]);
    return { entrances: entrances('Netlify function', found) };
  },
};

export const cloudflarePages: Convention = {
  name: 'Cloudflare Pages',
  packages: ['wrangler'],
  configs: /^wrangler\.(toml|jsonc?)$/,
  read: ({ folder, files, matching }) => ({
    entrances: entrances(
      'Cloudflare Pages function',
      matching(`functions/**/*.${SCRIPT}`).filter((file) => /\bonRequest/.test(files.read(file))),
      (file) => routeOf(joinPath(folder, 'functions'), file, /index|_middleware/),
    ),
  }),
};
