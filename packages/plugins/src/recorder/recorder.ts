/** Cuts the life of one thread into spans, and logs what ran in each. */

import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  LOG_EXTENSION,
  SCRIPT_EXTENSION,
  type LogLine,
  type RecorderPlan,
  type SpanOwner,
} from '@ctxgraph/model';
import { Children } from './children';
import { Coverage, type Modules } from './coverage';
import { Reads } from './reads';

/** Taken before any test can spy on them. */
const disk = { appendFileSync, existsSync, renameSync, writeFileSync };

export class Recorder {
  readonly coverage: Coverage;
  readonly children: Children;
  readonly #id = randomUUID();
  readonly #reads: Reads;
  #spans = 0;
  #realm: string = this.#id;
  #span: string | undefined;

  constructor(
    readonly plan: RecorderPlan,
    private readonly folder: string,
  ) {
    this.#reads = new Reads(plan.root);
    this.children = new Children(folder);
    this.coverage = new Coverage(plan, folder, {
      onScript: (digest, text) => {
        this.#saveScript(digest, text);
      },
      onRival: () => {
        this.#fault("another tool collects V8's coverage in the same process");
      },
    });
  }

  /** Closes the span before it. */
  open(owner: SpanOwner, modules: Modules): void {
    this.close();
    this.watch(owner, modules);
    this.announce(owner, modules);
  }

  /** Starts a span without logging it. Unless it is announced, nobody waits for its end. */
  watch(owner: SpanOwner, modules: Modules): void {
    this.#span = `${this.#id}-${this.#spans++}`;
    this.children.adoptFor(
      typeof owner === 'object' && 'parent' in owner ? owner.parent : this.#span,
    );
    this.#reads.start();
    this.#attempt(() => {
      this.coverage.start(modules);
    });
  }

  announce(owner: SpanOwner, modules: Modules): void {
    const span = this.#span;
    if (span === undefined) return;
    if (modules === 'fresh') this.#realm = span;
    this.log({ kind: 'open', span, owner, realm: this.#realm });
  }

  /** Logs what has run so far in the open span. */
  slice(): void {
    const span = this.#span;
    if (span === undefined) return;
    this.#attempt(() => {
      this.log({ kind: 'slice', span, ...this.coverage.take(), reads: this.#reads.take() });
    });
  }

  close(): void {
    if (this.#span === undefined) return;
    this.slice();
    this.log({ kind: 'close', span: this.#span, hasSurvivors: this.children.release() });
    this.#span = undefined;
    this.#reads.stop();
  }

  /** For a span that ends with its thread. */
  closeAtExit(last: () => void = () => undefined): void {
    // Listeners of the event may run code of the workspace, so ours must come after them all.
    const emit = process.emit.bind(process) as (event: string, ...args: unknown[]) => boolean;
    const emitAndClose = (event: string, ...args: unknown[]): boolean => {
      try {
        return emit(event, ...args);
      } finally {
        if (event === 'exit') {
          last();
          this.close();
        }
      }
    };
    Object.assign(process, { emit: emitAndClose });
  }

  log(line: LogLine): void {
    // A process that a test left behind may outlive the folder.
    if (disk.existsSync(this.folder))
      disk.appendFileSync(join(this.folder, this.#id + LOG_EXTENSION), `${JSON.stringify(line)}\n`);
  }

  /** A fault of ours must not fail the user's test. The test then counts as not recorded. */
  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fault(`the recorder failed (${String(error)})`);
    }
  }

  #fault(message: string): void {
    if (this.#span !== undefined) this.log({ kind: 'fault', span: this.#span, message });
  }

  #saveScript(digest: string, text: string): void {
    const path = join(this.folder, digest + SCRIPT_EXTENSION);
    if (disk.existsSync(path)) return;
    // Several workers may save the same script, and one may be killed halfway.
    disk.writeFileSync(`${path}.${this.#id}`, text);
    disk.renameSync(`${path}.${this.#id}`, path);
  }
}
