/** What CI, containers, git hooks and shell scripts run. They are read as text, line by line. */

import {
  absolute,
  isFixture,
  located,
  type Convention,
  type Entrance,
  type SiteReader,
} from '@ctxgraph/model';
import { folderOf, joinPath, nameOf } from '@ctxgraph/workspace';
import { foldersRunIn } from './workspace-commands';

const CI =
  /^(\.github\/workflows\/[^/]+|\.gitlab-ci|\.(circleci|buildkite)\/[^/]+|(azure|bitbucket)-pipelines)\.ya?ml$/;
const RUNS_COMMANDS =
  /^(action\.ya?ml|(\w+\.)?Dockerfile(\.[\w-]+)?|Procfile|Makefile|[Jj]ustfile|vercel\.json|netlify\.toml|fly\.toml|.+\.(ba)?sh)$/;
const GIT_HOOK = /^\.(husky|githooks)\/[a-z-]+$/;

/** A runtime, its options, and the script; also as `["node", "server.js"]`. `Bash(node a.js)` is a permission. */
const RUN =
  /(?<![\w.-]|Bash\()(?:node|tsx|ts-node|vite-node|jiti|zx|(?:bun|deno)(?: run)?)["',]*(?: +["']?-[\w=./@-]+["',]*(?: +(?!\S*\.[cm]?[jt]sx?\b)[\w@][\w/@-]*)?){0,8} +["']*([\w./@-]+\.[cm]?[jt]sx?)(?![\w.])/g;
/** A package manager that starts the runtime, perhaps in the folder of another package. */
const MANAGER_BEFORE = /\b(?:pnpm|yarn|np[mx]|bun) [^;&|]{0,200}$/;
const ACTION_MAIN = /^ +(?:main|pre|post): *["']?([\w./-]+)/gm;
const LOCAL_ACTION = /^[ -]*uses: *["']?\.\/([\w./@-]*)/gm;
const OTHER_FOLDER = /(?:working[-_]directory: *|\bcd +)["']?([\w./@-]+)/g;
/** The ways to say "the folder of this file". */
const OWN_FOLDER =
  /"?(\$\{\{ *github\.action_path *\}\}|\$\{?GITHUB_ACTION_PATH\}?|\$\(dirname [^)]{0,80}\))"?/g;

export const pipelines: Convention = {
  name: 'Pipelines',
  isUniversal: true,
  read(site) {
    const { folder, files, paths } = site;
    if (folder !== '.') return {};
    const isPipeline = (path: string): boolean =>
      RUNS_COMMANDS.test(nameOf(path)) || CI.test(path) || GIT_HOOK.test(path);
    return {
      entrances: paths
        .filter((path) => isPipeline(path) && files.isRegular(path) && !isFixture(path))
        .flatMap((path) => runBy(path, site)),
    };
  },
};

function runBy(by: string, { files, locate, folderOfPackage }: SiteReader): Entrance[] {
  const home = folderOf(by);
  const text = files
    .skim(by)
    .replace(/^[ \t]*(#|echo ).*/gm, '')
    .replace(OWN_FOLDER, `/${home}`);
  const found = (pattern: RegExp): string[] => [
    ...new Set([...text.matchAll(pattern)].flatMap((match) => match[1] ?? [])),
  ];
  const bases = ['.', home, ...found(OTHER_FOLDER)];
  const fileAt = (base: string, path: string): string[] =>
    locate([absolute(located(base, path))], base);

  const scripts = [...text.matchAll(RUN)].flatMap(({ 1: path = '', index }) => {
    const before = text.slice(text.lastIndexOf('\n', index) + 1, index);
    const words = MANAGER_BEFORE.exec(before)?.[0].replace(/["']/g, '').split(/ +/) ?? [];
    const meant = new Set(
      path.startsWith(`/${home}/`)
        ? fileAt('.', path.slice(1))
        : bases
            .flatMap((base) => foldersRunIn(words, base, folderOfPackage))
            .flatMap((base) => fileAt(base, path)),
    );
    // Which step runs in which folder is not read, so a path that fits two names neither.
    return meant.size === 1 ? [...meant] : [];
  });
  const mains = /^action\./.test(nameOf(by))
    ? found(ACTION_MAIN).flatMap((path) => fileAt(home, path))
    : [];
  const actions = found(LOCAL_ACTION)
    .flatMap((folder) => ['action.yml', 'action.yaml'].map((name) => joinPath(folder, name)))
    .filter((path) => files.has(path));
  return [...scripts, ...mains, ...actions].map((file) => ({ file, kind: 'run by', name: by, by }));
}
