import {
  absolute,
  aliasRules,
  globsFrom,
  isCode,
  located,
  memberOf,
  type AutoImports,
  type Convention,
  type Settings,
  type SiteReader,
} from '@ctxgraph/model';
import {
  asString,
  asStrings,
  folderOf,
  joinPath,
  nameOf,
  pathWithin,
  readManifest,
  relativePath,
  stemOf,
  type Files,
} from '@ctxgraph/workspace';
import { around, entrances, pathRules, routeOf } from '../shared/routes';

const CONFIG = /^nuxt\.config\./;
const MODULE = '{js,ts,mjs,mts}';

export const nuxt: Convention = {
  name: 'Nuxt',
  configs: CONFIG,
  port: 3000,
  virtual: /^#(app|imports|build|components)(\/|$)/,
  read(site) {
    const { folder, files } = site;
    const settings = site.settings();
    const own = layerIn(files, folder, settings);
    const { source } = own;
    const layers = layersOf(site, settings, [folder]);
    const inSource = (...globs: string[]): string[] => filesAt(files, source, globs);

    const pages = entrances('Nuxt page', inSource('pages/**/*.{vue,tsx,jsx}'), (file) =>
      routeOf(joinPath(source, 'pages'), file),
    );
    const handlers = entrances(
      'Nuxt route',
      site.matching(`server/{api,routes}/**/*.${MODULE}`),
      (file) =>
        routeOf(
          joinPath(folder, 'server'),
          file.replace(/\.(get|post|put|patch|delete)(?=\.)/, ''),
        ).replace(/^\/routes/, '') || '/',
    );
    return {
      entrances: [
        ...pages,
        ...handlers,
        ...around('Nuxt layout', inSource('app.vue', 'layouts/**/*.vue'), pages),
        ...around('Nuxt middleware', inSource(`middleware/*.global.${MODULE}`), pages),
        ...around('Nuxt middleware', site.matching(`server/middleware/**/*.${MODULE}`), handlers),
        ...entrances('Nuxt middleware', inSource(`middleware/*.${MODULE}`)),
        ...entrances('Nuxt plugin', [
          ...inSource(`plugins/{*,*/index}.${MODULE}`),
          ...site.matching(`server/{plugins,tasks}/**/*.${MODULE}`),
        ]),
        ...entrances('Nuxt module', site.matching(`modules/{*,*/index}.${MODULE}`)),
        // Markdown and run-time names use these.
        ...entrances('Nuxt global component', inSource('components/{global,content}/**/*.vue')),
        ...entrances(
          'Nuxt entry',
          inSource('error.vue', `{,app/}{app.config,router.options}.${MODULE}`),
        ),
      ],
      aliases: [
        ...aliasRules(settings, 'alias', folder),
        ...pathRules(folder, {
          '~': [absolute(source), '.'],
          '@': [absolute(source), '.'],
          '~~': ['.'],
          '@@': ['.'],
          '#shared': ['shared'],
          '#server': ['server'],
          ...Object.fromEntries(
            layers.map((layer) => [
              `#layers/${layer.settings.in('$meta').string('name') ?? nameOf(layer.folder)}`,
              [absolute(layer.folder)],
            ]),
          ),
        }),
      ],
      autoImports: [own, ...layers].flatMap((layer) => [
        offeredBy(layer, files, folder),
        {
          folders: [own, ...layers].map((each) => joinPath(each.folder, 'server')),
          modules: filesAt(files, layer.folder, [`server/utils/**/*.${MODULE}`]),
          specifiers: ['#imports'],
        },
      ]),
    };
  },
};

/** An application, or one that it extends. */
interface Layer {
  folder: string;
  source: string;
  settings: Settings;
}

function filesAt(files: Files, folder: string, globs: string[]): string[] {
  return files.below(folder).filter(globsFrom(folder, globs));
}

