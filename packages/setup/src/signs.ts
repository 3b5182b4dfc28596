/** What the content of a setting says about who wrote it. */

import { FORMER_HOOKS } from '@ctxgraph/agents';
import { DOCUMENT_GLOB, documentGlobs } from '@ctxgraph/documents';
import { asObject, asStrings, isObject } from '@ctxgraph/workspace';

/** Files and commands that exist only for what `ctx init` writes. */
const INTERNAL = /\.agents\/(start-ctx|ctx-opencode)|ctx task (root|package)|\.ctx\/constant/;

const NEGATIONS = new Set(
  documentGlobs(1)
    .concat(`**/${DOCUMENT_GLOB}`)
    .flatMap((glob) => ['!', '!{projectRoot}/', '!{workspaceRoot}/'].map((start) => start + glob)),
);

/** Whether an input is one of those with which `ctx init` takes the documents out. */
export function isOurNegation(input: unknown): boolean {
  return typeof input === 'string' && NEGATIONS.has(input);
}

export function namesOurInternals(value: unknown): boolean {
  return value !== undefined && INTERNAL.test(JSON.stringify(value));
}

/** Whether a value shows by itself that it came from `ctx init`, and so needs no record. */
export function isSigned(value: unknown): boolean {
  const isPlugin = isObject(value) && 'plugin' in value && 'options' in value;
  return namesOurInternals(value) || isOurNegation(value) || isPlugin;
}

/** Whether an entry fails once ctx is uninstalled. */
export function runsCtx(keys: unknown[], value: unknown): boolean {
  return /\bctx(graph)?\b(?![./])|agents-(md|check)"|:sync"/.test(JSON.stringify([keys, value]));
}

/** The first release started the server through the package manager. */
export function isFormerServer(server: unknown): boolean {
  const { command, args } = asObject(server);
  return /^(npx --no-install|pnpm exec|yarn|bun run) ctx mcp( --cwd \$\{workspaceFolder\})?$/.test(
    [...asStrings(command), ...asStrings(args)].join(' '),
  );
}

/** That server in the text of a JSON or TOML file. */
const FORMER_SERVER =
  /"(npx|pnpm|yarn|bun)",?\s*"?args"?\s*[:=]\s*\[\s*("(--no-install|exec|run)",\s*)?"ctx",\s*"mcp"/;

/** The files by which {@link isWired} judges. */
export const TELLING_FILES = [
  '.gitattributes',
  'nx.json',
  'turbo.json',
  'turbo.jsonc',
  'package.json',
  '.mcp.json',
  '.claude/settings.json',
  '.gemini/settings.json',
  '.cursor/mcp.json',
  '.codex/config.toml',
];

/** Whether `ctx init` of any release has run in a workspace, at the state that `read` gives. */
export function isWired(read: (path: string) => string | undefined): boolean {
  const has = (pattern: RegExp, ...paths: string[]): boolean =>
    paths.some((path) => pattern.test(read(path) ?? ''));
  if (has(/^# ctx:begin\b/m, '.gitattributes') || has(/"ctx(graph)?:sync"/, 'nx.json')) return true;
  // The first release wrote no section, and a person might write any one of these.
  const hints = [
    has(/"agents-md":\s*"ctx (index|task root)"/, 'package.json'),
    has(/"agents-check":\s*"ctx check"/, 'package.json') &&
      has(/agents-check":[^]*agents-md":/, 'turbo.json', 'turbo.jsonc'),
    FORMER_HOOKS.some((hook) => read('.claude/settings.json')?.includes(JSON.stringify(hook))),
    has(FORMER_SERVER, ...TELLING_FILES),
  ];
  return hints.filter(Boolean).length > 1;
}
