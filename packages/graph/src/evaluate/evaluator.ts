/** Reads a config as its tool would get it, through imports and helpers, and never runs it. */

import {
  absolute,
  assign,
  isCallable,
  isCode,
  isComponent,
  isPlain,
  memberOf,
  REST,
  Unknown,
  UNKNOWN,
  unwrapped,
  type Callable,
} from '@ctxgraph/model';
import {
  at,
  folderOf,
  InputError,
  memo,
  once,
  parseJson,
  type Files,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { Node, Program } from 'oxc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { declaredBy } from '../parse/declarations';
import { bindingsOf } from '../parse/import-declarations';
import { nameIn } from '../parse/nodes';
import { scriptsOf } from '../parse/scripts';
import { parseScript } from '../parse/syntax';
import type { Resolver } from '../resolve/resolver';
import { globals, nodeModule } from './builtins';
import { valueOf, type Machine } from './expressions';
import { Scope } from './scope';
import { functionOf, runAll } from './statements';

/** How many expressions and copied items one config may take. Real ones take hundreds. */
const STEPS = 200_000;

export interface Ground {
  files: Files;
  resolver: Resolver;
  /** Whether a script was parsed without trouble, and so is safe to parse again. */
  isReadable: (path: string) => boolean;
  /** Stand-ins for the exports of outside packages, by specifier. */
  packages: Record<string, JsonObject>;
  parseYaml: ((path: string, text: string) => { value: unknown }) | undefined;
}

/** One evaluation: modules are loaded once in it, and may change each other's values. */
interface Run {
  cwd: string;
  env: JsonObject;
  assumed: boolean | undefined;
  steps: number;
  loaded: Map<string, unknown>;
  made: unknown[];
}

export interface Evaluation {
  value: unknown;
  /** What each call of a stand-in gave, whether or not it can be followed into the value. */
  made: unknown[];
}

export class Evaluator {
  readonly #programs = new Map<string, Program>();
  readonly #results = new Map<string, Evaluation>();

  constructor(private readonly ground: Ground) {}

  /** The default export of a script, or the value of a data file. `Unknown` if it cannot be read. */
  evaluate(
    path: string,
    cwd = folderOf(path),
    env: Record<string, string> = {},
    assumed?: boolean,
  ): Evaluation {
    return memo(this.#results, JSON.stringify([path, cwd, env, assumed]), () => {
      const isOpen = assumed !== undefined;
      const run: Run = {
        cwd,
        env: isOpen ? { ...env, [REST]: UNKNOWN } : env,
        assumed,
        steps: STEPS,
        loaded: new Map(),
        made: [],
      };
      try {
        const value = unwrapped(defaultOf(this.#load(path, run)), isOpen ? UNKNOWN : undefined);
        return { value, made: run.made };
      } catch (error) {
        // Malformed data, or values that hold each other.
        if (
          error instanceof InputError ||
          error instanceof TomlError ||
          error instanceof RangeError
        )
          return { value: UNKNOWN, made: [] };
        throw error;
      }
    });
  }

  #load(path: string, run: Run): unknown {
    const { files, isReadable, parseYaml } = this.ground;
    if (!files.has(path)) return UNKNOWN;
    return memo(run.loaded, path, () => {
      if (path.endsWith('.toml')) return parseToml(files.read(path));
      if (/\.ya?ml$/.test(path))
        return parseYaml ? parseYaml(path, files.read(path)).value : UNKNOWN;
      if (!isCode(path)) return parseJson(path, files.read(path));
      // A config with a syntax error is never opened here, yet mending it must invalidate the cache.
      files.wasRead.add(path);
      // Files may import each other.
      run.loaded.set(path, UNKNOWN);
      return isReadable(path) && !isComponent(path) ? this.#runScript(path, run) : UNKNOWN;
    });
  }

  #import(specifier: unknown, importer: string, run: Run): unknown {
    if (typeof specifier !== 'string') return UNKNOWN;
    const { files, resolver, packages } = this.ground;
    const name = specifier.replace(/^node:|\/posix$/g, '');
    if (name === 'module') return { createRequire: () => this.#require(importer, run) };
    const builtin = nodeModule(name, run.cwd, (path) => files.has(path) || files.hasFolder(path));
    if (builtin) return builtin;
    const target = resolver.from(importer)(specifier);
    if (target.kind === 'file') return this.#load(target.path, run);
    const outside = new Unknown({
      from: target.kind === 'external' ? specifier : undefined,
      name: 'default',
    });
    return Object.hasOwn(packages, specifier)
      ? { ...noting(copyOf(packages[specifier]), run.made), [REST]: outside }
      : outside;
  }

  #require(importer: string, run: Run): Callable {
    return Object.assign((specifier: unknown) => this.#import(specifier, importer, run), {
      resolve: (specifier: unknown) => this.#pathOf(specifier, importer),
    });
  }

  #pathOf(specifier: unknown, importer: string): unknown {
    if (typeof specifier !== 'string') return UNKNOWN;
    const target = this.ground.resolver.from(importer)(specifier);
    return target.kind === 'file' ? absolute(target.path) : specifier;
  }

  #runScript(path: string, run: Run): unknown {
    const { body } = memo(
      this.#programs,
      path,
      () => parseScript(at(scriptsOf(path, this.ground.files.read(path)), 0)).program,
    );
    const module: JsonObject = { exports: {} };
    // Copied now, since a file that this one imports may write to `import.meta.env`.
    const env = { ...run.env };
    const scope = new Scope(once(() => this.#globalsOf(path, module, env, run)));

    const fromPackages = new Map<string, Unknown>();
    for (const node of body) {
      if (node.type !== 'ImportDeclaration') continue;
      const from = node.source.value;
      for (const { local, name } of bindingsOf(node)) {
        scope.declareLazily(local, () => exportOf(this.#import(from, path, run), name));
        if (!/^(\.|(node:)?(path|url)$)/.test(from))
          fromPackages.set(local, new Unknown({ from, name }));
      }
    }
    const machine: Machine = {
      step: (steps = 1) => (run.steps -= steps) >= 0,
      functionOf: (node, outer) => functionOf(node, outer, machine),
      fromPackage: (local) => fromPackages.get(local),
      inPlugins: 0,
      assumed: run.assumed,
    };
    runAll(
      body.map((node) => (node.type === 'ExportNamedDeclaration' ? node.declaration : node)),
      scope,
      machine,
    );

    const exported = body.map((node) => this.#exportsOf(node, scope, machine, path, run));
    return exported.some(Boolean) ? exported.reduce(assign, { __esModule: true }) : module.exports;
  }

  #globalsOf(path: string, module: JsonObject, env: JsonObject, run: Run): JsonObject {
    const [filename, dirname] = [absolute(path), absolute(folderOf(path))];
    const resolve = (specifier: unknown): unknown => this.#pathOf(specifier, path);
    return Object.assign(globals(run.cwd, env), {
      module,
      exports: module.exports,
      require: this.#require(path, run),
      __dirname: dirname,
      __filename: filename,
      'import.meta': { url: `file://${filename}`, dirname, filename, resolve, env: run.env },
    });
  }

  #exportsOf(node: Node, scope: Scope, machine: Machine, path: string, run: Run): unknown {
    switch (node.type) {
      case 'ExportDefaultDeclaration':
        return { default: valueOf(node.declaration, scope, machine) };
      case 'TSExportAssignment':
        return { default: valueOf(node.expression, scope, machine) };
      case 'ExportAllDeclaration':
        return node.exported || node.exportKind === 'type'
          ? {}
          : this.#import(node.source.value, path, run);
      case 'ExportNamedDeclaration': {
        if (node.exportKind === 'type') return undefined;
        const from = node.source && this.#import(node.source.value, path, run);
        return Object.fromEntries([
          ...declaredBy(node).map(({ name }) => [name, scope.get(name)]),
          ...node.specifiers.map(({ exported, local }) => {
            const name = String(nameIn(local));
            return [nameIn(exported), node.source ? exportOf(from, name) : scope.get(name)];
          }),
        ]);
      }
      default:
        return undefined;
    }
  }
}

function defaultOf(module: unknown): unknown {
  return isPlain(module) && Object.hasOwn(module, 'default') ? module.default : module;
}

function exportOf(module: unknown, name: string): unknown {
  if (name === '*') return module;
  if (name === 'default') return defaultOf(module);
  const value = memberOf(module, name);
  return value instanceof Unknown ? new Unknown({ ...value.source(), name }) : value;
}

/** The same stand-ins, whose functions add what they return to a list. */
function noting(standIns: JsonObject | undefined, made: unknown[]): JsonObject {
  const noted =
    (standIn: Callable): Callable =>
    (...args) => {
      const result = standIn(...args);
      made.push(result);
      // A stand-in may hand out further ones.
      const parts = isPlain(result) ? Object.values(result) : [];
      return isPlain(result) && parts.length > 0 && parts.every(isCallable)
        ? noting(result, made)
        : result;
    };
  return Object.fromEntries(
    Object.entries(standIns ?? {}).map(([name, value]) => [
      name,
      isCallable(value) ? noted(value) : value,
    ]),
  );
}

/** A config may push onto a list that it imported, which the next must not see. */
function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  return isPlain(value)
    ? (Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)])) as T)
    : value;
}
