import type { Convention } from './convention';
import { entrances } from './routes';

export const opencodePlugins: Convention = {
  name: 'opencode',
  configs: /^opencode\.jsonc?$/,
  read: ({ folder, locate, settings }) => ({
    entrances: entrances('opencode plugin', locate(settings().strings('plugin'), folder)),
  }),
};
