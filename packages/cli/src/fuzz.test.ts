import { check, diagnose } from '@ctxgraph/check';
import { planIndex } from '@ctxgraph/documents';
import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const RUNS = Number(process.env.FUZZ_RUNS ?? 25);

/** A sound file for each reader of our own. */
const SAMPLES = {
  configs: {
    'ctx.config.yaml':
      'exclude: { files: ["**/x/**"] }\naliases: { "@/*": ["packages/a/src/*"] }\nboundaries:\n  - { from: a, deny: [b], reason: Why }\nrecords: { folders: { notes: decision } }\n',
    'packages/a/tsconfig.json':
      '{ "extends": "../../tsconfig.json", "compilerOptions": { "baseUrl": ".", "paths": { "~/*": ["src/*"] } }, "include": ["src"] }',
    'packages/a/vitest.config.ts':
      "import { resolve } from 'node:path';\nconst base = { include: ['src/**/*.test.{ts,tsx}'] };\nexport default () => ({ test: { ...base, setupFiles: [`./${'src'}/a.ts`] }, resolve: { alias: [{ find: /^x(.*)/, replacement: resolve(__dirname, 'src') }] } });\n",
    'packages/b/package.json':
      '{ "name": "b", "exports": { ".": { "import": "./src/b.ts" }, "./*": "./src/*.ts" }, "jest": { "testRegex": "(a|b)\\\\.ts$", "moduleNameMapper": { "^@(.*)$": "<rootDir>/$1" } } }',
    'Cargo.toml':
      '[workspace]\nmembers = ["crates/*"]\n[package]\nname = "r"\n[dependencies]\nc = { path = "crates/c" }\n',
    'go.mod':
      'module x.test/m\n\nrequire (\n\tx.test/n v1.0.0 // indirect\n)\nreplace x.test/n => ./n\n',
    'settings.gradle.kts':
      'rootProject.name = "g"\ninclude(":app", "lib")\nproject(":app").projectDir = file("packages/b")\n',
    'CMakeLists.txt':
      'project(c)\nset(D packages)\nadd_subdirectory(${D}/b) # one\ntarget_link_libraries(c PRIVATE "b")\n',
  },
  scripts: {
    'packages/a/package.json': (script) =>
      JSON.stringify({ name: 'a', main: 'src/a.ts', scripts: { test: script, unit: 'npm test' } }),
    'CLAUDE.md': (script) => `@AGENTS.md\n\n\`\`\`sh\n${script}\n\`\`\`\n`,
  },
  markers: {
    'packages/a/AGENTS.md':
      '# Mine\n\nSee `src/a.ts`, [b](../b#x) and @../b/README.md.\n\n```\n<!-- ctx:begin -->\n```\n\n<!-- ctx:begin -->\nOld\n<!-- ctx:end -->\n',
    'a.agents.md':
      '---\nid: x\nwhen: { files: ["*.ts"] }\n---\n<!-- agents-md: target=root, priority=2 -->\n## Rules\n\n> - [a](packages/a) `b`\n',
  },
  records: {
    'docs/adr/0002-b.md':
      '---\nstatus: accepted\napplies-to: [a, "packages/{a,b}/**", "tag:x"]\nsupersedes: 0001\n---\n# 2. B\n\n## Status\n\nOutranks [1](0001-a.md)\n',
    'docs/plans/p.md': '# P\n\n- Status: active\n\n- [ ] Edit `packages/a/src/a.ts`\n',
    CODEOWNERS: '* @all\n/packages/a/ @a # one\n*.[jt]s @b\n',
  },
};
const SCRIPT = `cd . && A="b c" pnpm --filter "./packages/*" exec vitest run -c 'vitest.config.ts' $(ls) | cat; npm run unit -- x`;
const TOKENS = [
  ...'{}[]()"\'`\\/*?!$%#&|;:,.<>=@~- \t\n\r\0',
  '**',
  '../',
  '${',
  '```',
  '---\n',
  '__proto__',
  'constructor',
  'null',
  '1e999',
  '\uD83D',
  '<<<<<<< a\n',
  '> '.repeat(2000),
  '- '.repeat(2000),
  '['.repeat(2000),
];

const edits = fc.array(
  fc.record({ at: fc.noBias(fc.nat(999)), cut: fc.nat(8), put: fc.constantFrom('', ...TOKENS) }),
  { minLength: 1, maxLength: 3 },
);
const damaged = (text, list) =>
  list.reduce((now, { at, cut, put }) => {
    const start = Math.floor((at / 1000) * now.length);
    return now.slice(0, start) + put + now.slice(start + cut);
  }, text);
const textOf = (sample, list) =>
  typeof sample === 'string' ? damaged(sample, list) : sample(damaged(SCRIPT, list));

test.each(Object.keys(SAMPLES))(
  'damaged %s are read, or refused by name',
  { timeout: 60_000 + RUNS * 500 },
  async (kind) => {
    const sound = Object.values(SAMPLES)
      .flatMap(Object.entries)
      .map(([path, sample]) => [path, textOf(sample, [])]);
    const root = folderWith(
      monorepo(
        { a: {}, b: {} },
        {
          'tsconfig.json': '{}',
          'packages/a/src/a.ts':
            "export * from 'b';\nimport '~/c';\nimport '@/c';\nimport 'x/c';\nimport 'b/b';\n",
          'packages/a/src/a.test.ts': "import './a';\n",
          'packages/b/src/b.ts': 'export const b = 1;\n',
          'docs/adr/0001-a.md': '# A\n',
          ...Object.fromEntries(sound),
        },
      ),
    );
    let read = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.keys(SAMPLES[kind])),
        edits,
        async (path, list) => {
          write(root, { [path]: textOf(SAMPLES[kind][path], list) });
          try {
            const graph = await buildGraph(await readWorkspace(root), { writeCache: false });
            await planIndex(graph);
            await check(graph);
            await diagnose(graph);
            read++;
          } catch (error) {
            if (error.name !== 'InputError') throw error;
            expect(error.message).toContain(path);
          } finally {
            write(root, { [path]: textOf(SAMPLES[kind][path], []) });
          }
        },
      ),
      { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: RUNS, endOnFailure: true },
    );
    expect(read).toBeGreaterThan(RUNS / 5);
  },
);
