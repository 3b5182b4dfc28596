/** Classes that a framework calls, as the packages behind their decorators show. */

import type { Decorators, Module } from '@ctxgraph/model';
import { at, groupBy, sortedUnique } from '@ctxgraph/workspace';
import type { Node } from 'oxc-parser';
import { compiled } from './compiled';
import { declaredBy } from './declarations';
import { mentionsOf, optionOf, stringsOf, valueBehind } from './mentions';
import { keyOf } from './nodes';
import type { Reading } from './reading';
import { routeFrom } from './route-path';
import type { Syntax } from './syntax';

const decoratorsByPackage = compiled(({ decorators }) =>
  groupBy(
    decorators.flatMap((group) => group.packages.map((name) => ({ name, group }))),
    ({ name }) => name,
  ),
);

/** One use of a known decorator. */
interface Applied {
  group: Decorators;
  name: string;
  /** From the decorator's name outwards. */
  nodes: Node[];
}

export function readDecorators(reading: Reading): void {
  const { module, syntax, rules } = reading;
  const byPackage = decoratorsByPackage(rules);
  if (!module.imports.some(({ specifier }) => byPackage.has(packageOf(specifier)))) return;
  const all = usesIn(reading).sort(
    (a, b) => rules.decorators.indexOf(a.group) - rules.decorators.indexOf(b.group),
  );
  const applied = all.filter(isDecorating);
  for (const use of all) if (!isDecorating(use)) noteWrapper(use, module);

  const handlers = applied.filter(({ group, name }) => group.handlers?.includes(name));
  // A controller without HTTP handlers may only be the home of message handlers.
  const main = handlers[0] ?? applied.find(({ group }) => !group.handlers) ?? applied[0];
  if (!main) return;
  const controllers = applied.filter((use) => use.group.handlers && !handlers.includes(use));
  const prefixes = sortedUnique(controllers.flatMap((use) => pathsOf(use, syntax)));
  const [prefix] = main.group.handlers && prefixes.length === 1 ? prefixes : [];
  const routes = handlers.flatMap((handler) =>
    controllers
      .filter((controller) => classOf(controller) === classOf(handler))
      .flatMap((controller) => pathsOf(controller, syntax))
      .flatMap((above) => pathsOf(handler, syntax).map((path) => routeFrom(above, path))),
  );
  module.entry = {
    kind: main.group.kind,
    name: prefix === '/' ? undefined : prefix,
    ...(routes.length > 0 && { routes: sortedUnique(routes) }),
  };
}

/** Decorators are also imported from deep in a package, as from `@nestjs/common/decorators`. */
function packageOf(specifier: string): string {
  const end = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0);
  return end < 0 ? specifier : specifier.slice(0, end);
}

function usesIn({ bindings, module, syntax, rules }: Reading): Applied[] {
  return [...bindings].flatMap(([local, { from, imported }]) =>
    (decoratorsByPackage(rules).get(packageOf(at(module.imports, from).specifier)) ?? []).flatMap(
      ({ group }) => {
        const names = [...group.names, ...(group.handlers ?? [])];
        if (imported !== '*' && !names.includes(imported)) return [];
        return mentionsOf(local, syntax).flatMap((around) => {
          const nodes = imported === '*' ? around.slice(1) : around;
          const name = imported === '*' ? keyOf(nodes[0]) : imported;
          return name !== undefined && names.includes(name) ? { group, name, nodes } : [];
        });
      },
    ),
  );
}

function isDecorating({ nodes: [name, parent, above] }: Applied): boolean {
  const isCalled = parent?.type === 'CallExpression' && parent.callee === name;
  return (isCalled ? above : parent)?.type === 'Decorator';
}

function classOf({ nodes }: Applied): Node | undefined {
  return nodes.find(({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression');
}

/** The paths that a decorator is given; none if the file does not show them. */
function pathsOf({ nodes: [, call] }: Applied, syntax: Syntax): string[] {
  const [first] = call?.type === 'CallExpression' ? call.arguments : [];
  const given = first && valueBehind(first, syntax);
  const path = given?.type === 'ObjectExpression' ? optionOf(given, 'path') : given;
  return path ? stringsOf(path, syntax).map((each) => routeFrom(each)) : ['/'];
}

/** An exported function that calls a decorator is a decorator of the project's own. */
function noteWrapper({ group, nodes }: Applied, module: Module): void {
  const [name, call] = nodes;
  const statement = nodes.at(-2);
  if (call?.type !== 'CallExpression' || call.callee !== name) return;
  if (statement?.type !== 'ExportNamedDeclaration') return;
  for (const declared of declaredBy(statement))
    if (declared.kind !== 'class') (module.decorators ??= {})[declared.name] ??= group.kind;
}
