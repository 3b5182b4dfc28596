import { edgesIn, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const crate = (name, rest = '') => `[package]\nname = "${name}"\n${rest}`;

test('members, and every way to depend on one', async () => {
  const graph = await partsIn({
    'Cargo.toml': `[workspace]
members = ["crates/*"]
exclude = ["crates/old"]
package.description = "Shared words"
dependencies.base = { package = "core", path = "crates/core" }
[patch.crates-io]
log = { path = "log" }`,
    'crates/core/Cargo.toml': crate(
      'core',
      'description.workspace = true\n[dependencies]\nserde = "1"\ngen = "1"',
    ),
    'crates/app/Cargo.toml': crate(
      'app',
      `[dependencies]
base.workspace = true
log = "0.4"
[target.'cfg(unix)'.dev-dependencies]
kit = { path = "../../kit" }
[build-dependencies]
gen = { path = "../gen" }`,
    ),
    'crates/app/build.rs': '',
    'crates/gen/Cargo.toml': crate('gen'),
    'crates/old/Cargo.toml': crate('old'),
    'kit/Cargo.toml': crate('kit'),
    'log/Cargo.toml': crate('log'),
    'stray/Cargo.toml': crate('stray'),
    'fuzz/Cargo.toml': crate('fuzz', '[workspace]'),
  });
  expect(edgesIn(graph)).toEqual({
    'app@crates/app': 'core:runtime gen:config kit:tests log:runtime',
    'core@crates/core': '',
    'fuzz@fuzz': '',
    'gen@crates/gen': '',
    'kit@kit': '',
    'log@log': '',
  });
  expect(partOf(graph, 'core')).toMatchObject({
    description: 'Shared words',
    libraries: ['gen', 'serde'],
  });
  expect(partOf(graph, 'app').notFollowed).toEqual(['what `build.rs` reads or generates']);
  expect([testOf(graph, 'app'), testOf(graph, 'fuzz')]).toEqual([
    '.$ cargo test -p app',
    'fuzz$ cargo test -p fuzz',
  ]);
});

test('a crate goes by its manifest where the build has a namesake', async () => {
  const graph = await partsIn({
    'Cargo.toml': '[workspace]\nmembers = ["*"]',
    'Cargo.lock': ['a', 'b', 'b', 'c'].map((name) => `[[package]]\nname = "${name}"\n`).join('\n'),
    'a/Cargo.toml': crate('a'),
    'b/Cargo.toml': crate('b'),
    'c/Cargo.toml': crate('c', '[dev-dependencies]\nlast = { package = "c", version = "1" }'),
  });
  expect(['a', 'b', 'c'].map((name) => testOf(graph, name))).toEqual([
    '.$ cargo test -p a',
    '.$ cargo test --manifest-path b/Cargo.toml',
    '.$ cargo test --manifest-path c/Cargo.toml',
  ]);
});
