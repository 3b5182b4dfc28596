import type { Convention } from '@ctxgraph/model';
import { asStrings, joinPath } from '@ctxgraph/workspace';
import { viteConfigs } from '../bundlers/vite';
import { around, entrances, layouts, pathRules, routeOf } from '../shared/routes';

export const sveltekit: Convention = {
  name: 'SvelteKit',
  packages: ['@sveltejs/kit'],
  configs: /^svelte\.config\./,
  port: 5173,
  virtual: /^\$(app|env|service-worker)(\/|$)|(^|\/)\$types(\.js)?$/,
  read(site) {
    const { folder, matching } = site;
    const [inVite] = viteConfigs(site, /sveltekit\(\s*\{/).flatMap((config) =>
      config.callsTo(/^@sveltejs\/kit/),
    );
    const kit = inVite ?? site.settings().in('kit');
    const routes = kit.in('files').string('routes') ?? 'src/routes';
    const address = (file: string): string => routeOf(joinPath(folder, routes), file, /\+.*/);
    const served = [
      ...entrances('SvelteKit page', matching(`${routes}/**/+page*.{svelte,js,ts}`), address),
      ...entrances('SvelteKit endpoint', matching(`${routes}/**/+server.{js,ts}`), address),
    ];
    const aliases = kit
      .entries('alias')
      .map(([name, path]): [string, string[]] => [name, asStrings(path)]);
    return {
      entrances: [
        ...served,
        ...entrances('SvelteKit error page', matching(`${routes}/**/+error.svelte`)),
        ...layouts(
          'SvelteKit layout',
          matching(`${routes}/**/+layout*.{svelte,js,ts}`),
          served.filter(({ kind }) => kind.endsWith('page')),
          address,
        ),
        ...around(
          'SvelteKit hooks',
          matching('src/hooks{,.server,.client}{,/index}.{js,ts}'),
          served,
        ),
        ...entrances(
          'SvelteKit entry',
          matching(
            'src/{service-worker,service-worker/index,instrumentation.server,params/*}.{js,ts}',
          ),
        ),
      ],
      aliases: pathRules(folder, {
        $lib: [kit.in('files').string('lib') ?? 'src/lib'],
        ...Object.fromEntries(aliases),
      }),
    };
  },
};
