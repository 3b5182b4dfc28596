import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'each kind of test apart',
    {},
    { 'cypress.config.js': 'module.exports = { e2e: {}, component: {} };' },
    'cypress/e2e/a.cy.js src/b.cy.tsx',
    ['Cypress -: cypress/e2e/a.cy.js', 'Cypress -: src/b.cy.tsx'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    'its support file',
    { e2e: "start-server-and-test dev 3000 'cypress run'" },
    { 'cypress/support/e2e.ts': '' },
    'cypress/e2e/a.cy.ts',
    ['cypress/support/e2e.ts'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});
