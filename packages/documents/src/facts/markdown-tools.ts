/**
 * Which of a repository's formatters and linters would rewrite or reject generated Markdown.
 * Configs are read as text and never run, so that an install changes no document.
 */

import { projectRootsOf } from '@ctxgraph/graph';
import {
  folderOf,
  foldersUp,
  gitignoreMatcher,
  joinPath,
  memo,
  nameOf,
  readManifest,
  type Workspace,
} from '@ctxgraph/workspace';

/** oxfmt follows Prettier's options and comments, and counts as `prettier`. */
const TOOLS = ['prettier', 'dprint', 'biome', 'markdownlint'] as const;
export type MarkdownTool = (typeof TOOLS)[number];

/** The tools that must be told to skip some Markdown in a file. */
export type ToolsAgainst = (path: string, markdown: string) => MarkdownTool[];

/** The text of each tool's settings in one folder; empty for a tool that is not used there. */
type Settings = Record<MarkdownTool, string>;

/** The names of each formatter's config files. */
export const FORMATTER_CONFIGS = {
  prettier: /^(\.prettierrc|prettier\.config\.)/,
  oxfmt: /^(\.oxfmtrc|oxfmt\.config\.)/,
  dprint: /^\.?dprint\.jsonc?$/,
  biome: /^\.?biome\.jsonc?$/,
};
const CONFIGS: Record<MarkdownTool, RegExp> = {
  prettier: new RegExp(`${FORMATTER_CONFIGS.prettier.source}|${FORMATTER_CONFIGS.oxfmt.source}`),
  dprint: FORMATTER_CONFIGS.dprint,
  biome: FORMATTER_CONFIGS.biome,
  markdownlint: /^\.(markdown-?lint|rumdl)/,
};
/** Where tools and CI services look for the root's configs, or are told what to run. */
const ROOT_FOLDERS = ['.config', '.github/linters', '.github/workflows', '.trunk/configs'];
const CALLERS = /^(package\.json|\.pre-commit-config\.yaml|\.gitlab-ci\.yml|\.?lefthook\.ya?ml)$/;

const WRAPS = /prose-?wrap\W+(?!preserve|never)\w/i;
/** Stands for a shared config that is not in the repository, and so may say anything. */
const UNKNOWN = 'proseWrap: unknown';
const DPRINT_REWRITES =
  /"textWrap"\s*:\s*"always"|"(unorderedListKind|listIndentKind|headingKind|extends)"/;
