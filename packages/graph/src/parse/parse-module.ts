import { lineAt } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { CONVENTIONS } from '../conventions/list';
import { commentImports } from './comment-imports';
import { readCommonJs } from './commonjs';
import { isComponent, isDeclarationFile, isJavaScript, isStylesheet } from './endings';
import { Exports, readExports } from './exports';
import { readImportCalls } from './import-calls';
import { readImportDeclarations } from './import-declarations';
import { headerOf } from './jsdoc';
import { emptyModule, type Module } from './module';
import type { Reading } from './reading';
import { scriptsOf } from './scripts';
import { parseStylesheet } from './stylesheet';
import { parseScript } from './syntax';
import { declaresTest } from './test-signs';

const INLINE_TESTS = CONVENTIONS.flatMap(({ runner }) => runner?.inlineSign ?? []);

/** Reads the imports, exports and comments of one file. A syntax error is noted, never thrown. */
export function parseModule(path: string, text: string, scripts = scriptsOf(path, text)): Module {
  if (isStylesheet(path)) return parseStylesheet(path, text);
  const module = emptyModule();
  const inMarkup = isComponent(path);

  for (const script of scripts) {
    const syntax = parseScript(script);
    const reading: Reading = { syntax, module, inMarkup, bindings: new Map(), requires: new Map() };
    if (syntax.error) {
      const line = lineAt(text, script.offset + syntax.error.offset);
      module.problem ??= { line, message: syntax.error.message };
    }

    readImportDeclarations(reading);
    readImportCalls(reading);
    module.imports.push(...commentImports(syntax, isJavaScript(path) || inMarkup));

    const exports = new Exports(reading);
    if (script.exports) readExports(exports);
    const exporting = script.exports ? readCommonJs(exports) : undefined;

    const { body } = syntax.program;
    if (body.some((node) => runsOnLoad(node) && !exporting?.has(node))) module.hasEffects = true;
    if (body.some(declaresTest)) module.declaresTests = true;
    if (INLINE_TESTS.some((sign) => script.text.includes(sign))) module.hasInlineTests = true;
    if (module.declaresTests && /\bfetch\(/.test(script.text)) module.fetches = true;
    module.description ??= headerOf(syntax);
  }

  if (inMarkup) {
    module.declarations = module.declarations.filter(({ name }) => name !== 'default');
    module.declarations.push({ name: 'default', kind: 'component' });
  }
  if (isDeclarationFile(path)) for (const imported of module.imports) imported.typeOnly = true;
  return module;
}

function runsOnLoad(node: Node): boolean {
  if (node.type === 'ImportDeclaration')
    return node.specifiers.length === 0 && node.importKind !== 'type';
  if (node.type === 'ExpressionStatement') return !node.directive;
  return node.type.endsWith('Statement') && node.type !== 'EmptyStatement';
}
