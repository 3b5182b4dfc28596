import { partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const CASE = '#[test]\nfn works() {}\n';
const on = (name) => `#[cfg(feature = "${name}")]\n`;

async function flagsFor(features: string, tree: Record<string, string>): Promise<string[]> {
  const graph = await partsIn({
    'Cargo.toml': `[package]\nname = "db"\n[features]\npg = []\nlite = []\n${features}`,
    ...tree,
  });
  return partOf(graph, 'db')
    .commands.filter(({ role }) => role === 'Test')
    .map(({ args }) => args.slice(4).join(' '));
}

test.each([
  ['a test', { 'src/lib.rs': on('pg') + CASE }],
  ['a file', { 'tests/a.rs': `#![cfg(all(unix, feature = "pg"))]\n${CASE}` }],
  [
    'a module',
    {
      'src/lib.rs': `#[cfg(all(test, feature = "pg"))]\nmod tests { ${CASE} }`.replace('{ ', '{\n'),
    },
  ],
  ['a module further up', { 'src/lib.rs': `${on('pg')}pub mod a;`, 'src/a/b.rs': CASE }],
  [
    'a doc test',
    { 'src/lib.rs': `/// \`\`\`\n/// db::a();\n/// \`\`\`\n${on('pg')}pub fn a() {}` },
  ],
])('a feature that gates %s is turned on', async (_, tree) => {
  expect(await flagsFor('', tree)).toEqual(['--features pg']);
});

test.each([
  ['gates no test', `${on('pg')}fn a() {}\n${CASE}`],
  ['is only in a comment', `// ${on('pg')}${CASE}`],
  ['is not declared', on('other') + CASE],
  ['is not enough', `#[cfg(all(loom, feature = "pg"))]\n${CASE}`],
  [
    'needs a nightly compiler',
    `#![cfg_attr(feature = "pg", feature(never_type))]\n${on('pg')}${CASE}`,
  ],
  [
    'fails on some machines',
    `#[cfg(all(feature = "pg", not(target_os = "macos")))]\ncompile_error!("no");\n${on('pg')}${CASE}`,
  ],
])('a feature that %s stays off', async (_, source) => {
  expect(await flagsFor('', { 'src/lib.rs': source })).toEqual(['']);
});

test('what a target requires is named, and nothing that is implied', async () => {
  const manifest = 'all = ["pg"]\n[[test]]\nname = "a"\nrequired-features = ["all"]';
  expect(await flagsFor(manifest, { 'src/lib.rs': on('pg') + CASE })).toEqual(['--features all']);
});

test('features go together, unless they exclude each other', async () => {
  const tests = { 'tests/a.rs': on('pg') + CASE, 'tests/b.rs': on('lite') + CASE };
  const refusal = (also) => `#[cfg(all(feature = "pg", ${also}))]\ncompile_error!("one only");`;
  const twice = `${on('pg')}pub struct Pool;\n${on('lite')}pub struct Pool;`;
  expect(await flagsFor('', { ...tests, 'src/lib.rs': refusal('target_family = "wasm"') })).toEqual(
    ['--features lite,pg'],
  );
  expect(await flagsFor('', { ...tests, 'src/lib.rs': twice })).toEqual([
    '--features pg',
    '--features lite',
  ]);
  expect(
    await flagsFor('default = ["lite"]', { ...tests, 'src/lib.rs': refusal('feature = "lite"') }),
  ).toEqual(['', '--no-default-features --features pg']);
});

test('a test for when a feature is off keeps its run', async () => {
  const source = `${on('pg')}${CASE}#[cfg(not(feature = "pg"))]\n${CASE}`;
  expect(await flagsFor('', { 'src/lib.rs': source })).toEqual(['', '--features pg']);
});

test('a crate that demands a feature gets one', async () => {
  const source = '#[cfg(not(any(feature = "pg", feature = "lite")))]\ncompile_error!("pick");';
  expect(await flagsFor('', { 'src/lib.rs': source })).toEqual(['--features pg']);
});

test.each([
  ['2018', '--manifest-path db/Cargo.toml'],
  ['2021', '-p db'],
])('below a crate of edition %s, features go with %s', async (edition, selection) => {
  const graph = await partsIn({
    'Cargo.toml': `[package]\nname = "top"\nedition = "${edition}"\n[workspace]\nmembers = ["db"]`,
    'db/Cargo.toml': '[package]\nname = "db"\n[features]\npg = []',
    'db/src/lib.rs': on('pg') + CASE,
  });
  expect(testOf(graph, 'db')).toBe(`.$ cargo test ${selection} --features pg`);
});
