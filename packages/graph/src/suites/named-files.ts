/** The files that commands name: in a script, a Dockerfile, or the text of a test that starts a process. */

import type { DeclaredProject, File, Target } from '@ctxgraph/model';
import {
  closure,
  folderOf,
  groupBy,
  joinPath,
  leavesWorkspace,
  memo,
  once,
} from '@ctxgraph/workspace';
import { scriptTargets } from '../projects/from-manifests';
import type { Codebase } from './codebase';
import { namesCalledBy } from './script-calls';

const SCRIPT_PATH = /(?<![\w@./-])[\w@./-]+\.(?:[cm]?[jt]sx?|sh|py)(?![\w.])/g;
const AFTER_RUNTIME = /\b(?:node|tsx|ts-node)["', []+([\w./][\w@./-]*)/g;
/** Python puts a command together from lists, and Node needs no extension. */
const LISTED = /\+ *\[["']([\w./-]+)["']/g;
const WRAPPER = /\.(sh|py)$/;
const OTHER_FOLDER = /(?:\bcd|^WORKDIR|working_dir:) +["']?([\w./@-]+)/gm;
const SCRIPT_CALL = /\b(?:npm|pnpm|yarn|bun|turbo|nx)\b([^\n&|;)]*)/g;

/** A script of a manifest, or a target of a project. */
export interface Script {
  folder: string;
  name: string;
}

export interface Named {
  files: Set<File>;
  scripts: Script[];
  /** All that was read to find them. */
  texts: string[];
}

export class NamedFiles {
  readonly #sources = new Map<string, string | undefined>();
  readonly #byScript = once(() =>
    groupBy(
      this.codebase.entrances.filter(({ by }) => by?.endsWith('package.json')),
      ({ by = '', name }) => `${folderOf(by)}\0${name}`,
    ),
  );

  /** @param follows which scripts to look into, where a command calls one. */
  constructor(
    private readonly codebase: Codebase<DeclaredProject>,
    private readonly follows: (script: string) => boolean = () => true,
  ) {}

  /** @param folders those from which its paths may be meant. */
  inText(text: string, folders: string[]): Named {
    const named: Named = { files: new Set(), scripts: [], texts: [] };
    this.#read(text, folders, named);
    return named;
  }

  inScripts(scripts: Script[]): Named {
    const named: Named = { files: new Set(), scripts: [], texts: [] };
    for (const script of scripts) this.#follow(script, named);
    return named;
  }

  #read(text: string, given: string[], named: Named): void {
    named.texts.push(text);
    const found = (pattern: RegExp): string[] => [
      ...new Set([...text.matchAll(pattern)].map((match) => match[1] ?? match[0])),
    ];
    const entered = found(OTHER_FOLDER)
      .flatMap((folder) => pathsMeant(folder, given))
      .filter((folder) => this.codebase.disk.hasFolder(folder));
    const folders = [...new Set([...given, ...entered])];

    for (const word of [...found(SCRIPT_PATH), ...found(AFTER_RUNTIME), ...found(LISTED)])
      for (const file of pathsMeant(word, folders).flatMap((path) => this.#fileAt(path) ?? [])) {
        if (named.files.has(file)) continue;
        named.files.add(file);
        if (WRAPPER.test(file.path))
          this.#read(
            this.codebase.disk.skim(file.path).replace(/^[ \t]*#.*/gm, ''),
            [folderOf(file.path), ...folders],
            named,
          );
      }

    for (const call of found(SCRIPT_CALL)) {
      const words: string[] = call.match(/[\w@][\w@:./-]*/g) ?? [];
      const chosen = this.codebase.projects
        .filter(({ name, root }) => words.includes(name) || words.includes(root))
        .map(({ root }) => root);
      for (const folder of chosen.length > 0 ? chosen : folders)
        for (const name of words) this.#follow({ folder, name }, named);
    }
  }

  #follow({ folder, name: first }: Script, named: Named): void {
    const targets = this.#targetsIn(folder);
    if (!Object.hasOwn(targets, first)) return;
    const called = closure([first], (name) =>
      [`pre${name}`, `post${name}`, ...namesCalledBy(name, targets)].filter((each) =>
        Object.hasOwn(targets, each),
      ),
    );
    for (const name of [...called].filter(this.follows)) {
      if (named.scripts.some((script) => script.folder === folder && script.name === name))
        continue;
      named.scripts.push({ folder, name });
      for (const { file } of this.#byScript().get(`${folder}\0${name}`) ?? []) {
        const run = this.codebase.files.get(file);
        if (run) named.files.add(run);
      }
      const { command = '', cwd = folder } = targets[name] ?? {};
      this.#read(command, [cwd], named);
    }
  }

  #targetsIn(folder: string): Record<string, Target> {
    const { projects, resolver } = this.codebase;
    return (
      projects.find(({ root }) => root === folder)?.targets ??
      scriptTargets(resolver.packages.at(folder), () => false)
    );
  }

  /** The resolver finds the source behind a built file. */
  #fileAt(path: string): File | undefined {
    const { files, resolver } = this.codebase;
    if (files.has(path) || WRAPPER.test(path)) return files.get(path);
    return files.get(memo(this.#sources, path, () => resolver.fileAt(path)) ?? '');
  }
}

/** An absolute path is one inside an image, or follows a variable, so its first folder may be any. */
function pathsMeant(word: string, folders: string[]): string[] {
  const forms = word.startsWith('/') ? [word.slice(1), word.replace(/^\/[^/]*\/?/, '')] : [word];
  return forms
    .filter((form) => form !== '')
    .flatMap((form) => folders.map((folder) => joinPath(folder, form)))
    .filter((path) => !leavesWorkspace(path));
}
