import type { Convention } from '@ctxgraph/model';
import { asObject, asStrings, nameOf } from '@ctxgraph/workspace';
import { entrances } from '../shared/routes';

export const oxlint: Convention = {
  name: 'Oxlint',
  configs: /^\.oxlintrc\.jsonc?$/,
  read: ({ folder, configs, settings, locate }) => ({
    entrances: configs.flatMap((config) => {
      const plugins = (settings(config).list('jsPlugins') ?? [])
        .flatMap((plugin) => asStrings(asObject(plugin).specifier ?? plugin))
        .filter((path) => path.startsWith('.'));
      return entrances('input of', locate(plugins, folder), () => nameOf(config));
    }),
  }),
};
