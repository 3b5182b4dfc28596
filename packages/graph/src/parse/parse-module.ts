import {
  emptyModule,
  isComponent,
  isDeclarationFile,
  isGraphql,
  isJavaScript,
  isPage,
  isStylesheet,
  type Module,
  type ParseRules,
} from '@ctxgraph/model';
import { lineAt } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { readBuiltPaths } from './built-paths';
import { commentImports } from './comment-imports';
import { readCommonJs } from './commonjs';
import { declaredBy } from './declarations';
import { readDecorators } from './decorators';
import { Exports, readExports } from './exports';
import { readHandedOver } from './handed-over';
import { readImportCalls } from './import-calls';
import { readImportDeclarations } from './import-declarations';
import { headerOf } from './jsdoc';
import { parseGraphql, parsePage, styleImports } from './markup';
import { nameIn } from './nodes';
import type { Reading } from './reading';
import { readRouteCalls } from './route-calls';
import { scriptsOf, type Script } from './scripts';
import { holds, holdsAny } from './search';
import { parseStylesheet } from './stylesheet';
import { isStackOverflow, parseScript } from './syntax';
import { declaresTest, readTestSigns } from './test-signs';

const RUNS_AS_MAIN = ['.main === module)', '(import.meta.main)'];

/** Reads the imports, exports and comments of one file. A syntax error is noted, never thrown. */
export function parseModule(
  path: string,
  text: string,
  rules: ParseRules,
  scripts = scriptsOf(path, text),
): Module {
  try {
    return readModule(path, text, rules, scripts, true);
  } catch (error) {
    // Building a lazy node recurses. The whole parse has a way that does not.
    if (!isStackOverflow(error)) throw error;
    return parseModuleWhole(path, text, rules, scripts);
  }
}

/** Gives the same as {@link parseModule}, from trees that are built in full. */
export function parseModuleWhole(
  path: string,
  text: string,
  rules: ParseRules,
  scripts = scriptsOf(path, text),
): Module {
  return readModule(path, text, rules, scripts, false);
}

function readModule(
  path: string,
  text: string,
  rules: ParseRules,
  scripts: Script[],
  isLazy: boolean,
): Module {
  if (isStylesheet(path)) return parseStylesheet(path, text);
  if (isPage(path)) return parsePage(text, scripts, rules);
  if (isGraphql(path)) return parseGraphql(text);
  const module = emptyModule();
  const inMarkup = isComponent(path);

  for (const script of scripts) {
    const syntax = parseScript(script, isLazy);
    const reading: Reading = {
      syntax,
      module,
      rules,
      inMarkup,
      bindings: new Map(),
      requires: new Map(),
    };
    if (syntax.error) {
      const line = lineAt(text, script.offset + syntax.error.offset);
      module.problem ??= { line, message: syntax.error.message };
    }

    readImportDeclarations(reading);
    readImportCalls(reading);
    readBuiltPaths(reading);
    readHandedOver(reading);
    readDecorators(reading);
    readRouteCalls(reading);
    module.imports.push(...commentImports(syntax, isJavaScript(path) || inMarkup));

    const exports = new Exports(reading);
    if (script.exports) readExports(exports);
    const exporting = script.exports ? readCommonJs(exports) : undefined;

    const { body } = syntax.program;
    if (body.some((node) => runsOnLoad(node) && !exporting?.has(node))) module.hasEffects = true;
    if (body.some(declaresTest)) module.declaresTests = true;
    if (holdsAny(script.text, rules.inlineTests)) module.hasInlineTests = true;
    if (module.declaresTests && /\bfetch\(/.test(script.text)) module.fetches = true;
    if (module.declaresTests || /\.(test|spec)\.\w+$/.test(path))
      readTestSigns(script.text, module);
    if (isDeclarationFile(path) || holds(script.text, 'declare global'))
      readAmbient(body, module, isDeclarationFile(path));
    module.description ??= headerOf(syntax);
  }

  if (text.startsWith('#!') || holdsAny(text, RUNS_AS_MAIN)) module.isScript = true;
  if (inMarkup) {
    module.imports.push(...styleImports(text));
    module.declarations = module.declarations.filter(({ name }) => name !== 'default');
    module.declarations.push({ name: 'default', kind: 'component' });
  }
  if (isDeclarationFile(path)) for (const imported of module.imports) imported.typeOnly = true;
  return module;
}

/** A file can only add to these, so naming one is no use of that file. */
const BUILT_IN =
  /^(Window|Document|Navigator|Array|String|Object|Error|Promise|NodeJS|JSX|Express|ImportMeta|HTML\w+)$/;

/** A declaration file without imports and exports is global as a whole. */
function readAmbient(body: Node[], module: Module, isDeclarations: boolean): void {
  const isGlobal =
    isDeclarations && !body.some(({ type }) => /^(Import|Export|TSExport)/.test(type));
  const blocks = body
    .filter((node) => node.type === 'TSModuleDeclaration')
    .filter(({ kind, id }) => kind === 'global' || id.type === 'Literal');
  // Outside a module, `declare module 'x'` stands in for that package, and takes nothing from it.
  if (isGlobal)
    module.imports = module.imports.filter(
      ({ kind, specifier }) =>
        kind !== 'mention' || !blocks.some(({ id }) => nameIn(id) === specifier),
    );
  const statements = [
    ...(isGlobal ? body : []),
    ...blocks.flatMap((block) => (block.kind === 'global' ? block.body.body : [])),
  ];
  const names = statements
    .filter((node) => !blocks.some((block) => block === node))
    .flatMap(declaredBy)
    .map(({ name }) => name)
    .filter((name) => !BUILT_IN.test(name));
  if (isDeclarations && (isGlobal || blocks.length > 0)) module.isAmbient = true;
  if (names.length > 0) module.globals = [...new Set(names)];
}

function runsOnLoad(node: Node): boolean {
  if (node.type === 'ImportDeclaration')
    return node.specifiers.length === 0 && node.importKind !== 'type';
  if (node.type === 'ExpressionStatement') return !node.directive;
  return node.type.endsWith('Statement') && node.type !== 'EmptyStatement';
}
