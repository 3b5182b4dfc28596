import { playHistory } from './history';
import { VERSIONS } from './installs';

playHistory(
  {
    runner: 'nx',
    version: process.env.CTX_NX_VERSION ?? VERSIONS.nx,
    packageManager: 'npm',
    env: { NX_DAEMON: 'true' },
  },
  true,
);
