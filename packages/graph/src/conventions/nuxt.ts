import {
  asString,
  asStrings,
  folderOf,
  joinPath,
  nameOf,
  pathWithin,
  relativePath,
  stemOf,
} from '@ctxgraph/workspace';
import type { Settings } from '../evaluate/settings';
import { absolute, located, memberOf } from '../evaluate/values';
import { isCode } from '../parse/endings';
import { aliasRules } from './alias-rules';
import type { Convention } from './convention';
import { escapeGlob } from './matching';
import { around, entrances, pathRules, routeOf } from './routes';

const MODULE = '{js,ts,mjs,mts}';

export const nuxt: Convention = {
  name: 'Nuxt',
  configs: /^nuxt\.config\./,
  port: 3000,
  virtual: /^#(app|imports|build|components)(\/|$)/,
  read(site) {
    const { folder, files } = site;
    const settings = site.settings();
    const hasApp = files
      .below(joinPath(folder, 'app'))
      .some((path) =>
        /\/app\/(app\.vue$|(pages|components|composables|layouts)\/)/.test(`/${path}`),
      );
    const source = located(folder, settings.string('srcDir') ?? (hasApp ? 'app' : '.'));
    const inSource = (...globs: string[]): string[] =>
      site.matching(
        ...globs.map((glob) => joinPath(escapeGlob(relativePath(folder, source)) || '.', glob)),
      );
    const place = (path: string): string =>
      located(/^(~~|@@)\//.test(path) ? folder : source, path.replace(/^[~@]+\//, ''));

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
    const extra = (settings.in('imports').strings('dirs') ?? [])
      .map((dir) => relativePath(source, place(dir)))
      .flatMap((dir) => [dir, `${dir}/*.${MODULE}`]);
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
          ...site.matching(
            `{server/plugins/**/*,server/tasks/**/*,modules/*,modules/*/index}.${MODULE}`,
          ),
        ]),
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
        }),
      ],
      autoImports: [
        {
          folders: [folder],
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
            ...inSource(`{composables,utils,stores}/{*,*/index}.${MODULE}`, ...extra),
            ...site.matching(`{server/utils/**,shared/utils,shared/types}/*.${MODULE}`),
          ].filter(isCode),
          specifiers: ['#components', '#imports'],
        },
      ],
    };
  },
};

function componentFolders(
  settings: Settings,
  place: (path: string) => string,
): { path: string; prefix: string; byPath: boolean }[] {
  const given = (settings.list('components') ?? [])
    .flatMap((item) => memberOf(item, 'dirs') ?? item)
    .filter((item) => typeof item !== 'boolean');
  return [...given, 'components/global', 'components'].flatMap((item) =>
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