/** Composing moves a fragment's links, which widens their table, and may join two numbered lists. */
const REALIGNED = /^ *\|.*\]\(|^1\. [^]*^1\. /m;

export function markdownTools(workspace: Workspace): ToolsAgainst {
  const { files } = workspace;
  const own = new Map<string, Settings>();
  const inherited = new Map<string, (markdown: string) => MarkdownTool[]>();
  const isIgnored = gitignoreMatcher((path) =>
    path === '.gitignore' && files.has('.prettierignore')
      ? files.read('.prettierignore')
      : undefined,
  );
  return (path, markdown) =>
    memo(inherited, folderOf(path), () =>
      judge(
        [...foldersUp(folderOf(path))].map((folder) =>
          memo(own, folder, () => settingsIn(workspace, folder)),
        ),
      ),
    )(markdown).filter((tool) => tool !== 'prettier' || !isIgnored(path));
}

function judge(folders: Settings[]): (markdown: string) => MarkdownTool[] {
  const textOf = (tool: MarkdownTool): string => folders.map((each) => each[tool]).join('');
  const [prettier, dprint, biome] = [textOf('prettier'), textOf('dprint'), textOf('biome')];
  const rewritesAll: Record<MarkdownTool, boolean> = {
    // dprint can run Prettier as a plugin.
    prettier: WRAPS.test(prettier + dprint) || padsLists(prettier),
    dprint: DPRINT_REWRITES.test(dprint),
    biome: WRAPS.test(biome),
    markdownlint: textOf('markdownlint') !== '',
  };
  const used = new Set(TOOLS.filter((tool) => textOf(tool) !== ''));
  return (markdown) =>
    TOOLS.filter((tool) => rewritesAll[tool] || (used.has(tool) && REALIGNED.test(markdown)));
}

/** Before 3.4, Prettier pads the dash of a list item to the width of a tab. */
function padsLists(settings: string): boolean {
  return (
    /"prettier": *"(\^?[12]\.|[~^]?3\.[0-3]\.)/.test(settings) &&
    /(tab-?width|indent_size|tab_width)\W+([3-9]|1\d)/i.test(settings)
  );
}

function settingsIn(workspace: Workspace, folder: string): Settings {
  const { files } = workspace;
  const paths = [folder, ...(folder === '.' ? ROOT_FOLDERS : [])].flatMap((each) =>
    files.namesIn(each).map((name) => joinPath(each, name)),
  );
  const matching = (test: (path: string) => boolean): string[] =>
    paths.filter((path) => test(path) && files.has(path));
  const named = (pattern: RegExp): string[] => matching((path) => pattern.test(nameOf(path)));
  const read = (some: string[]): string => some.map((path) => `${files.skim(path)}\n`).join('');
  const calls = read(
    matching((path) => CALLERS.test(nameOf(path)) || path.startsWith('.github/workflows/')),
  );

  const passed = [...calls.matchAll(/\b(?:prettier|oxfmt) [^\n&|]*--config[ =]([\w./-]+)/g)]
    .map(([, path]) => joinPath(folder, String(path)))
    .filter((path) => files.has(path));
  const configs = [...named(CONFIGS.prettier), ...passed];
  const usesPrettier = configs.length > 0 || /\b(prettier|oxfmt|vite-plus)\b/.test(calls);
  const shared = [...configs, ...named(/^package\.json$/)].flatMap((path) =>
    sharedConfigs(path, files.read(path)).map((name) =>
      sharedText(workspace, folderOf(path), name),
    ),
  );
  // Vite+ keeps oxfmt's options in Vite's config.
  const others = named(
    calls.includes('vite-plus') ? /^(\.editorconfig|vite\.config\.\w+)$/ : /^\.editorconfig$/,
  );
  return {
    prettier: usesPrettier ? calls + read([...configs, ...others]) + shared.join('\n') : '',
    dprint: read(named(CONFIGS.dprint)),
    biome: read(named(CONFIGS.biome)),
    markdownlint:
      named(CONFIGS.markdownlint).join() + (/markdown-?lint|\brumdl\b/.exec(calls)?.[0] ?? ''),
  };
}

/** The files and packages from which a Prettier config takes its options. */
function sharedConfigs(path: string, text: string): string[] {
  const reference =
    nameOf(path) === 'package.json'
      ? /"prettier":\s*"((?:@|\.\.?\/|[a-z][\w-]*(?:config|prettier)|prettier-)[^":]*)"/g
      : /(?:\bfrom\s*|\brequire\(\s*)['"]([^'"]+)['"]|^\s*['"]?([@.\w][\w@./-]*)['"]?\s*(?![^])/g;
  return [...text.matchAll(reference)]
    .map(([, imported, whole]) => String(imported ?? whole))
    .filter((name) => !/^(prettier|oxfmt|path|url|module|fs|node:.*)$|plugin/.test(name));
}

function sharedText(workspace: Workspace, folder: string, name: string): string {
  const { files } = workspace;
  const isLocal = name.startsWith('.');
  const target = joinPath(folder, name);
  const home = isLocal
    ? folderOf(target)
    : projectRootsOf(workspace).find((root) => {
        const own = readManifest(files, root)?.name;
        return own !== undefined && `${name}/`.startsWith(`${own}/`);
      });
  if (home === undefined) return UNKNOWN;
  const candidates = files
    .below(home)
    .filter((path) => (isLocal ? path.startsWith(target) : /prettier|oxfmt/.test(path)))
    .filter((path) => /(\.[cm]?[jt]s|\.json|\.ya?ml|rc)$/.test(path) && files.has(path));
  return candidates.length > 0 ? candidates.map((path) => files.read(path)).join('\n') : UNKNOWN;
}
