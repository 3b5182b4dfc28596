/** What a browser extension's manifest names, and the file names from which WXT and Plasmo write one. */

import {
  absolute,
  isFixture,
  located,
  memberOf,
  type Convention,
  type Entrance,
  type SiteReader,
} from '@ctxgraph/model';
import { asArray, folderOf, foldersUp, joinPath } from '@ctxgraph/workspace';
import { entrances, SCRIPT, stringsIn } from '../shared/routes';

const MANIFEST = /(^|\/)manifest([.-][\w.-]+)?\.(json|[cm]?[jt]s)$/;
const KEYS = {
  'extension worker': ['background.service_worker', 'background.scripts'],
  'content script': ['content_scripts.js', 'content_scripts.css'],
  'extension page': [
    'background.page',
    'action.default_popup',
    'browser_action.default_popup',
    'page_action.default_popup',
    'options_page',
    'options_ui.page',
    'devtools_page',
    'side_panel.default_path',
    'sidebar_action.default_panel',
    'chrome_url_overrides',
    'sandbox.pages',
  ],
};

export const browserExtension: Convention = {
  name: 'Browser extension',
  isUniversal: true,
  read(site) {
    if (site.folder !== '.') return {};
    const manifests = site.paths.filter(
      (path) =>
        path.includes('manifest') &&
        MANIFEST.test(path) &&
        !isFixture(path) &&
        site.files.isRegular(path) &&
        site.files.skim(path).includes('manifest_version'),
    );
    return { entrances: manifests.flatMap((manifest) => namedIn(manifest, site)) };
  },
};

function namedIn(manifest: string, { files, settings, locate }: SiteReader): Entrance[] {
  const folder = folderOf(manifest);
  const root = [...foldersUp(folder)].find((above) => files.has(joinPath(above, 'package.json')));
  // A manifest that is copied into the build names the output, which is called like its source.
  const bases = [folder, ...(root === undefined ? [] : [root, joinPath(root, 'src')])];
  const valuesAt = (key: string): unknown[] =>
    key
      .split('.')
      .reduce<unknown[]>(
        (owners, step) => asArray(owners.map((owner) => memberOf(owner, step)).flat()),
        [settings(manifest).value],
      );
  return Object.entries(KEYS).flatMap(([kind, keys]) =>
    entrances(
      kind,
      stringsIn(keys.flatMap(valuesAt)).flatMap((path) =>
        locate(
          bases.map((base) => absolute(located(base, path.replace(/^\/|[?#].*/g, '')))),
          folder,
        ).slice(0, 1),
      ),
    ),
  );
}

export const wxt: Convention = {
  name: 'WXT',
  packages: ['wxt'],
  configs: /^wxt\.config\.[cm]?[jt]s$/,
  read({ settings, matching }) {
    const folder = joinPath(
      settings().string('srcDir') ?? '.',
      settings().string('entrypointsDir') ?? 'entrypoints',
    );
    const found = matching(`${folder}/{*,*/index}.{js,jsx,ts,tsx,html}`);
    return { entrances: entrances('WXT entry', found) };
  },
};

export const plasmo: Convention = {
  name: 'Plasmo',
  packages: ['plasmo'],
  read: ({ matching }) => ({
    entrances: entrances(
      'Plasmo entry',
      matching(
        ...[
          '{popup,options,newtab,sidepanel,devtools,background,content,sandbox}{,/index}',
          '{contents,tabs,sandboxes}/{*,*/index}',
          'background/{messages,ports}/**/*',
        ].flatMap((name) => [`{src/,}${name}.${SCRIPT}`, `{src/,}${name}.{vue,svelte}`]),
      ),
    ),
  }),
};
