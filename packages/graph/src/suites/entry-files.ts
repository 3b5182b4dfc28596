/** The files at which a driven project starts to run. */

import type { File, Project } from '@ctxgraph/model';
import { folderOf, groupBy, joinPath, memo, nameOf, once, pathWithin } from '@ctxgraph/workspace';
import { SERVER } from '../join/plugins';
import { SERVING_TARGET, type Applications } from './applications';
import { importSearch, ledToFrom, realImports, takenBy, type Codebase } from './codebase';
import { isEndToEnd } from './drivers';
import type { NamedFiles } from './named-files';
import { isPublic, isView } from './pages';
import { isRunnerConfig } from './runners';

/** The kinds of entry that a person or a pipeline starts. */
const STARTED_BY_HAND = /^(script|command|run .*)$/;
const DEPLOYMENT = /Dockerfile|Procfile|fly\.toml|(start|entrypoint)[\w-]*\.sh$/;

export class EntryFiles {
  readonly #served = new Map<string, File[]>();
  readonly #commands = new Map<Project, File[]>();
  readonly #leadsToServer: (starts: File[]) => boolean;
  readonly #imported = once(() => {
    const imported = new Set<string>();
    this.codebase.files.forEach(({ imports, kind }) => {
      if (kind === 'source') imports.forEach(({ file }) => imported.add(file));
    });
    return imported;
  });

  constructor(
    private readonly codebase: Codebase,
    private readonly applications: Applications,
    private readonly named: NamedFiles,
  ) {
    this.#leadsToServer = importSearch(codebase, SERVER);
  }

  /**
   * All that runs while the project serves a browser or a device.
   * @param isSubject whether the tests are its own, so that they may run more of it than others import.
   */
  served(project: Project, isSubject: boolean): File[] {
    return memo(this.#served, `${String(isSubject)} ${project.name}`, () => {
      const isLibrary = !isSubject && project.dependents.some(({ kind }) => kind === 'runtime');
      const source = this.applications.sourceOf(project);
      const isApplication = this.applications.all.includes(project);
      const scripts = Object.keys(project.targets)
        .filter((name) => isApplication && (SERVING_TARGET.test(name) || name === 'build'))
        .map((name) => ({ folder: project.root, name }));
      const entries = [
        ...source.filter((file) => this.#serves(file)).flatMap((file) => this.#withPassedOn(file)),
        ...[...this.named.inScripts(scripts).files].filter(({ kind }) => kind === 'source'),
        ...this.#offered(project, !isLibrary).filter(({ entry }) => entry?.kind !== 'command'),
        ...(isApplication ? this.#behindConfigs(project) : []),
      ];
      // Imports show what an application takes from a library.
      const isCommand = this.applications.platformOf(project) === 'command';
      if (!isApplication && !isSubject && (isLibrary || isCommand)) return entries;
      // A project that is no application, and whose tests call it all the same, serves through its command.
      if (!isApplication && isSubject && source.some(({ entry }) => entry?.kind === 'command'))
        entries.push(...this.behindCommands(project));
      return [...entries, ...this.#loadedUnseen(project, entries)];
    });
  }

  /** A project's commands, and what they may load by other means than an import. */
  behindCommands(project: Project): File[] {
    return memo(this.#commands, project, () => {
      const source = this.applications.sourceOf(project);
      const entries = [
        ...source.filter(({ entry }) => entry?.kind === 'command' || entry?.kind === 'worker'),
        ...this.#offered(project, true),
      ];
      const topOf = ({ path }: File): string =>
        pathWithin(project.root, path).replace(/(^|\/)[^/]*$|\/.*/, '');
      const folders = new Set([...ledToFrom(this.codebase, entries)].map(topOf));
      return [
        ...entries,
        ...source.filter((file) => this.#isOrphan(file) && folders.has(topOf(file))),
        ...(source.some(({ entry }) => entry?.kind === 'command')
          ? this.#loadedUnseen(project, entries)
          : []),
      ];
    });
  }

  /** For a process whose program is computed: the commands, or failing those whatever can be started. */
  startable(project: Project): File[] {
    const source = this.applications.sourceOf(project);
    const commands = this.behindCommands(project);
    if (source.some(({ entry }) => entry?.kind === 'command')) return commands;
    // A test that started the server would call it too, and so have other means.
    const isServer = (file: File): boolean =>
      this.applications.all.includes(project) &&
      (SERVING_TARGET.test(file.entry?.name ?? '') || this.#leadsToServer([file]));
    return [
      ...commands,
      ...source.filter((file) =>
        file.entry
          ? !isView(file) && !file.entry.name?.startsWith('/') && !isServer(file)
          : this.#isOrphan(file) && this.#isScript(file),
      ),
    ];
  }

  #serves(file: File): boolean {
    const { entry, path } = file;
    if (!entry) return isPublic(file);
    if (!STARTED_BY_HAND.test(entry.kind)) return true;
    if (entry.kind === 'command') return this.#leadsToServer([file]);
    return (
      isEndToEnd(path) ||
      DEPLOYMENT.test(entry.name ?? '') ||
      /(^|:)worker(:|$)/.test(entry.name ?? '') ||
      realImports(this.codebase, file).some(
        (name) => SERVER.test(name) || /^(node:)?http$/.test(name),
      )
    );
  }

  /** Whatever loads an entry point may take the names that it re-exports. */
  #withPassedOn(file: File): File[] {
    const passed = file.forwards.filter(({ typeOnly }) => !typeOnly);
    return [file, ...passed.flatMap((use) => this.codebase.files.get(use.file) ?? [])];
  }

  /** The source that the configs of its framework and bundler import. */
  #behindConfigs({ root }: Project): File[] {
    const { disk, files } = this.codebase;
    return disk
      .namesIn(root)
      .flatMap((name) => files.get(joinPath(root, name)) ?? [])
      .filter(({ kind, path }) => kind === 'config' && !isRunnerConfig(path))
      .filter(({ path }) => !/lint|prettier/.test(nameOf(path)))
      .flatMap((config) => takenBy(this.codebase, config))
      .filter(({ kind }) => kind === 'source');
  }

  /** The files behind what the package exports. A `*` pattern may open every file. */
  #offered({ entries }: Project, withPatterns: boolean): File[] {
    const paths = entries
      .filter(({ byPattern }) => withPatterns || !byPattern)
      .flatMap(({ file, exports, barrels }) => [file, ...barrels, ...exports.map((e) => e.file)]);
    return [...new Set(paths)].flatMap((path) => this.codebase.files.get(path) ?? []);
  }

  /**
   * The files that a loader which we do not know may load. If the known entries lead to less than
   * half of the project, that is all but its scripts. Otherwise it is the modules in folders of
   * which nothing is imported, since a file that is left over stands among used ones.
   */
  #loadedUnseen(project: Project, entries: File[]): File[] {
    const source = this.applications.sourceOf(project).filter(({ runnable }) => runnable);
    const reached = ledToFrom(this.codebase, entries);
    const scripts = source.filter(
      (file) =>
        !reached.has(file) &&
        (/(^|\/)scripts\//.test(pathWithin(project.root, file.path)) ||
          // Where no way in is known, any script may be the server.
          (reached.size > 0 &&
            (file.entry !== undefined || (this.#isOrphan(file) && this.#isScript(file))))),
    );
    const forScripts = ledToFrom(this.codebase, scripts);
    const rest = source.filter((file) => !reached.has(file) && !forScripts.has(file));
    if (rest.length > source.filter((file) => reached.has(file)).length) return rest;
    return [...groupBy(source, ({ path }) => folderOf(path)).values()]
      .filter((group) => group.every((file) => this.#isOrphan(file) && !reached.has(file)))
      .flat()
      .filter((file) => !forScripts.has(file));
  }

  #isOrphan({ path, entry }: File): boolean {
    return !entry && !this.#imported().has(path);
  }

  #isScript({ path, declarations }: File): boolean {
    return declarations.length === 0 && this.codebase.modules.get(path)?.hasEffects === true;
  }
}
