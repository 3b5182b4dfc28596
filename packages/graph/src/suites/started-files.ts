/** What a test starts as a process, as far as its text and that of its helpers show. */

import { isCode, type File } from '@ctxgraph/model';
import { folderOf, groupBy, memo, nameOf, once, stemOf } from '@ctxgraph/workspace';
import type { Codebase } from './codebase';
import type { Driver } from './drivers';
import type { NamedFiles, Script } from './named-files';

/** A call that starts a process, and the program if it is spelt out. `pattern.exec(…)` is none. */
const START =
  /(?:(?<![\w.])|\b(?:cp|child\w*|shell\w*)\.)(?:spawn|exec|execFile|fork|execa[A-Za-z]*)(?:Sync|Async)?\(\s*(?:["'`]([\w./-]+)["'` ])?/g;
/** Programs that run whatever they are given. */
const RUNS_ANYTHING = /^(node|tsx|ts-node|bunx?|deno|np[mx]|pnpm|yarn|nx|turbo|make|(ba|z)?sh)$|\//;
const IMPORT_OR_COMMENT =
  /\b(?:from |import |(?:import|require|[mM]ock)\()["'][^"'\n]*["']|^[ \t]*(?:\/\/|\/?\*).*/gm;
const FILE_NAME = /["'`/]([\w.-]+\.[cm]?[jt]s)["'` ]/g;

export interface Started {
  files: File[];
  scripts: Script[];
  /** The code that starts them, and the scripts that it calls. */
  texts: string[];
  /** False if the test may start something else of the workspace. */
  isKnown: boolean;
}

export class StartedFiles {
  readonly #read = new Map<string, Omit<Started, 'isKnown'> & { programs: string[] }>();
  readonly #commands = once(() =>
    groupBy(
      this.codebase.entrances.filter(({ kind }) => kind === 'command'),
      ({ name }) => name,
    ),
  );
  readonly #byStem = once(() =>
    groupBy(
      [...this.codebase.files.values()].filter(
        (file) => file.kind === 'source' && this.#canStart(file),
      ),
      ({ path }) => stemOf(path),
    ),
  );

  constructor(
    private readonly codebase: Codebase,
    private readonly named: NamedFiles,
  ) {}

  /** @param folders those in which the test may run a command. */
  by({ test, starters }: Driver, folders: string[]): Started {
    const readings = [...new Set([test, ...starters])].map((file) => ({
      file,
      ...memo(this.#read, [file.path, ...folders].join('\0'), () => this.#in(file, folders)),
    }));
    const programs = readings.flatMap((reading) => reading.programs);
    // A helper's script may only be the input of the program that another helper starts.
    const namesProgram = readings.some(
      ({ file, files, scripts }) =>
        scripts.length > 0 ||
        files.some((each) => each.kind !== 'support' || starters.includes(file)),
    );
    return {
      files: readings.flatMap(({ files }) => files),
      scripts: readings.flatMap(({ scripts }) => scripts),
      texts: readings.flatMap(({ texts }) => texts),
      isKnown:
        namesProgram ||
        (programs.length > 0 && programs.every((name) => name !== '' && !RUNS_ANYTHING.test(name))),
    };
  }

  #in(file: File, folders: string[]): Omit<Started, 'isKnown'> & { programs: string[] } {
    const { files, textOf } = this.codebase;
    const text = textOf(file.path)
      .replace(IMPORT_OR_COMMENT, '')
      .replace(/(?<=[,([])\s*\n\s*/g, ' ');
    const programs = [...text.matchAll(START)].map(([, program = '']) => program);
    const named = this.named.inText(text, [folderOf(file.path), ...folders]);
    const paths = [
      ...file.imports.filter(({ specifiers }) => specifiers.length === 0).map((edge) => edge.file),
      ...programs.flatMap((name) => this.#commands().get(name) ?? []).map((each) => each.file),
    ];
    const exact = [...named.files, ...paths.flatMap((path) => files.get(path) ?? [])].filter(
      (each) => each !== file && this.#canStart(each),
    );
    // In `join(root, 'scripts', 'sync.js')`, only the last part is seen.
    const alike = [...text.matchAll(FILE_NAME)]
      .map(([, name = '']) => stemOf(name))
      .filter((stem) => stem !== 'index' && !exact.some(({ path }) => stemOf(path) === stem))
      .flatMap((stem) => this.#byStem().get(stem) ?? [])
      .filter(({ project }) => project === file.project || project === null);
    return { ...named, files: [...exact, ...alike], programs };
  }

  #canStart({ path, kind, inert, entry }: File): boolean {
    if (inert || kind === 'test' || kind === 'config') return false;
    if (!isCode(path)) return nameOf(path).endsWith('.sh');
    return entry !== undefined || this.codebase.modules.get(path)?.hasEffects === true;
  }
}
