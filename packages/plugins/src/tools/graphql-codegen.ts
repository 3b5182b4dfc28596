import { commonRoot, globsFrom, located, memberOf, type Convention } from '@ctxgraph/model';
import { stringsIn } from '../shared/routes';

export const graphqlCodegen: Convention = {
  name: 'GraphQL Code Generator',
  configs: /^([\w.-]*[.-])?codegen(\.config)?\.([cm]?[jt]s|json|ya?ml)$/,
  read: (site) => ({
    generated: site.configs.flatMap((config) => {
      const settings = site.settings(config);
      return settings.entries('generates').map(([output, own]) => {
        const given = ['schema', 'documents'].flatMap((key) =>
          [settings.value, own].flatMap((each) => stringsIn(memberOf(each, key))),
        );
        const matches = globsFrom(site.folder, given);
        return {
          // Documents inside code are used where they stand.
          sources: site.files
            .below(commonRoot(site.folder, given))
            .filter((path) => /\.(graphqls?|gql)$/.test(path) && matches(path)),
          outputs: [located(site.folder, output)],
        };
      });
    }),
  }),
};
