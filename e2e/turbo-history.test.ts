import { playHistory } from './history';
import { VERSIONS } from './installs';

playHistory({
  runner: 'turbo',
  version: process.env.CTX_TURBO_VERSION ?? VERSIONS.turbo,
  packageManager: 'npm',
});
if (process.env.CTX_LONG_HISTORY) {
  playHistory(
    {
      runner: 'turbo',
      version: VERSIONS.turbo,
      packageManager: 'pnpm',
      initFlags: ['--future-flags'],
    },
    true,
  );
}
