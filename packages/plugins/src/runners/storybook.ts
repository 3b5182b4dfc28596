/** Storybook's plugin for Vitest, which runs stories as tests. */

import {
  absolute,
  isPlain,
  located,
  memberOf,
  scriptNames,
  unwrapped,
  type ConfigReader,
  type Settings,
} from '@ctxgraph/model';
import { folderOf, joinPath } from '@ctxgraph/workspace';

const PLUGIN = /^@storybook\/(addon-vitest|experimental-addon-test)\/vitest-plugin$/;
const STORIES = '**/*.stories.@(js|jsx|mjs|ts|tsx)';

export interface Stories {
  /** The plugin moves the project's root to the folder that holds Storybook's own. */
  root: string;
  /** Absolute globs, which replace the project's `include`. */
  include: string[];
  /** What is loaded before each story. */
  setup: string[];
}

/**
 * @param cwd the folder in which Vitest is started, from which the plugin finds Storybook's.
 * @returns `undefined` for a project without the plugin.
 */
export function storiesOf(
  project: Settings,
  cwd: string,
  reader: ConfigReader,
): Stories | undefined {
  const options = project.callsTo(PLUGIN).at(-1);
  if (!options) return undefined;
  const folder = located(cwd, options.string('configDir') ?? '.storybook');
  const named = (stem: string): string | undefined =>
    [...scriptNames(stem), `${stem}.tsx`, `${stem}.jsx`]
      .map((name) => joinPath(folder, name))
      .find((path) => reader.files.has(path));
  const main = reader.settings(named('main'));
  const listed = main.of({ stories: unwrapped(memberOf(main.value, 'stories'), []) });
  const globs = (listed.list('stories') ?? [`../${STORIES}`]).flatMap((entry) => {
    if (!isPlain(entry)) return typeof entry === 'string' ? entry : [];
    const specifier = main.of(entry);
    return `${specifier.string('directory') ?? '..'}/${specifier.string('files') ?? STORIES}`;
  });
  return {
    root: folderOf(folder),
    include: globs.map((glob) => absolute(located(folder, glob))),
    setup: reader.locate([named('preview')], '.'),
  };
}
