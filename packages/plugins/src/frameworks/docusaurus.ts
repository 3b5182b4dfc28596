import type { Convention } from '@ctxgraph/model';
import { joinPath } from '@ctxgraph/workspace';
import { entrances, pathRules, routeOf, SCRIPT } from '../shared/routes';

export const docusaurus: Convention = {
  name: 'Docusaurus',
  configs: /^docusaurus\.config\./,
  virtual: /^(@theme(-\w+)?|@generated)\//,
  read: ({ folder, matching }) => ({
    entrances: [
      ...entrances('Docusaurus page', matching(`src/pages/**/!(_*).${SCRIPT}`), (file) =>
        routeOf(joinPath(folder, 'src/pages'), file),
      ),
      ...entrances('Docusaurus theme', matching(`src/theme/**/*.${SCRIPT}`)),
      ...entrances('Docusaurus sidebars', matching(`sidebars*.${SCRIPT}`)),
    ],
    aliases: pathRules(folder, { '@site': ['.'] }),
  }),
};
