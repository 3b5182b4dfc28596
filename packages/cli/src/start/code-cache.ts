/**
 * Keeps V8's bytecode for each chunk between runs, which spares a run the parsing and compiling.
 * Any trouble only means compiling as usual.
 */

import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Script } from 'node:vm';
import { BUILD, privateFolder, writeDisposable } from '@ctxgraph/workspace';
import { debug } from '../debug';

/** For each command whose functions an entry holds, the milliseconds of CPU time of its run. */
type Efforts = Record<string, number>;

interface Entry {
  efforts: Efforts;
  bytecode: Buffer;
}

interface Compiled {
  name: string;
  source: string;
  script: Script;
  /** The {@link engineTag} when it was compiled. */
  engine: number;
  efforts: Efforts;
}

const DIGEST_BYTES = 20;
/** V8 compiles a function at its first call, so a run that works this much longer has more to keep. */
const MORE_EFFORT = 3;
/** The bytecode is for one build and one Node. This many such pairs are kept. */
const KEPT_FOLDERS = 6;
const FOLDER = `code-${BUILD.slice(0, 12)}-${process.version}`;

export class CodeCache {
  readonly #folder = attempt(() => join(privateFolder(), FOLDER));
  readonly #compiled: Compiled[] = [];

  constructor(private readonly command: string) {}

  compile(filename: string, source: string): Script {
    const engine = engineTag();
    const name = `${basename(filename, '.js')}.${engine}`;
    const entry = attempt(() => this.#read(name, source));
    const script = new Script(source, { filename, cachedData: entry?.bytecode });
    const efforts = entry && !script.cachedDataRejected ? entry.efforts : {};
    this.#compiled.push({ name, source, script, engine, efforts });
    return script;
  }

  /** Stores the chunks that were compiled under V8's present flags, with which V8 stamps them. */
  save(): void {
    const [engine, effort] = [engineTag(), Math.ceil(process.cpuUsage().user / 1000)];
    const grown = this.#compiled.filter(
      (each) => each.engine === engine && effort > (each.efforts[this.command] ?? 0) * MORE_EFFORT,
    );
    if (this.#folder === undefined || grown.length === 0) return;
    attempt(() => {
      const folder = makeFolder();
      for (const { name, source, script, efforts } of grown) {
        efforts[this.command] = effort;
        const line = Buffer.from(`${JSON.stringify(efforts)}\n`);
        const body = Buffer.concat([line, script.createCachedData()]);
        writeDisposable(join(folder, name), Buffer.concat([digestOf(source, body), body]));
      }
    });
  }

  #read(name: string, source: string): Entry | undefined {
    const path = this.#folder && join(this.#folder, name);
    if (path === undefined || !existsSync(path)) return undefined;
    const bytes = readFileSync(path);
    const body = bytes.subarray(DIGEST_BYTES);
    if (!digestOf(source, body).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
    const newline = body.indexOf('\n');
    return {
      efforts: JSON.parse(body.toString('utf8', 0, newline)) as Efforts,
      bytecode: body.subarray(newline + 1),
    };
  }
}

/** Stands for V8's version, its flags and the processor's features. */
function engineTag(): number {
  return process.getBuiltinModule('node:v8').cachedDataVersionTag();
}

/** V8 checks only the length of the source, and would run damaged bytecode. */
function digestOf(source: string, body: Buffer): Buffer {
  // Not imported, since a hook that a server answers would then load it too.
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha1').update(source).update(body).digest();
}

/** Makes this build's folder, and then removes the oldest of the others. */
function makeFolder(): string {
  const home = privateFolder();
  const folder = join(home, FOLDER);
  if (mkdirSync(folder, { recursive: true }) === undefined) return folder;
  const newestFirst = readdirSync(home)
    .filter((name) => name.startsWith('code-'))
    .map((name) => join(home, name))
    .map((path) => ({ path, time: lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.time - a.time);
  for (const { path } of newestFirst.slice(KEPT_FOLDERS))
    rmSync(path, { recursive: true, force: true });
  return folder;
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    debug(`ctx: no code cache. ${String(error)}`);
    return undefined;
  }
}
