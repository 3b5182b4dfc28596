import { expect, test } from 'vitest';
import { moduleOf } from '../__tests__/modules';

const docOf = (code) => moduleOf('a.ts', code).declarations[0].doc;

test('a doc is its first sentence and its contracts', () => {
  const code = `/**
   * Makes an {@link Invoice}, e.g. for a
   * **cart**. More text.
   * @param cart ignored
   * @throws {TaxError} if the region is unknown
   * @deprecated Use [b](https://example.com).
   * @pre the cart is not empty
   * @post the total is positive
   * @sideeffect writes a log
   */
  // eslint-disable-next-line
  export function a() {}`;
  expect(docOf(code)).toEqual({
    summary: 'Makes an `Invoice`, e.g. for a cart.',
    contracts: [
      { tag: 'throws', text: '`TaxError` if the region is unknown' },
      { tag: 'deprecated', text: 'Use b.' },
      { tag: 'pre', text: 'the cart is not empty' },
      { tag: 'post', text: 'the total is positive' },
      { tag: 'sideeffect', text: 'writes a log' },
    ],
  });
});

test('one deprecated overload does not deprecate the function', () => {
  const code =
    '/** Old. @deprecated */ export function a(x: 1): void;\nexport function a(x: 2): void;\nexport function a(x) {}';
  expect(docOf(code)).toBeUndefined();
});

test('a doc is about the first name of its statement', () => {
  const { declarations } = moduleOf('a.ts', '/** The least. */ export const min = 1, max = 2;');
  expect(declarations.map(({ doc }) => doc?.summary)).toEqual(['The least.', undefined]);
});

test('a doc follows a declaration to its export', () => {
  expect(docOf('/** Inner. */\nconst a = 1;\nexport { a as b };')).toEqual({ summary: 'Inner.' });
});

test.each([
  ['/** Rates by region. */\n\nexport const a = 1;', 'Rates by region.'],
  ["/** Rates by region. */\nimport 'x';", 'Rates by region.'],
  ['#!/usr/bin/env node\n// Rates by\n// region.\n\nrun();', 'Rates by region.'],
  ['/* Copyright (c) Acme. */\n/** @file Rates by region. */\nrun();', 'Rates by region.'],
  ['/** The rate of this region. */\nexport const a = 1;', undefined],
  ['/**\n * This source code is licensed under the MIT license.\n */\n\nrun();', undefined],
  ['// These types are needed here.\n/// <reference lib="dom" />\n\nrun();', undefined],
  ['// eslint-disable no-console no-undef\n\nrun();', undefined],
  ["// import a from 'a'\n\nrun();", undefined],
  ['/** Do not edit this, unless:\n * 1. you must\n */\n\nrun();', undefined],
  ['// March 3rd, 2021\n\nrun();', undefined],
  ['// Created by Ann on Monday\n\nrun();', undefined],
  ['// Learn more: https://example.com/metro\n\nrun();', undefined],
  ['// await seed(users, teams, 3)\n\nrun();', undefined],
  ['/**\n * Adds two numbers up.\n * @param a the first\n */\n\nfunction add(a) {}', undefined],
  ['// Rates by region -------\n\nrun();', 'Rates by region'],
  ['// Rates by region\n// Keep them sorted\n\nrun();', 'Rates by region'],
  ['// Rates for the\n// Swiss cantons.\n\nrun();', 'Rates for the Swiss cantons.'],
])('the header of %j', (code, expected) => {
  expect(moduleOf('a.ts', code).description).toBe(expected);
});
