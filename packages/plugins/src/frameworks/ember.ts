import type { Convention } from '@ctxgraph/model';
import { joinPath } from '@ctxgraph/workspace';
import { entrances, pathRules, routeOf } from '../shared/routes';

export const ember: Convention = {
  name: 'Ember',
  packages: ['ember-source'],
  port: 4200,
  read({ folder, manifest, matching }) {
    const components = matching('app/components/**/*.{js,ts,gjs,gts}');
    return {
      entrances: entrances(
        'Ember module',
        matching(
          'app/{app,router}.{js,ts}',
          'app/{routes,controllers,templates,services,models,adapters,serializers,helpers,modifiers,initializers,instance-initializers}/**/*.{js,ts,gjs,gts}',
        ),
      ),
      aliases: pathRules(
        folder,
        manifest?.name === undefined ? {} : { [manifest.name]: ['app', 'addon'] },
      ),
      autoImports: [
        {
          folders: [folder],
          components: components.map((file) => [
            routeOf(joinPath(folder, 'app/components'), file),
            file,
          ]),
        },
      ],
    };
  },
};
