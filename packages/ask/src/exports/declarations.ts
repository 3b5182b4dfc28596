/** Changed files, before and after, as declarations that the compiler can compare. */

import { join } from 'node:path';
import { toWorkspacePath, type Graph, type Names } from '@ctxgraph/graph';
import { Project, ts, type SourceFile } from 'ts-morph';

export interface Version {
  /** Where the file is, or was. Its imports are resolved from there. */
  path: string;
  text: string;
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

/** Files exist in memory only. Every version sees today's versions of the files that it imports. */
export class Declarations {
  readonly project: Project;
  readonly #origins = new Map<string, string>();

  constructor(
    private readonly graph: Graph,
    private readonly names: Names,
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
    return versions.map(({ path }, index) =>
      this.#add({ path, text: withoutPrivates(emitted[index] ?? '') }, '.d.ts'),
    );
  }

  #add({ path, text }: Version, ending: string): SourceFile {
    const name = join(this.graph.workspace.root, `${path}.version${this.#origins.size}${ending}`);
    const source = this.project.createSourceFile(name, text, { overwrite: true });
    this.#origins.set(source.getFilePath(), path);
    return source;
  }

  #resolve(specifier: string, importer: string): ts.ResolvedModule | undefined {
    const { root } = this.graph.workspace;
    if (this.#origins.has(specifier)) return { resolvedFileName: specifier };
    const path = this.#origins.get(importer) ?? toWorkspacePath(root, importer);
    const found = path.includes('node_modules/') ? undefined : this.names.resolve(specifier, path);
    if (found !== undefined)
      return /\.[cm]?[jt]sx?$/.test(found) ? { resolvedFileName: join(root, found) } : undefined;
    // An installed package's types, where there are any.
    const installed = ts.resolveModuleName(specifier, importer, OPTIONS, ts.sys).resolvedModule;
    return installed?.extension.endsWith('ts') ? installed : undefined;
  }
}
