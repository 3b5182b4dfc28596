import { escapeGlob, type Convention } from '@ctxgraph/model';
import { asObject, asString, joinPath } from '@ctxgraph/workspace';
import { entrances, SCRIPT } from '../shared/routes';

export const oclif: Convention = {
  name: 'oclif',
  packages: ['@oclif/core'],
  read({ manifest, matching }) {
    const { commands } = asObject(manifest?.json.oclif);
    const built = asString(commands) ?? asString(asObject(commands).target);
    if (built === undefined) return {};
    // The manifest names the build's folder.
    const folder = escapeGlob(joinPath(built).replace(/^(dist|lib|build|out)\//, 'src/'));
    return { entrances: entrances('CLI command', matching(`${folder}/**/*.${SCRIPT}`)) };
  },
};
