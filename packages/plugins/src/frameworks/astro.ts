import { aliasRules, type Convention } from '@ctxgraph/model';
import { joinPath, pathWithin } from '@ctxgraph/workspace';
import { around, entrances, routeOf, SCRIPT } from '../shared/routes';

export const astro: Convention = {
  name: 'Astro',
  configs: /^astro\.config\.[cm]?[jt]s$/,
  port: 4321,
  read(site) {
    const { folder, matching } = site;
    const settings = site.settings();
    const source = joinPath(settings.string('srcDir') ?? 'src');
    const pages = entrances(
      'Astro page',
      matching(`${source}/pages/**/*.{astro,mdx,js,ts}`).filter(
        (file) => !pathWithin(folder, file).includes('/_'),
      ),
      (file) => routeOf(joinPath(folder, source, 'pages'), file),
    );
    return {
      entrances: [
        ...pages,
        ...around('Astro middleware', matching(`${source}/middleware{,/index}.${SCRIPT}`), pages),
        ...entrances(
          'Astro entry',
          matching(
            `${source}/{actions,actions/index,content.config,content/config,live.config}.${SCRIPT}`,
          ),
        ),
      ],
      aliases: aliasRules(settings.in('vite').in('resolve'), 'alias', folder),
    };
  },
};
