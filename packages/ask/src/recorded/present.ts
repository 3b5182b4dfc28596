/** The workspace's files as they are now, in the terms of a record. */

import { join } from 'node:path';
import type { Body, Graph } from '@ctxgraph/graph';
import { contentAt, decodeText, isDocument, memo, nameOf, shortDigest } from '@ctxgraph/workspace';
import type { Input, Trace } from './test-record';

/** A release changes this field of every manifest, and nothing that a test runs. */
const VERSION_FIELD = /^\s*"version":.*$/m;

/** A checkout on Windows has other line ends, and the same record. */
export function normalised(text: string): string {
  return text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
}

export function digestOfInput(path: string, text: string): string {
  return shortDigest(nameOf(path) === 'package.json' ? text.replace(VERSION_FIELD, '') : text);
}

export class Present {
  readonly #texts = new Map<string, string | undefined>();
  readonly #digests = new Map<string, string>();
  readonly #ofTexts = new Map<string, string>();
  readonly #held = new Map<Trace, boolean>();
  readonly #bodies = new Map<string, Map<string, Body[] | undefined>>();

  constructor(
    private readonly graph: Graph,
    private readonly parse: (path: string, text: string) => Body[] | undefined,
  ) {}

  /** `undefined` if the workspace has no such file. */
  textOf(path: string): string | undefined {
    const { root, files } = this.graph.workspace;
    return memo(this.#texts, path, () => {
      const bytes = files.has(path) ? contentAt(join(root, path)) : undefined;
      // Binary files would lose their differences as UTF-8.
      return (
        bytes && (bytes.includes(0) ? bytes.toString('latin1') : normalised(decodeText(bytes)))
      );
    });
  }

  bodiesOf(path: string, text: string): Body[] | undefined {
    const versions = memo(this.#bodies, path, () => new Map<string, Body[] | undefined>());
    return memo(versions, text, () => this.parse(path, text));
  }

  /** A digest of a file's text, or for a path that ends in a slash, of the names below that folder. */
  digestOf(path: string): string {
    return memo(this.#digests, path, () => {
      if (!path.endsWith('/')) return digestOfInput(path, this.textOf(path) ?? '\0');
      const names = this.graph.workspace.files.below(path.slice(0, -1));
      // Runners list folders to find their tests, and a new test is none of the others' business.
      const counts = (name: string): boolean =>
        !isDocument(name) && this.graph.files.get(name)?.suite === undefined;
      return shortDigest(names.filter(counts).join('\0'));
    });
  }

  /** A digest of the files that a script imports. A new file can change what an import means, or what a glob finds. */
  importsOf(path: string): string {
    const imports = this.graph.files.get(path)?.imports ?? [];
    return shortDigest(
      imports.flatMap(({ file, timing }) => (timing === 'types' ? [] : file)).join('\0'),
    );
  }

  holdsInput({ path, digest }: Input): boolean {
    return this.digestOf(path) === digest;
  }

  holdsTrace(trace: Trace): boolean {
    const { path, imports } = trace.version;
    return memo(
      this.#held,
      trace,
      () => imports === this.importsOf(path) && this.isIn(trace, this.textOf(path)),
    );
  }

  /** Whether a text has all that a trace ran, as it was then. */
  isIn({ version, ran }: Trace, text: string | undefined): boolean {
    if (text === undefined) return false;
    if (memo(this.#ofTexts, text, () => shortDigest(text)) === version.text) return true;
    const digests = new Map(
      this.bodiesOf(version.path, text)?.map(({ id, digest }) => [id, digest]),
    );
    return ran.every((place) => {
      const [id = '', digest] = version.bodies[place] ?? [];
      return digests.get(id) === digest;
    });
  }
}
