import { aliasRules, located, memberOf, searchRules, type Convention } from '@ctxgraph/model';
import { asArray, asString } from '@ctxgraph/workspace';

export const babel: Convention = {
  name: 'Babel',
  configs: /^(babel\.config\.([cm]?js|json)|\.babelrc(\.([cm]?js|json))?)$/,
  read(site) {
    const settings = site.settings();
    const resolvers = asArray(memberOf(settings.value, 'plugins'))
      .map(asArray)
      .filter(([name]) => /module-resolver/.test(String(asString(name))))
      .map(([, options]) => settings.of(options));
    return {
      aliases: resolvers.flatMap((options) => [
        // It writes a group as `\1`.
        ...aliasRules(options, 'alias', site.folder).map(({ find, to }) => ({
          find,
          to: to.map((target) => target.replace(/\\(?=\d)/g, '$$')),
        })),
        ...searchRules((options.strings('root') ?? []).map((path) => located(site.folder, path))),
      ]),
    };
  },
};
