/** V8's precise coverage, by function, of the scripts that are no library's. */

import { hash } from 'node:crypto';
import { Session, type Debugger, type Profiler } from 'node:inspector';
import { getHeapStatistics } from 'node:v8';
import type { FunctionRange, RecorderPlan, ScriptRun, Slice } from '@ctxgraph/model';
import { fileOf, ownFileOf, packageOf } from './own-code';

/** Whether a span loads all modules anew, shares them with later spans, or is likely its thread's only one. */
export type Modules = 'fresh' | 'shared' | 'own';

/** The fastest: each function is reported once, and never again. */
const BINARY = { callCount: false, detailed: false };
/** Counts stay true in optimised code, if this was on when the function was compiled. */
const BLOCKS = { callCount: true, detailed: true };
/** Counts are true of any function, since nothing is optimised. */
const CALLS = { callCount: true, detailed: false };

interface Listeners {
  /** Is told of each script once. */
  onScript: (digest: string, text: string) => void;
  /** V8 has one set of counters, and whoever takes them clears them for all. */
  onRival: () => void;
}

type Post = (
  this: Session,
  method: string,
  params?: object,
  callback?: (error: Error | null, result: unknown) => void,
) => void;

export class Coverage {
  #session: Session | undefined;
  #mode: Profiler.StartPreciseCoverageParameterType | undefined;
  #compilations = 0;
  #isDebugging = false;
  /** By V8's id of the script. */
  readonly #digests = new Map<string, string>();
  /** By length and path, the texts that a runner has compiled since the last take. */
  readonly #compiled = new Map<string, string | undefined>();
  readonly #copies = new Set<string>();

  constructor(
    private readonly plan: RecorderPlan,
    private readonly folder: string,
    private readonly listeners: Listeners,
  ) {}

  /** Starting anew walks the whole heap, so that is done only where it must be. */
  start(modules: Modules): void {
    const wasBinary = this.#mode === BINARY;
    // V8 keeps each function alive that it covers, and with it the modules of past tests.
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    const isCrowded = modules === 'fresh' && used > limit / 3;
    if (this.#mode && !isCrowded && (modules === 'fresh' || !wasBinary)) return;
    this.#post(this.#mode ? 'Profiler.stopPreciseCoverage' : 'Profiler.enable');
    this.#mode =
      modules === 'fresh' ? BINARY : wasBinary ? CALLS : modules === 'shared' ? BLOCKS : BINARY;
    this.#post('Profiler.startPreciseCoverage', this.#mode);
  }

  /**
   * Spares asking the debugger for a script's text, which makes it hash every script that is loaded.
   * @returns the text to compile in its place.
   */
  noteCompiled(name: string | undefined, text: string): string {
    const path = name === undefined ? undefined : fileOf(name);
    if (path === undefined || !this.#mode) return text;
    if (ownFileOf(this.plan.root, path) === undefined) return text;
    // V8 would reuse a script with the same text, whose functions it has reported already.
    const fresh = `${text}\n//${this.#compilations++}`;
    const key = `${fresh.length} ${path}`;
    // Two texts under one key cannot be told apart.
    const isAlone = !this.#compiled.has(key) || this.#compiled.get(key) === text;
    this.#compiled.set(key, isAlone ? text : undefined);
    return fresh;
  }

  /** Calls back before the first script that is no library's runs. */
  beforeOwnCode(callback: () => void): void {
    const listener = ({ params }: { params: Debugger.ScriptParsedEventDataType }): void => {
      if (this.#ownFile(params.url) === undefined) return;
      this.#connect().off('Debugger.scriptParsed', listener);
      callback();
    };
    this.#connect().on('Debugger.scriptParsed', listener);
    this.#debug(true);
  }

  take(): Pick<Slice, 'scripts' | 'copies'> {
    const { result } = this.#post(
      'Profiler.takePreciseCoverage',
    ) as Profiler.TakePreciseCoverageReturnType;
    const scripts: ScriptRun[] = [];
    for (const { scriptId, url, functions: reported } of result) {
      const functions = reported
        .flatMap(({ ranges }) => ranges.slice(0, 1))
        .map(({ startOffset, endOffset, count }): FunctionRange => [
          startOffset,
          endOffset,
          count > 0,
        ]);
      if (!functions.some(([, , hasRun]) => hasRun)) continue;
      this.#noteCopy(fileOf(url) ?? '');
      const path = this.#ownFile(url);
      if (path === undefined) continue;
      // V8 reports outer functions first.
      const [start, end, hasRun] = functions[0] ?? [];
      const isLoaded = start === 0 && hasRun === true && reported[0]?.functionName === '';
      scripts.push({ path, digest: this.#digestOf(scriptId, path, end), isLoaded, functions });
    }
    this.#debug(false);
    this.#compiled.clear();
    // A library's script is reported once, so a copy that has run counts for all later spans too.
    return { scripts, copies: [...this.#copies] };
  }

  #noteCopy(path: string): void {
    const name = packageOf(this.plan.root, path);
    if (name !== undefined && this.plan.packages.includes(name)) this.#copies.add(name);
  }

  #ownFile(url: string): string | undefined {
    const path = ownFileOf(this.plan.root, url);
    return path?.startsWith(this.folder) ? undefined : path;
  }

  #digestOf(scriptId: string, path: string, length: number | undefined): string {
    const known = this.#digests.get(scriptId);
    if (known !== undefined) return known;
    const text = this.#compiled.get(`${length} ${path}`) ?? this.#textOf(scriptId);
    const digest = hash('sha1', text);
    this.#digests.set(scriptId, digest);
    this.listeners.onScript(digest, text);
    return digest;
  }

  #textOf(scriptId: string): string {
    this.#debug(true);
    const answer = this.#post('Debugger.getScriptSource', { scriptId });
    return (answer as Debugger.GetScriptSourceReturnType).scriptSource;
  }

  #debug(isOn: boolean): void {
    if (isOn === this.#isDebugging) return;
    this.#isDebugging = isOn;
    this.#post(isOn ? 'Debugger.enable' : 'Debugger.disable');
    if (isOn) this.#post('Debugger.setSkipAllPauses', { skip: true });
  }

  /** A session with the own thread answers before `post` returns. */
  #post(method: string, params: object = {}): unknown {
    const answer: { error?: Error | null; result?: unknown } = {};
    (this.#connect().post as Post).call(this.#connect(), method, params, (error, result) =>
      Object.assign(answer, { error, result }),
    );
    if (answer.error) throw answer.error;
    return answer.result;
  }

  #connect(): Session {
    if (this.#session) return this.#session;
    const own = (this.#session = new Session());
    own.connect();
    const { onRival } = this.listeners;
    const { post } = Session.prototype as { post: Post };
    Object.assign(Session.prototype, {
      post(this: Session, ...args: Parameters<Post>) {
        if (this !== own && args[0].endsWith('PreciseCoverage')) onRival();
        post.apply(this, args);
      },
    });
    return own;
  }
}
