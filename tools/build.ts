/** Bundles the packages into `dist/`, which is all that the published package holds. */

import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join, resolve } from 'node:path';
import { closure } from '@ctxgraph/workspace';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import ts from 'typescript';
// ctx-ignore cross-package-import: the package's entry keeps this behind a lazy import.
import { configJsonSchema } from '../packages/workspace/src/config-schema';
import { withChunkFunction } from './chunk-function';
import { directImports } from './direct-imports';

process.chdir(join(import.meta.dirname, '..'));

/** All files land side by side, so code finds a worker or a template next to itself. */
const ENTRIES = {
  program: 'packages/cli/src/program.ts',
  api: 'packages/cli/src/api.ts',
  'index-generator': 'packages/nx/src/generators/index/generator.ts',
  'init-generator': 'packages/nx/src/generators/init/generator.ts',
  'sync-generator': 'packages/nx/src/generators/sync/generator.ts',
  'renew-settings-migration': 'packages/nx/src/migrations/renew-settings.ts',
  'analyze-executor': 'packages/nx/src/executors/analyze/executor.ts',
  'check-executor': 'packages/nx/src/executors/check/executor.ts',
  'agents-md-executor': 'packages/nx/src/executors/agents-md/executor.ts',

  'parse-process': 'packages/graph/src/parse/parse-process.ts',
  'parse-worker': 'packages/graph/src/parse/parse-worker.ts',
  'nx-process': 'packages/graph/src/projects/nx-process.ts',
};
/** Each is one small file, which loads the program's chunks by itself. */
const STARTERS = {
  ctx: 'packages/cli/src/ctx.ts',
  'package-task': 'packages/cli/src/package-task.ts',
};
/** Bundled apart, so that the chunks which Nx loads for every command hold only what it needs. */
const PLUGIN = { plugin: 'packages/nx/src/plugin.ts' };
/** Loaded into the processes of the user's tests, by `--require`. */
const RECORDER = 'packages/plugins/src/recorder/runners/main.ts';

/** The public types import only each other and `@nx/devkit`, so they can be declared file by file. */
const PUBLIC_TYPES = {
  api: ENTRIES.api,
  'json-shapes': 'packages/cli/src/json-shapes.ts',
  'package-task': STARTERS['package-task'],
  plugin: PLUGIN.plugin,
};

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** Caches from any other build are void. */
function sourceDigest(): string {
  const hash = createHash('sha1');
  const sources = filesIn('packages').filter(
    (path) => /[/\\]src[/\\]/.test(path) && !path.endsWith('.test.ts'),
  );
  for (const path of [...sources, 'package.json']) hash.update(readFileSync(path));
  return hash.digest('hex');
}

function licences(inputs: string[]): string {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const name = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
      if (name === undefined) throw new Error(`${folder} has no licence file to ship.`);
      return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(folder, name), 'utf8').trim()}\n`;
    })
    .join(`\n${'-'.repeat(80)}\n\n`);
}

/** Importing one of Node's modules loads all of its lazy parts, and requiring it does not. */
const requireBuiltins: Plugin = {
  name: 'require-builtins',
  setup(bundler) {
    bundler.onResolve(
      { filter: new RegExp(`^(node:.*|${builtinModules.join('|')})$`) },
      ({ path }) => ({
        path,
        namespace: 'builtin',
        sideEffects: false,
      }),
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule('${path}');`,
    }));
  },
};

/** `jsonc-parser` builds tables when it loads, so esbuild would keep it even where it is not called. */
const droppingUnusedParser: Plugin = {
  name: 'dropping-unused-parser',
  setup(bundler) {
    bundler.onResolve({ filter: /^jsonc-parser$/ }, () => ({
      path: resolve('node_modules/jsonc-parser/lib/esm/main.js'),
      sideEffects: false,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
const options = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: ['oxc-parser', 'ts-morph', 'jiti'],
  define: { CTX_BUILD: JSON.stringify(sourceDigest()) },
  // Bundled CommonJS libraries require Node's own modules.
  banner: {
    js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
} satisfies BuildOptions;
const bundles = await Promise.all([
  build({
    ...options,
    entryPoints: ENTRIES,
    plugins: [requireBuiltins, directImports(['workspace'])],
  }),
  build({
    ...options,
    entryPoints: STARTERS,
    splitting: false,
    banner: {},
    // Without an import or an export, publint takes the wrappers of Node's modules for CommonJS.
    footer: { js: 'export {};' },
    plugins: [requireBuiltins, droppingUnusedParser, directImports([])],
  }),
  build({ ...options, entryPoints: PLUGIN, plugins: [requireBuiltins, directImports([])] }),
  build({
    ...options,
    entryPoints: { recorder: RECORDER },
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    splitting: false,
    banner: {},
    plugins: [droppingUnusedParser, directImports([])],
  }),
  build({
    entryPoints: ['main.ts', 'page.css'].map((name) => ({
      in: `packages/map/src/page/${name}`,
      out: 'map-page',
    })),
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
  }),
]);
chmodSync('dist/ctx.js', 0o755);

const { outputs } = bundles[0].metafile;
const chunksOf = (path: string): string[] =>
  (outputs[path]?.imports ?? []).filter(({ external }) => !external).map((chunk) => chunk.path);
for (const path of closure(['dist/program.js'], chunksOf))
  writeFileSync(path, withChunkFunction(path, readFileSync(path, 'utf8')));

cpSync('packages/documents/src/render/templates', 'dist/templates', { recursive: true });
for (const path of filesIn('packages/nx/src').filter((file) => file.endsWith('.json'))) {
  cpSync(path, join('dist', path.slice('packages/nx/src'.length)));
}
for (const [name, path] of Object.entries(PUBLIC_TYPES)) {
  const { outputText } = ts.transpileDeclaration(readFileSync(path, 'utf8'), {});
  writeFileSync(`dist/${name}.d.ts`, outputText.replace(/(from '\.\/[\w-]+)'/g, "$1.js'"));
}
writeFileSync('dist/config.schema.json', `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  licences(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
