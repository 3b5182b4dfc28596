/** Import edges and uses as the TypeScript compiler sees them. Shares no code with the product. */

import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { Project, ts, type SourceFile } from 'ts-morph';

/** Edges read `from -> to`, and uses `from -> to#symbol`. */
export interface Facts {
  imports: Set<string>;
  uses: Set<string>;
}

type Resolve = (specifier: string, importer: string) => ts.ResolvedModuleFull | undefined;

const OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  target: ts.ScriptTarget.ESNext,
  jsx: ts.JsxEmit.Preserve,
  noLib: true,
  types: [],
};

export function compilerGraph(root: string, paths: string[], sources: Map<string, string>): Facts {
  const resolve = resolver(sources);
  const project = new Project({
    compilerOptions: OPTIONS,
    resolutionHost: () => ({
      resolveModuleNames: (names, importer) => names.map((name) => resolve(name, importer)),
    }),
  });
  const added = paths.map((path) => project.addSourceFileAtPath(join(root, path)));
  // In one program for all packages, a fixture's `declare module 'x'` would replace the real one.
  const isAmbient = ({ compilerNode }: SourceFile): boolean =>
    compilerNode.isDeclarationFile && !ts.isExternalModule(compilerNode);
  const files = added.filter((file) => !isAmbient(file)).map((file) => file.compilerNode);
  for (const file of added.filter(isAmbient)) project.removeSourceFile(file);
  const checker = project.getTypeChecker().compilerObject;

  const facts: Facts = { imports: new Set(), uses: new Set() };
  for (const file of files) {
    const add = (set: Set<string>, target: string, suffix = ''): void => {
      if (target === file.fileName) return;
      set.add(`${relative(root, file.fileName)} -> ${relative(root, target)}${suffix}`);
    };
    for (const specifier of specifiersIn(file)) {
      const target = resolve(specifier, file.fileName);
      if (target) add(facts.imports, target.resolvedFileName);
    }
    for (const call of [...nodesIn(file)].filter(isMock)) {
      const mocked = resolve(specifierOf(call) ?? '', file.fileName)?.resolvedFileName;
      if (mocked === undefined) continue;
      add(facts.imports, mocked);
      const manual = join(dirname(mocked), '__mocks__', basename(mocked));
      if (call.arguments.length === 1 && existsSync(manual)) add(facts.imports, manual);
    }
    for (const symbol of symbolsUsedBy(file, checker)) {
      const found = declarationOf(symbol, checker);
      if (found) add(facts.uses, found.file, `#${found.name}`);
    }
  }
  return facts;
}

function resolver(sources: Map<string, string>): Resolve {
  const byConfig = new Map<string, ts.CompilerOptions>();
  const optionsFor = (importer: string): ts.CompilerOptions => {
    const config = ts.findConfigFile(dirname(importer), (path) => ts.sys.fileExists(path)) ?? '';
    if (!byConfig.has(config)) {
      const host = {
        ...ts.sys,
        readDirectory: () => [],
        onUnRecoverableConfigFileDiagnostic: () => undefined,
      };
      const own = ts.getParsedCommandLineOfConfigFile(config, {}, host)?.options;
      byConfig.set(config, { ...own, ...OPTIONS });
    }
    return byConfig.get(config) ?? OPTIONS;
  };
  return (specifier, importer) => {
    const request = sources.get(specifier) ?? specifier;
    const found = ts.resolveModuleName(
      request,
      importer,
      optionsFor(importer),
      ts.sys,
    ).resolvedModule;
    if (!found || found.resolvedFileName.includes('/node_modules/')) return undefined;
    const resolvedFileName = realpathSync(found.resolvedFileName);
    return { resolvedFileName, extension: found.extension };
  };
}

function* nodesIn(node: ts.Node): Generator<ts.Node> {
  const stack = [node];
  for (let next = stack.pop(); next; next = stack.pop()) {
    yield next;
    next.forEachChild((child) => void stack.push(child));
  }
}

function isLoad(node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    /^(import|require|vi\.importActual|jest\.requireActual)$/.test(node.expression.getText())
  );
}

/** The compiler knows nothing of test runners, so it is told which calls name a module. */
function isMock(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && /^(vi|jest)\.(mock|doMock)$/.test(node.expression.getText());
}

function specifierOf({ arguments: [first] }: ts.CallExpression): string | undefined {
  if (first && isLoad(first)) return specifierOf(first);
  return first && ts.isStringLiteralLike(first) ? first.text : undefined;
}

