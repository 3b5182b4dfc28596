/** Plugins that a config hands a file of the application, as in `createNextIntlPlugin('./i18n/request.ts')`. */

import type { Convention } from '@ctxgraph/model';
import { joinPath, nameOf } from '@ctxgraph/workspace';

const CONFIG = /^(next|vite|astro|nuxt|svelte|metro|remix)\.config\.[cm]?[jt]s$/;
const HANDED_FILE = /\b([\w$]+)\(\s*['"](\.\/[^'"*]+\.[cm]?[jt]sx?)['"]\s*,?\s*\)/g;
/** These are followed as imports, or only work out a path. */
const NO_PLUGIN = /^(import|require|resolve|join|URL|jiti|readFileSync|existsSync)$/;

export const configPlugins: Convention = {
  name: 'Plugins in configs',
  isUniversal: true,
  read({ files, folder, manifest, matching }) {
    const configs = files.namesIn(folder).filter((name) => CONFIG.test(name));
    const handed = configs.flatMap((name) => {
      const config = joinPath(folder, name);
      return [...(files.has(config) ? files.read(config) : '').matchAll(HANDED_FILE)]
        .filter(([, callee = '']) => !NO_PLUGIN.test(callee))
        .map(([, , path = '']) => ({
          file: joinPath(folder, path),
          kind: 'loaded by a plugin in',
          name: nameOf(config),
        }));
    });
    const usual = manifest?.dependencies.has('next-intl')
      ? matching('{,src/}i18n/request.{js,jsx,ts,tsx}')
      : [];
    return { entrances: [...handed, ...usual.map((file) => ({ file, kind: 'next-intl config' }))] };
  },
};
