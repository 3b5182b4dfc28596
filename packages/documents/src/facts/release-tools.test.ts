import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf } from '../__tests__/indexing';

const root = (fields) => ({ 'package.json': { workspaces: ['packages/*'], ...fields } });
const CHANGESETS = { '.changeset/config.json': {} };

test.each([
  [CHANGESETS, undefined],
  [{ '.github/workflows/publish.yml': '- uses: changesets/action@v1' }, 'Changesets'],
  [{ ...CHANGESETS, ...root({ scripts: { note: 'changeset' } }) }, 'Changesets (`npm run note`)'],
  [
    { ...CHANGESETS, ...root({ devDependencies: { '@changesets/cli': '2' } }) },
    'Changesets (`npx --no-install changeset`)',
  ],
  [{ '.github/workflows/release.yml': '- uses: a/release-please-action@v4' }, 'release-please'],
  [{ '.releaserc.json': {} }, 'semantic-release'],
  [root({ scripts: { ship: 'lerna publish' } }), 'Lerna'],
  [{ 'nx.json': { release: {} } }, 'Nx release'],
  [{ '.release-it.json': {} }, 'release-it'],
  [{ 'beachball.config.js': '' }, 'Beachball'],
  [{ 'lerna.json': {}, ...root({ scripts: { test: 'lerna run test' } }) }, undefined],
  [{ 'release.config.js': '', '.github/workflows/release.yml': '# lerna publish' }, undefined],
])('%j is released with %j', async (files, expected) => {
  const written = await documentsOf(monorepo({ a: {}, b: {} }, files));
  expect(/Releases: (.*)\./.exec(written['AGENTS.md'])?.[1]).toBe(expected);
});
