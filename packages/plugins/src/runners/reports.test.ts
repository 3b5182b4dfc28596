import { expect, test } from 'vitest';
import { readJunit } from './reports';

test("JUnit names a case's file on the case, as Bun does, or on a suite before it, as Cypress does", () => {
  const xml = `<testsuites><testsuite name="Root Suite" file="a &amp; b.cy.js"></testsuite><testsuite name="a > b">
    <testcase name="x"/><testcase name="y"><failure message="no"/></testcase></testsuite>
    <testcase name="z" file="c.test.ts">\n<skipped /></testcase></testsuites>`;
  expect(readJunit(xml)).toEqual([
    { path: 'a & b.cy.js', status: 'passed' },
    { path: 'a & b.cy.js', status: 'failed' },
    { path: 'c.test.ts', status: 'skipped' },
  ]);
});
