import { playHistory } from './history';
import { VERSIONS } from './installs';

playHistory(
  {
    runner: 'nx',
    version: VERSIONS.nx,
    packageManager: 'pnpm',
    env: { NX_LEGACY_AFFECTED: 'true' },
  },
  true,
);
playHistory({ runner: 'nx', version: VERSIONS.olderNx, packageManager: 'npm' }, true);
