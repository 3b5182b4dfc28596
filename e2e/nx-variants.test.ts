import { playHistory } from './history';
import { VERSIONS } from './installs';

playHistory({ runner: 'nx', version: VERSIONS.olderNx, packageManager: 'pnpm' }, true);

if (process.env.CTX_LONG_HISTORY) {
  const env = { NX_LEGACY_AFFECTED: 'true' };
  playHistory({ runner: 'nx', version: VERSIONS.nx, packageManager: 'npm', env });
}
