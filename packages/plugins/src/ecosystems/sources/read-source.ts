/** What a source file of another language says of itself: its header, its public names, whether it tests. */

import { emptyModule, otherLanguageOf, type Module } from '@ctxgraph/model';
import { gatesIn } from '../cargo/gates';
import { constraintIn } from '../go/constraint';
import { headerIn } from './header';
import { namedPathsIn } from './named-paths';

const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`;
const LINE_STRINGS = String.raw`"""[^]*?"""|'''[^]*?'''|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`;
const SLASHES = String.raw`//.*|/\*[^]*?\*/`;

interface Grammar {
  /** Comments and strings. */
  noise: RegExp;
  /** Finds the public names in what stands outside all brackets. The first group that is set holds one. */
  names: RegExp;
  tests: RegExp;
}

const noise = (...parts: string[]): RegExp => new RegExp(parts.join('|'), 'gm');
const JVM = {
  noise: noise(SLASHES, LINE_STRINGS),
  tests: /@(Test|ParameterizedTest|RepeatedTest|TestFactory)\b/,
};
const C: Grammar = {
  noise: noise(
    SLASHES,
    String.raw`^[ \t]*#(?:.*\\\n)*.*`,
    String.raw`R"(\w*)\([^]*?\)\1"`,
    LINE_STRINGS,
  ),
  names:
    /\b(?:class|struct|union|enum(?: class)?)\s+(?:[A-Z_]{4,}\s+)?(\w+)(?:\s*(?:final\b|:)[^;{}()=]*)?\s*\{\}|^(?![ \t]*(?:static|typedef|using|return)\b)[ \t]*(?:[\w:<>,]+[ \t*&]+)+(?=\w*[a-z])(\w+)\(\)[^;{}()]*[;{]|\btypedef\b[^;()]*\b(\w+);/gm,
  tests: /^[ \t]*(TEST(_[FP]|_CASE)?|BOOST_AUTO_TEST_CASE)\(/m,
};

const GRAMMARS: Record<string, Grammar> = {
  rust: {
    noise: noise(
      SLASHES,
      String.raw`\bb?r(#*)"[^]*?"\1`,
      STRING,
      String.raw`'(?:\\.[^'\n]*|[^'\\\n])'`,
    ),
    names:
      /\bpub\s+(?:(?:async|unsafe|extern|const(?=\s+(?:unsafe\s+|async\s+)?fn))\s+)*(?:fn|struct|enum|trait|type|union|mod|const|static(?:\s+mut)?)\s+(\w+)|#\[macro_export\][^{;]*?macro_rules!\s*(\w+)/g,
    tests: /^[ \t]*#\[(\w+::)*(rs)?test\b/m,
  },
  go: {
    noise: noise(SLASHES, '`[^`]*`', LINE_STRINGS),
    names: /^(?:func|type|var|const) (\p{Lu}[\p{L}\w]*)/gmu,
    tests: /^func (Test|Fuzz)/m,
  },
  python: {
    noise: noise('#.*', LINE_STRINGS),
    names: /^(?:(?:async )?def|class|type) ([a-zA-Z]\w*)|^([A-Z][A-Z\d_]{2,})\s*[:=](?!=)/gm,
    tests: /^[ \t]*(async )?def test/m,
  },
  java: { ...JVM, names: /\bpublic\s+(?:[\w-]+\s+)*?(?:class|@?interface|enum|record)\s+(\w+)/g },
  kotlin: {
    ...JVM,
    names:
      /^(?:@[\w:]+(?:\(\))? )*(?:(?!private|internal)[a-z]+ )*?(?:class|interface|object|typealias|fun(?! interface)|va[lr]) (?:<[^\n(]*?> )?(?:\w+(?:<[^\n(]*?>)?\??\.)*(\w+)/gm,
  },
  scala: { ...JVM, names: /^(?:(?!private)[a-z]+ )*?(?:class|trait|object|enum) (\w+)/gm },
  groovy: { ...JVM, names: /^(?:(?!private)[a-z]+ )*?(?:class|trait|interface|enum) (\w+)/gm },
  csharp: {
    noise: noise(
      SLASHES,
      String.raw`^[ \t]*#.*`,
      String.raw`@\$?"[^"]*(?:""[^"]*)*"`,
      LINE_STRINGS,
    ),
    names:
      /\bpublic\s+(?:[a-z]+\s+)*?(?:record(?:\s+(?:class|struct))?|class|struct|interface|enum)\s+(\w+)/g,
    tests: /\[(\w*Fact|\w*Theory|Test|TestCase|TestMethod)\b/,
  },
  dart: {
    noise: noise(SLASHES, String.raw`\br'[^'\n]+'`, LINE_STRINGS),
    names:
      /^(?:[a-z]+ )*?(?:mixin class|class|mixin|enum|extension(?: type)?|typedef) (?!on\b)([a-zA-Z]\w*)|^(?:[\w<>?,]+ )+([a-z]\w*)(?:<[^\n]*>)?(?:\(\)| =)/gm,
    tests: /^[ \t]+test(Widgets)?\(/m,
  },
  c: C,
  cpp: C,
  cuda: C,
};

export function readSource(path: string, source: string): Module {
  const text = source.replace(/\r\n?/g, '\n');
  const language = otherLanguageOf(path) ?? '';
  const grammar = GRAMMARS[language];
  const module: Module = { ...emptyModule(), description: headerIn(path, language, text) };
  if (!grammar) return module;

  const code = text.replace(grammar.noise, '');
  const declaresTests = grammar.tests.test(code);
  // What a C file defines is public only through a header.
  const outline =
    grammar === C && !/\.(cu)?h\w*$/.test(path)
      ? ''
      : topLevel(language === 'go' ? withoutGroups(code) : code);
  const stated =
    language === 'python'
      ? /^__all__\b[^=\n]*= *[[(]([^\])]*)/m.exec(text)?.[1]?.replace(/#.*/g, '').match(/\w+/g)
      : undefined;
  const names =
    stated ??
    [...outline.matchAll(grammar.names)].flatMap((match) => match.slice(1).find(Boolean) ?? []);
  const namedPaths = namedPathsIn(language, text, grammar.noise);
  const constraint = language === 'go' ? constraintIn(text) : undefined;
  return {
    ...module,
    publicNames: [...new Set([...names, ...(language === 'rust' ? passedOn(code) : [])])].filter(
      (name) => !/^(main|class|operator)$/.test(name),
    ),
    declaresTests,
    hasInlineTests: declaresTests && language === 'rust',
    isScript:
      language === 'go' &&
      /^package main\b[^]*^func main\(/m.test(code) &&
      !/^\/\/go:build ignore/m.test(text),
    packages:
      language === 'go'
        ? goImports(text)
        : language === 'python' && (declaresTests || /(^|[/_])(conf)?test[^/]*$/.test(path))
          ? pythonImports(text, code)
          : undefined,
    ...(namedPaths.length > 0 && { namedPaths }),
    ...(constraint && { gates: { file: constraint } }),
    ...(language === 'rust' && {
      gates: gatesIn(text, grammar.noise),
      hasDocTests: /^[ \t]*\/\/[/!] ?```/m.test(text),
      submodules: [...code.matchAll(/\bmod (\w+);/g)].flatMap(([, name]) => name ?? []),
    }),
  };
}

/** Code with every pair of brackets emptied, but for the braces of a namespace, which are dropped unless it is private by name. */
function topLevel(code: string): string {
  let [kept, start, depth] = ['', 0, 0];
  for (const { 0: token, index } of code.matchAll(
    /\b(?:namespace(?![\w\s:]*\b(?:details?|internal|impl)\b)\s+\w[\w\s:.]*|extern\s*)\{|[{}()]/g,
  )) {
    const opens = token !== '}' && token !== ')';
    const counts = depth > 0 || (opens && token.length === 1);
    if (depth === 0) kept += code.slice(start, index) + (counts ? token : '\n');
    else if (depth === 1 && !opens) kept += token;
    if (counts) depth += opens ? 1 : -1;
    start = index + token.length;
  }
  return depth === 0 ? kept + code.slice(start) : kept;
}

/** The names of Rust's `pub use`. */
function passedOn(code: string): string[] {
  return (
    (code.match(/^pub use [^;]*;/gm)?.join('') ?? '').match(/\b(?!self\b|_\b)\w+(?=\s*[,;}])/g) ??
    []
  );
}

/** Go's `const ( A; B )`, as `const A; const B`. */
function withoutGroups(code: string): string {
  return code.replace(/^(type|var|const) \(\n([^]*?)^\)/gm, (_, word: string, body: string) =>
    body.replace(/^(\t| {2,4})(?=\w)/gm, `${word} `),
  );
}

/** The packages that a Python test cannot load without. They tell how it is run, and with what installed. */
function pythonImports(text: string, code: string): string[] {
  const imported = [...code.matchAll(/^from (\w+)\S* import .*|^import (.*)/gm)]
    // `unittest.mock` serves the tests of any runner.
    .filter(([line]) => !/^\w+ unittest(\.mock| import mock$)/.test(line))
    .flatMap(([, from, list = '']) => from ?? list.match(/(?<=^|, *)\w+/g) ?? []);
  const plugins = /^pytest_plugins\b.*?=\s*([[(][^\])]*|.*)/m.exec(text)?.[1];
  return [
    ...new Set([
      ...imported,
      ...(plugins?.match(/(?<=["'])\w+/g) ?? []),
      // Only pytest runs a test that is in no class.
      ...(/^(async )?def test/m.test(code) ? ['pytest'] : []),
    ]),
  ];
}

/** Go's imports make edges. */
function goImports(text: string): string[] {
  const imports =
    text
      .match(/^import\s*(\([^)]*\)|.*)/gm)
      ?.join('\n')
      .replace(/\/\/.*/g, '') ?? '';
  return [...imports.matchAll(/"([^"]+)"/g)].map(([, name = '']) => name);
}
