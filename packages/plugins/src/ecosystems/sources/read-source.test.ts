import { expect, test } from 'vitest';
import { readSource } from './read-source';

const LICENCE = '// Copyright 2020 Acme.\n\n';

test.each([
  [
    'a.rs',
    `${LICENCE}//! Adds the tax.\nuse a::b;\npub fn add<'a>(x: &'a str) { let c = '{'; pub fn inner() {} }\npub(crate) fn hidden() {}\npub const fn rate() {}\nconst S: &str = r#"pub fn no() {"#;\npub struct Tax;\npub use a::{self, b as Sum};`,
    'add rate Tax Sum',
  ],
  [
    'a.go',
    `${LICENCE}//go:build linux\n\n// Adds the tax.\npackage a\nconst (\n\tRate = 1\n\tlow = 2\n)\nfunc (t Tax) Method() {}\nfunc Add() { s := \`\nfunc No() {}\` }\ntype Tax struct {\n\tField int\n}`,
    'Rate Add Tax',
  ],
  [
    'a.py',
    '#!/usr/bin/env python\n"""Adds the tax.\n\ndef no(): pass\n"""\nRATE = 1\nasync def add():\n    def inner(): pass\ndef _hidden(): pass\nclass Tax: pass',
    'RATE add Tax',
  ],
  ['a.py', '"""Adds the tax."""\n__all__ = ["add"]\ndef other(): pass', 'add'],
  [
    'Tax.java',
    `${LICENCE}package a;\nimport b.C;\n/** Adds the tax. */\n@Thing("{")\npublic final class Tax { public class Inner {} }\nclass Hidden {}`,
    'Tax',
  ],
  [
    'Tax.kt',
    'package a\n/** Adds the tax. */\ndata class Tax(val inner: Int)\nprivate fun hidden() {}\nfun <T> List<T>.add() {}\nfun interface Rate {}',
    'Tax add Rate',
  ],
  [
    'Tax.cs',
    'namespace A {\n  /// <summary>\n  /// Adds the tax.\n  /// </summary>\n  public sealed record Tax { public class Inner {} }\n  internal class Hidden {}\n}',
    'Tax',
  ],
  [
    'a.dart',
    '/// Adds the tax.\nlibrary;\nsealed class Tax {}\nclass _Hidden {}\nFuture<int> add(int a) async => 1;',
    'Tax add',
  ],
  [
    'a.hpp',
    '/** @file\n * Adds the tax. */\n#pragma once\nnamespace a {\nclass Ahead;\nstruct Tax : Base { int inner(); };\nint add(int a);\nstatic int hidden();\n}',
    'Tax add',
  ],
])('%s has its header and its public names', (path, text, names) => {
  for (const saved of [text, text.replaceAll('\n', '\r\n')])
    expect(readSource(path, saved)).toMatchObject({
      description: 'Adds the tax.',
      publicNames: names.split(' '),
    });
});

test("a declaration's comment is no header", () => {
  expect(readSource('a.rs', '/// Adds the tax.\npub fn add() {}').description).toBeUndefined();
  expect(
    readSource('a.go', 'package a\n\n// Add adds the tax.\nfunc Add() {}').description,
  ).toBeUndefined();
});

test('what a C++ header keeps in a private namespace is not public', () => {
  const text =
    'namespace a {\nnamespace detail {\nint clz(int);\n}\nnamespace {\nint hid();\n}\nint format(int);\n}\n';
  expect(readSource('a.h', text).publicNames).toEqual(['format']);
});
