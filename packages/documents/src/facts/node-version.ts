/** The version of Node that a workspace asks for, with the file that says so. */

import { asObject, asString, type Workspace } from '@ctxgraph/workspace';
import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';

export interface Stated {
  version: string;
  /** A file, or a key of `package.json`. */
  source: string;
}

const MISE_FILES = [
  'mise.toml',
  '.mise.toml',
  'mise/config.toml',
  '.mise/config.toml',
  '.config/mise.toml',
  '.config/mise/config.toml',
];
const ALIAS = /^(lts([/-][a-z*]+)?|latest|stable|node)$/i;
const LONGEST = 80;

/** The version that counts, or two if no version satisfies both. */
export function nodeVersionsOf(workspace: Workspace): Stated[] {
  const stated = statedVersions(workspace);
  const numbered = stated.filter(({ version }) => !ALIAS.test(version));
  const conflict = numbered
    .flatMap((a, index) => numbered.slice(index + 1).map((b): [Stated, Stated] => [a, b]))
    .find(([a, b]) => !intersects(a.version, b.version));
  return conflict ?? stated.slice(0, 1);
}

/** Pinned versions come before ranges. pnpm's `use-node-version` is not among them: `.npmrc` may hold tokens. */
function statedVersions({ files, manifest }: Workspace): Stated[] {
  const json = manifest?.json ?? {};
  const inFile = (path: string, find: (text: string) => string | undefined): [string, unknown] => {
    const real = files.real(path);
    return [path, real && find(files.skim(real).replace(/\r\n?/g, '\n').replace(/#.*/g, ''))];
  };
  const runtimes = [asObject(json.devEngines).runtime].flat().map(asObject);
  const found: [string, unknown][] = [
    inFile('.nvmrc', firstValue),
    inFile('.node-version', firstValue),
    inFile('.tool-versions', (text) => /^[ \t]*node(?:js)?[ \t]+(\S+)/m.exec(text)?.[1]),
    ...MISE_FILES.map((path) => inFile(path, inMise)),
    ['volta', asObject(json.volta).node],
    inFile('pnpm-workspace.yaml', (text) => /^useNodeVersion: *["']?([^\s"']+)/m.exec(text)?.[1]),
    ['pnpm.executionEnv', asObject(asObject(json.pnpm).executionEnv).nodeVersion],
    ['devEngines', runtimes.find(({ name }) => name === 'node')?.version],
    ['engines', asObject(json.engines).node],
  ];
  return found.flatMap(([source, value]) => {
    const version = asString(value)
      ?.trim()
      .replace(/^v(?=\d)/i, '');
    return version !== undefined && isVersion(version) ? [{ version, source }] : [];
  });
}

/** A range that allows every version states nothing. */
function isVersion(version: string): boolean {
  return ALIAS.test(version) || (version.length <= LONGEST && (validRange(version) ?? '*') !== '*');
}

/** nvm allows `key=value` lines beside the version. */
function firstValue(text: string): string | undefined {
  return text.split('\n').find((line) => line.trim() !== '' && !/^\s*\w+\s*=/.test(line));
}

/** Reads `node` under `[tools]`, as a string, the first of a list, or a table with `version`. */
function inMise(text: string): string | undefined {
  const table = (name: string): string =>
    new RegExp(String.raw`^[ \t]*\[ *${name} *\]([^]*?)(?=^[ \t]*\[|(?![^]))`, 'm').exec(
      text,
    )?.[1] ?? '';
  const tool = /^[ \t]*["']?(?:core:)?node(?:js)?["']?\s*=\s*(?:\[\s*)?(\{[^}]*|.*)/m.exec(
    table('tools'),
  )?.[1];
  return /(?:^|\bversion\s*=\s*)["']([^"']+)/.exec(tool ?? table('tools\\.node'))?.[1];
}
