import {
  aliasRules,
  located,
  memberOf,
  type Convention,
  type Settings,
  type SiteReader,
} from '@ctxgraph/model';
import { asStrings, joinPath } from '@ctxgraph/workspace';
import { entrances, loadPathRules, stringsIn } from '../shared/routes';

const CONFIG = /^(electron\.)?vite([.-][\w.-]+)?\.config(\.[\w-]+)?\.[cm]?[jt]s$/;
/** Most configs say nothing of these, and need not be read. */
const SAYS_MUCH = /alias|input|entry|ssr|[pP]aths\b|\.\.\.|merge|from ['"]\./;

export const vite: Convention = {
  name: 'Vite',
  configs: CONFIG,
  read(site) {
    // electron-vite has one config for each process.
    const all = viteConfigs(site, SAYS_MUCH).flatMap((config) => [
      config,
      ...['main', 'preload', 'renderer'].map((key) => config.in(key)),
    ]);
    const found = all.map((settings) => {
      const root = located(site.folder, settings.string('root') ?? '.');
      const build = settings.in('build');
      const inputs = [
        memberOf(build.in('lib').value, 'entry'),
        memberOf(build.value, 'ssr'),
        ...['rollupOptions', 'rolldownOptions'].map((key) =>
          memberOf(build.in(key).value, 'input'),
        ),
      ];
      const styles = settings
        .in('css')
        .entries('preprocessorOptions')
        .flatMap(([, options]) =>
          ['loadPaths', 'includePaths', 'paths'].flatMap((key) =>
            asStrings(memberOf(options, key)),
          ),
        );
      return {
        entrances: entrances('Vite input', site.locate(stringsIn(inputs), root)),
        aliases: [
          ...aliasRules(settings.in('resolve'), 'alias', root),
          ...loadPathRules(styles.map((path) => located(root, path))),
        ],
      };
    });
    return {
      entrances: found.flatMap((each) => each.entrances),
      aliases: found.flatMap((each) => each.aliases),
    };
  },
};

/** The Vite configs of a folder whose text holds a sign of what is sought. */
export function viteConfigs({ files, folder, settings }: SiteReader, sign: RegExp): Settings[] {
  return files
    .namesIn(folder)
    .filter((name) => CONFIG.test(name))
    .map((name) => joinPath(folder, name))
    .filter((path) => files.has(path) && sign.test(files.read(path)))
    .map((path) => settings(path));
}
