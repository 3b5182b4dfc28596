/** V8's precise coverage, by function, of the scripts that are no library's. */

import { hash } from 'node:crypto';
import { Session, type Debugger, type Profiler } from 'node:inspector';
import type { FunctionRange, RecorderPlan, ScriptRun, Slice } from '@ctxgraph/model';
import { fileOf, ownFileOf, packageOf } from './own-code';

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
  #isStarted = false;
  #isDebugging = false;
  /** By V8's id of the script. */
  readonly #digests = new Map<string, string>();
  /** By path, the texts that a runner has compiled since the last take. */
  readonly #compiled = new Map<string, Set<string>>();

  constructor(
    private readonly plan: RecorderPlan,
    private readonly folder: string,
    private readonly listeners: Listeners,
  ) {}

  /** Forgets what has run so far. */
  start(): void {
    // While coverage is on, V8 keeps every function alive, and with it the modules of past tests.
    this.#post(this.#isStarted ? 'Profiler.stopPreciseCoverage' : 'Profiler.enable');
    // Without counts V8 is fastest, but may never again report a function that it has reported once.
    // With counts, it optimises only if it counts blocks too.
    const counts = this.#isStarted;
    this.#isStarted = true;
    this.#post('Profiler.startPreciseCoverage', { callCount: counts, detailed: counts });
  }

  /** Spares asking the debugger for a script's text, which makes it hash every script that is loaded. */
  noteCompiled(name: string | undefined, text: string): void {
    const path = name === undefined ? undefined : ownFileOf(this.plan.root, name);
    if (path !== undefined)
      this.#compiled.set(path, (this.#compiled.get(path) ?? new Set<string>()).add(text));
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
    const copies = new Set<string>();
    for (const { scriptId, url, functions: reported } of result) {
      const functions = reported
        .flatMap(({ ranges }) => ranges.slice(0, 1))
        .map(({ startOffset, endOffset, count }): FunctionRange => [
          startOffset,
          endOffset,
          count > 0,
        ]);
      if (!functions.some(([, , hasRun]) => hasRun)) continue;
      const name = packageOf(this.plan.root, fileOf(url) ?? '');
      if (name !== undefined && this.plan.packages.includes(name)) copies.add(name);
      const path = this.#ownFile(url);
      if (path === undefined) continue;
      // V8 reports outer functions first.
      const [start, end, hasRun] = functions[0] ?? [];
      const isLoaded = start === 0 && hasRun === true && reported[0]?.functionName === '';
      scripts.push({ path, digest: this.#digestOf(scriptId, path, end), isLoaded, functions });
    }
    this.#debug(false);
    this.#compiled.clear();
    return { scripts, copies: [...copies] };
  }

  #ownFile(url: string): string | undefined {
    const path = ownFileOf(this.plan.root, url);
    return path?.startsWith(this.folder) ? undefined : path;
  }

  #digestOf(scriptId: string, path: string, length: number | undefined): string {
    const known = this.#digests.get(scriptId);
    if (known !== undefined) return known;
    const [only, other] = [...(this.#compiled.get(path) ?? [])].filter(
      (text) => text.length === length,
    );
    const text = only !== undefined && other === undefined ? only : this.#textOf(scriptId);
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
