import type { Convention } from '@ctxgraph/model';
import { entrances } from '../shared/routes';

export const opencodePlugins: Convention = {
  name: 'opencode',
  configs: /^opencode\.jsonc?$/,
  read: ({ folder, locate, settings }) => ({
    entrances: entrances('opencode plugin', locate(settings().strings('plugin'), folder)),
  }),
};
