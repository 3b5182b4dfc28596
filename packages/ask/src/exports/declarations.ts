/** Changed files, before and after, as declarations that the compiler can compare. */

import { join } from 'node:path';
import type { Graph, Names } from '@ctxgraph/graph';
import {
  isReadable,
  isTrusted,
  leavesWorkspace,
  realPathOf,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import { Project, ts, type SourceFile } from 'ts-morph';
import type { FormerFiles } from './former-files';

export interface Version {
  /** Where the file is, or was. Its imports are resolved from there. */
  path: string;
  text: string;
  /** Whether this is the file as it was at the base. */
  isOld: boolean;
}

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  declaration: true,
  removeComments: true,
  skipLibCheck: true,
  jsx: ts.JsxEmit.Preserve,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  target: ts.ScriptTarget.ESNext,
  types: [],
};

/**
 * Files exist in memory only. Every version sees today's versions of the files that it imports.
 * An old version follows those that have moved, and sees deleted ones as they were.
 */
export class Declarations {
  readonly project: Project;
  readonly #origins = new Map<string, Version>();
  /** From a path at the base to the file in memory. */
  readonly #oldFiles = new Map<string, string>();

  constructor(
    private readonly graph: Graph,
    private readonly names: Names,
    private readonly former: FormerFiles,
  ) {
    this.project = new Project({
      compilerOptions: OPTIONS,
      resolutionHost: () => ({
        resolveModuleNames: (names, importer) => names.map((name) => this.#resolve(name, importer)),
      }),
    });
  }

  /** One declaration file per version. All are emitted from one program, and then added to it. */
  of(versions: Version[]): SourceFile[] {
    const sources = versions.map((version) =>
      this.#add(version, /(\.d)?\.\w+$/.exec(version.path)?.[0] ?? '.ts'),
    );
    const service = this.project.getLanguageService().compilerObject;
    const emitted = sources.map((source) =>
      source.isDeclarationFile()
        ? source.getFullText()
        : (service.getEmitOutput(source.getFilePath(), true, true).outputFiles[0]?.text ?? ''),
    );
    // Private members would make two versions of a class incompatible by name.
    const withoutPrivates = (text: string): string =>
      text
        .replace(/^\s*(#private|private (?!constructor).*);\r?\n/gm, '')
        .replace(/^(\s*)protected /gm, '$1');
    return versions.map((version, index) =>
      this.#add({ ...version, text: withoutPrivates(emitted[index] ?? '') }, '.d.ts'),
    );
  }

  #add(version: Version, ending: string): SourceFile {
    const { path, text, isOld } = version;
    const name = join(this.graph.workspace.root, `${path}.version${this.#origins.size}${ending}`);
    const source = this.project.createSourceFile(name, text, { overwrite: true });
    this.#origins.set(source.getFilePath(), version);
    if (isOld) this.#oldFiles.set(path, source.getFilePath());
    return source;
  }

  #resolve(specifier: string, importer: string): ts.ResolvedModule | undefined {
    const { root } = this.graph.workspace;
    if (this.#origins.has(specifier)) return { resolvedFileName: specifier };
    const origin = this.#origins.get(importer);
    const path = origin?.path ?? toWorkspacePath(root, importer);
    const gone = origin?.isOld ? this.former.find(specifier, path) : undefined;
    const deleted =
      gone && gone.after === undefined ? this.#oldFiles.get(gone.before ?? '') : undefined;
    if (deleted !== undefined) return { resolvedFileName: deleted };
    const found =
      gone?.after ??
      (path.includes('node_modules/') ? undefined : this.names.resolve(specifier, path));
    if (found !== undefined)
      return /\.[cm]?[jt]sx?$/.test(found) ? { resolvedFileName: join(root, found) } : undefined;
    // An installed package's types, where there are any.
    const host: ts.ModuleResolutionHost = {
      ...ts.sys,
      fileExists: (file) => ts.sys.fileExists(file) && mayRead(root, file),
    };
    const installed = ts.resolveModuleName(specifier, importer, OPTIONS, host).resolvedModule;
    return installed?.extension.endsWith('ts') ? installed : undefined;
  }
}

/** The compiler reads the disk itself, and would follow a source file's link out of the workspace. */
function mayRead(root: string, absolute: string): boolean {
  if (!isTrusted()) return isReadable(realPathOf(absolute));
  const path = toWorkspacePath(root, absolute);
  return (
    leavesWorkspace(path) ||
    path.includes('node_modules/') ||
    !leavesWorkspace(toWorkspacePath(root, realPathOf(absolute)))
  );
}
