/** What each package of a workspace depends on, by the package manager's own reading of its lockfile. */

import { execFileSync } from 'node:child_process';
import { relative } from 'node:path';
import { closure, got, memo } from '@ctxgraph/workspace';

/** For each package's folder: every `name@version` from outside that it leads to. */
export type Trees = Map<string, Set<string>>;

interface Listing {
  /** The node of each folder. */
  roots: Map<string, string>;
  /** A package of the workspace has no label, since its own version is no dependency's. */
  nodes: Map<string, { label?: string | undefined; children: string[] }>;
}

type Run = (...args: string[]) => string;

export const LISTERS = {
  'pnpm-lock.yaml': { command: 'pnpm', list: listPnpm },
  'package-lock.json': { command: 'npm', list: listNpm },
  'yarn.lock': { command: 'yarn', list: listYarn },
};

/** No network, and neither the version nor the script that the repository pins. */
const OFFLINE = {
  npm_config_offline: 'true',
  npm_config_manage_package_manager_versions: 'false',
  npm_config_package_manager_strict: 'false',
  npm_config_ignore_pnpmfile: 'true',
  YARN_ENABLE_NETWORK: '0',
  YARN_ENABLE_TELEMETRY: '0',
  YARN_IGNORE_PATH: '1',
};

export function treesIn(root: string, lockfile: keyof typeof LISTERS, program?: string): Trees {
  const { command, list } = LISTERS[lockfile];
  const run: Run = (...args) =>
    execFileSync(program ?? command, args, {
      cwd: root,
      env: { ...process.env, ...OFFLINE },
      encoding: 'utf8',
      maxBuffer: Infinity,
      stdio: 'pipe',
    });
  const { roots, nodes } = list(run, root);
  return new Map(
    [...roots].map(([folder, start]) => {
      const below = [...closure([start], (id) => got(nodes, id).children)];
      return [folder, new Set(below.flatMap((id) => got(nodes, id).label ?? []))];
    }),
  );
}

interface PnpmNode {
  from?: string;
  version?: string;
  path: string;
  dependencies?: Record<string, PnpmNode>;
  devDependencies?: Record<string, PnpmNode>;
  optionalDependencies?: Record<string, PnpmNode>;
}

/** pnpm spells out each copy once, and names it by its path from then on. */
function listPnpm(run: Run, root: string): Listing {
  const listed = run('list', '--recursive', '--lockfile-only', '--depth=Infinity', '--json');
  const projects = JSON.parse(listed) as PnpmNode[];
  const nodes: Listing['nodes'] = new Map();
  const childrenOf = (node: PnpmNode): Record<string, PnpmNode> => ({
    ...node.dependencies,
    ...node.devDependencies,
    ...node.optionalDependencies,
  });
  const declared = new Map(projects.map((each) => [each.path, childrenOf(each)]));
  const add = (node: PnpmNode, path = node.path): string => {
    const { from, version } = node;
    const isOutside = from !== undefined && !version?.startsWith('link:');
    const label = isOutside ? `${from}@${version}` : undefined;
    // Right below a link, pnpm 10 gives wrong paths, such as `packages/react` for the registry's `react`.
    const children = Object.entries(childrenOf(node)).map(([name, child]) =>
      add(child, declared.get(path)?.[name]?.path),
    );
    memo(nodes, path, () => ({ label, children: [] })).children.push(...children);
    return path;
  };
  const roots = new Map(projects.map((each) => [relative(root, each.path) || '.', add(each)]));
  return { roots, nodes };
}

interface NpmNode {
  name: string;
  version: string;
  location: string;
  to: string[];
}

/** `npm query` gives the tree of `npm ls` with each copy's place, where that leaves out what it has shown before. */
function listNpm(run: Run): Listing {
  const all = JSON.parse(run('query', '*', '--package-lock-only')) as NpmNode[];
  const own = all.filter(({ location }) => !location.includes('node_modules/'));
  const places = new Set(all.map(({ location }) => location));
  // A link is not listed, but its target is.
  const follow = (place: string): string[] =>
    places.has(place)
      ? [place]
      : own
          .filter(({ name }) => place.endsWith(`node_modules/${name}`))
          .map((each) => each.location);
  return {
    roots: new Map(own.map(({ location }) => [location || '.', location])),
    nodes: new Map(
      all.map((node) => [
        node.location,
        {
          label: own.includes(node) ? undefined : `${node.name}@${node.version}`,
          children: node.to.flatMap(follow),
        },
      ]),
    ),
  };
}

interface YarnNode {
  value: string;
  children: { Dependencies?: { locator: string }[] };
}

/** Yarn 2 or later. */
function listYarn(run: Run): Listing {
  const all = run('info', '--all', '--recursive', '--json')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as YarnNode);
  const folderOf = (locator: string): string | undefined => /@workspace:(.*)/.exec(locator)?.[1];
  return {
    roots: new Map(
      all.flatMap(({ value }) => {
        const folder = folderOf(value);
        return folder === undefined ? [] : [[folder, value]];
      }),
    ),
    nodes: new Map(
      all.map(({ value, children: { Dependencies = [] } }) => [
        value,
        {
          label: folderOf(value) === undefined ? value : undefined,
          children: Dependencies.map(({ locator }) => locator.replace(/virtual:\w+#/, '')),
        },
      ]),
    ),
  };
}