function layerIn(files: Files, folder: string, settings: Settings): Layer {
  const hasApp =
    filesAt(files, folder, ['app/app.vue', 'app/{pages,components,composables,layouts}/**'])
      .length > 0;
  return {
    folder,
    settings,
    source: located(folder, settings.string('srcDir') ?? (hasApp ? 'app' : '.')),
  };
}

/** Those under `layers/`, and those that `extends` names by path or as a package of the workspace. */
function layersOf(
  site: SiteReader,
  settings: Settings,
  [folder = '.', ...seen]: string[],
): Layer[] {
  const { files } = site;
  const named = settings.strings('extends') ?? [];
  const isLayer = (other: string): boolean =>
    folderOf(other) === joinPath(folder, 'layers') ||
    named.some(
      (name) => located(folder, name) === other || readManifest(files, other)?.name === name,
    );
  if (named.length === 0 && !files.hasFolder(joinPath(folder, 'layers'))) return [];
  return files.paths
    .filter(
      (path) =>
        CONFIG.test(nameOf(path)) &&
        ![folder, ...seen].includes(folderOf(path)) &&
        isLayer(folderOf(path)),
    )
    .map((path) => layerIn(files, folderOf(path), site.settings(path)))
    .flatMap((layer) => [
      layer,
      ...layersOf(site, layer.settings, [layer.folder, folder, ...seen]),
    ]);
}

/** What the code in a folder may use of a layer without an import. */
function offeredBy({ folder, source, settings }: Layer, files: Files, user: string): AutoImports {
  const place = (path: string): string =>
    located(/^(~~|@@)\//.test(path) ? folder : source, path.replace(/^[~@]+\//, ''));
  const extra = (settings.in('imports').strings('dirs') ?? [])
    .map((dir) => relativePath(source, place(dir)))
    .flatMap((dir) => [dir, `${dir}/*.${MODULE}`]);
  return {
    folders: [user],
    components: componentFolders(settings, place).flatMap(({ path, prefix, byPath }) =>
      files
        .below(path)
        .filter((file) => /\.(vue|[jt]sx?)$/.test(file))
        .flatMap((file) => {
          const name = prefix + componentName(pathWithin(path, file), byPath);
          return [name, `Lazy${name}`].map((each): [string, string] => [each, file]);
        }),
    ),
    modules: [
      ...filesAt(files, source, [`{composables,utils,stores}/{*,*/index}.${MODULE}`, ...extra]),
      ...filesAt(files, folder, [`shared/{utils,types}/*.${MODULE}`]),
    ].filter(isCode),
    specifiers: ['#components', '#imports'],
  };
}

function componentFolders(
  settings: Settings,
  place: (path: string) => string,
): { path: string; prefix: string; byPath: boolean }[] {
  const given = (settings.list('components') ?? [])
    .flatMap((item) => memberOf(item, 'dirs') ?? item)
    .filter((item) => typeof item !== 'boolean');
  return [...given, 'components/global', 'components/content', 'components'].flatMap((item) =>
    asStrings(memberOf(item, 'path') ?? item).map((path) => ({
      path: place(path),
      prefix: asString(memberOf(item, 'prefix')) ?? '',
      byPath: memberOf(item, 'pathPrefix') !== false,
    })),
  );
}

/** `base/form/FormInput.vue` is `BaseFormInput`: the folders, less those with which the file's name starts. */
function componentName(path: string, byPath: boolean): string {
  const words = (text: string): string[] =>
    text
      .split(/[^A-Za-z\d]+|(?<=[a-z\d])(?=[A-Z])/)
      .filter(Boolean)
      .map((word) => word.toLowerCase());
  const own = words(stemOf(path).replace(/^index$/, byPath ? '' : nameOf(folderOf(path))));
  const folders = byPath ? words(folderOf(path)) : [];
  const start = folders.findIndex((_, index) =>
    folders.slice(index).every((word, offset) => own[offset] === word),
  );
  return [...(start < 0 ? folders : folders.slice(0, start)), ...own].join('');
}
