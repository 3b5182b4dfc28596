/** The order of the packages, and of the folders in each, and the ESLint rule that holds imports to it. */

import { dirname, join, relative, resolve, sep } from 'node:path';

/** Code may import what stands before it. `.` is the top of `src`, and `a/*` the other folders in `a`, which stand apart. */
export const LAYERS = {
  workspace: ['.'],
  model: ['.'],
  plugins: [
    'shared',
    'tools',
    'bundlers',
    'frameworks',
    'runners',
    'recorder',
    'recorder/runners',
    'ecosystems/shared',
    'ecosystems/*',
    'ecosystems/sources',
    'ecosystems',
    '.',
  ],
  graph: [
    'compact',
    'join',
    'parse',
    'projects',
    'resolve',
    'evaluate',
    'suites',
    'tools',
    'link',
    'reach',
    'caching',
    '.',
  ],
  knowledge: ['markdown', 'fragments', 'records', '.'],
  documents: ['write', 'invocations', 'facts', 'markdown', 'render', '.'],
  ask: [
    'history',
    'lanes',
    'links',
    'users',
    'lockfiles',
    'dependencies',
    'targets',
    'exports',
    'related',
    'tests',
    'recorded',
    'recording',
    '.',
    'text',
  ],
  agents: ['agent', 'clients', 'review', '.'],
  check: ['reading', 'history', 'spelling', 'rules', 'doctor', '.'],
  team: ['.', 'stacks', 'lanes'],
  map: ['.', 'page'],
  setup: ['.', 'migration'],
  nx: ['.', 'executors', 'generators', 'migrations'],
  turbo: ['.'],
  cli: ['.', 'start', 'hook', 'commands'],
};

const PACKAGES = join(import.meta.dirname, '../packages');
const NAMES = Object.keys(LAYERS);
/** Where a package is entered. These files stand above all its folders. */
const ENTRY = /^(index|ctx|main|program|package-task)\.ts$/;

function placeOf(absolute) {
  const [name, source, ...parts] = relative(PACKAGES, absolute).split(sep);
  const order = LAYERS[name];
  if (!order || source !== 'src') return undefined;
  const [first = '.', second] = parts.slice(0, -1);
  const own = second === undefined ? first : `${first}/${second}`;
  const listed = [own, ...(second === undefined ? [] : [`${first}/*`, first])].find((each) =>
    order.includes(each),
  );
  return {
    name,
    folder: listed?.endsWith('*') ? own : (listed ?? own),
    rank: parts.length === 1 && ENTRY.test(parts[0]) ? Infinity : order.indexOf(listed),
  };
}

/** @returns what is wrong with an import, if anything is. */
export function faultOf(importer, specifier) {
  const from = placeOf(importer);
  if (!from) return undefined;
  const isTest = /\.test\.ts$|__tests__/.test(importer);
  const [, other] = /^@ctxgraph\/(.*)/.exec(specifier) ?? [];
  if (other !== undefined) {
    if (isTest && other.endsWith('testing')) return undefined;
    if (other === 'plugins' && !(from.name === 'graph' && from.folder === 'join'))
      return 'Only graph/src/join imports the plugins.';
    const allowed = NAMES.slice(0, NAMES.indexOf(from.name));
    return allowed.includes(other)
      ? undefined
      : `${from.name} may import: ${allowed.join(', ') || 'no other package'}.`;
  }
  const to = specifier.startsWith('.') ? placeOf(resolve(dirname(importer), specifier)) : undefined;
  if (!to) return undefined;
  if (to.name !== from.name) return 'Import other packages by name.';
  if (isTest || to.folder === from.folder) return undefined;
  const unlisted = [from, to].find(({ rank }) => rank < 0);
  if (unlisted) return `Give ${unlisted.folder} its place in tools/layers.js.`;
  return to.rank < from.rank
    ? undefined
    : `${from.folder} may not import ${to.folder}: see tools/layers.js.`;
}

export const layers = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