function* specifiersIn(file: ts.SourceFile): Generator<string> {
  for (const node of nodesIn(file)) {
    let specifier: ts.Node | undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      specifier = node.moduleSpecifier;
    else if (ts.isExternalModuleReference(node)) specifier = node.expression;
    else if (ts.isModuleDeclaration(node)) specifier = node.name;
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
      specifier = node.argument.literal;
    else if (isLoad(node)) specifier = node.arguments[0];
    if (specifier && ts.isStringLiteralLike(specifier)) yield specifier.text;
  }
}

function target(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function isModule(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some(ts.isSourceFile) ?? false;
}

function* symbolsUsedBy(file: ts.SourceFile, checker: ts.TypeChecker): Generator<ts.Symbol> {
  const nodes = [...nodesIn(file)];
  const referencesTo = (name: ts.Node): ts.Node[] => {
    const symbol = checker.getSymbolAtLocation(name);
    const means = (node: ts.Node): ts.Symbol | undefined =>
      ts.isShorthandPropertyAssignment(node.parent)
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
    return nodes.filter(
      (node) =>
        node !== name &&
        ts.isIdentifier(node) &&
        node.text === name.getText() &&
        means(node) === symbol,
    );
  };

  /** What is taken from a module at a place where it stands as a value. */
  function* taken(module: ts.Symbol, site: ts.Node): Generator<ts.Symbol> {
    const { parent } = site;
    const exports = checker.getExportsOfModule(module);
    const named = (names: string[]): ts.Symbol[] =>
      exports.filter(({ name }) => names.includes(name));
    if (ts.isExpressionStatement(parent)) return;
    if (
      ts.isAwaitExpression(parent) ||
      ts.isParenthesizedExpression(parent) ||
      ts.isAsExpression(parent)
    ) {
      yield* taken(module, parent);
    } else if (ts.isPropertyAccessExpression(parent) && parent.name.text === 'then') {
      const callback = ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
      const parameter =
        callback && ts.isArrowFunction(callback) ? callback.parameters[0] : undefined;
      yield* parameter ? bound(module, parameter.name) : exports;
    } else if (ts.isPropertyAccessExpression(parent)) yield* named([parent.name.text]);
    else if (ts.isQualifiedName(parent)) yield* named([parent.right.text]);
    else if (ts.isVariableDeclaration(parent)) yield* bound(module, parent.name);
    else yield* exports;
  }

  function* bound(module: ts.Symbol, name: ts.BindingName): Generator<ts.Symbol> {
    const exports = checker.getExportsOfModule(module);
    if (ts.isObjectBindingPattern(name)) {
      const keys = name.elements.map((element) => (element.propertyName ?? element.name).getText());
      yield* exports.filter((symbol) => keys.includes(symbol.name));
      return;
    }
    const references = referencesTo(name);
    if (references.length === 0) yield* exports;
    for (const reference of references) yield* taken(module, reference);
  }

  const symbolAt = (node: ts.Node | undefined): ts.Symbol | undefined => {
    const symbol = node && checker.getSymbolAtLocation(node);
    return symbol && target(symbol, checker);
  };
  for (const node of nodes) {
    if (ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node)) {
      const symbol = symbolAt(node.name);
      if (symbol && node.name) yield* isModule(symbol) ? bound(symbol, node.name) : [symbol];
    } else if (ts.isImportTypeNode(node)) {
      let first = node.qualifier;
      while (first && ts.isQualifiedName(first)) first = first.left;
      const symbol = symbolAt(first ?? node);
      if (symbol) yield* isModule(symbol) ? checker.getExportsOfModule(symbol) : [symbol];
    } else if (isLoad(node) && !isMock(node.parent)) {
      const [specifier] = node.arguments;
      const module =
        specifier && ts.isStringLiteralLike(specifier) ? symbolAt(specifier) : undefined;
      const assigned = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
      if (assigned && checker.getTypeOfSymbol(assigned).getSymbol()?.name !== '__object')
        yield assigned;
      else if (module) yield* taken(module, node);
    }
  }
}

/** The file that declares a symbol, and the name under which that file exports it. */
function declarationOf(
  symbol: ts.Symbol,
  checker: ts.TypeChecker,
): { file: string; name: string } | undefined {
  const declared = target(symbol, checker);
  const file = declared.declarations?.[0]?.getSourceFile();
  if (!file || isModule(declared)) return undefined;
  const module = checker.getSymbolAtLocation(file);
  const names = (module ? checker.getExportsOfModule(module) : [])
    .filter((exported) => target(exported, checker) === declared)
    .map(({ name }) => name);
  const name = names.includes(declared.name) ? declared.name : (names[0] ?? declared.name);
  // What a CommonJS file assigns to `module.exports` is its default export to an importer.
  const isAssigned = symbol.escapedName === ts.InternalSymbolName.ExportEquals;
  return { file: file.fileName, name: isAssigned ? 'default' : name };
}
