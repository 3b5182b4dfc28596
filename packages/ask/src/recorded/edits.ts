/** The functions that a change is in. */

import type { Body } from '@ctxgraph/graph';
import { at, lineAt, memo } from '@ctxgraph/workspace';
import type { Changes } from '../history/changes';
import type { Target } from '../targets/targets';
import { normalised, type Present } from './present';

export interface EditedFunction {
  id: string;
  /** The function's name; for a callback, a phrase that names the function around it. */
  label: string;
  line: number;
  /** The ids of the functions around it. */
  within: string[];
}

export interface EditedFunctions {
  functions: EditedFunction[];
  /** False if something outside the functions' bodies has changed too. */
  isAll: boolean;
}

export class Edits {
  readonly #known = new Map<Target, EditedFunctions | undefined>();
  readonly #before = new Map<string, string | undefined>();

  constructor(
    private readonly present: Present,
    private readonly changes: Changes | undefined,
  ) {}

  /** `undefined` where the change is not known by function: for a file that is only named, or is no script. */
  functionsOf(target: Target): EditedFunctions | undefined {
    return memo(this.#known, target, () => {
      const [path = ''] = target.paths;
      const text = target.paths.length === 1 ? this.present.textOf(path) : undefined;
      const now = text === undefined ? undefined : this.present.bodiesOf(path, text);
      if (!now || text === undefined) return undefined;
      const described = (bodies: Body[]): EditedFunction[] =>
        bodies.map((body) => describe(body, now, text));
      if (target.symbol) {
        const named = now.filter(
          ({ name, parent }) => parent === 0 && name === target.symbol?.name,
        );
        // A method of the same name is no export.
        const isExport = named.length === 1 && isDeclaredAt(text, at(named, 0));
        return isExport ? { functions: described(named), isAll: true } : undefined;
      }
      const former = target.isChanged ? this.textBefore(path) : undefined;
      const before = former === undefined ? undefined : this.present.bodiesOf(path, former);
      if (!before) return undefined;
      const texts = new Map(before.map((body) => [body.id, body.text]));
      const edited = now.filter((body) => texts.get(body.id) !== body.text);
      const functions = described(edited.filter(({ parent }) => parent >= 0));
      // With no edit to its text, the change is in the file's mode or its line ends.
      return { functions, isAll: edited.length > 0 && functions.length === edited.length };
    });
  }

  /** `undefined` unless the file was there at the base, and has changed since. */
  textBefore(path: string): string | undefined {
    return memo(this.#before, path, () =>
      this.changes?.files.some(({ before }) => before === path)
        ? normalised(this.changes.textBefore(path))
        : undefined,
    );
  }
}

function isDeclaredAt(text: string, { head, start }: Body): boolean {
  const statement = text.slice(text.lastIndexOf('\n', head) + 1, start);
  return /^(export\s+)?(async\s+)?(function|const|let)\b/.test(statement);
}

function describe(body: Body, all: Body[], text: string): EditedFunction {
  const around: Body[] = [];
  for (let { parent } = body; parent > 0; { parent } = at(all, parent))
    around.push(at(all, parent));
  const outer = around.find(({ name }) => name !== undefined)?.name;
  return {
    id: body.id,
    label: body.name ?? (outer === undefined ? 'a function' : `a function in ${outer}`),
    line: lineAt(text, body.head),
    within: around.map(({ id }) => id),
  };
}
