/** Keeps what each import means across edits, which cannot change it. */

import type { Import, Module } from '@ctxgraph/model';
import { isWorthRewriting, readDerived, writeDerived } from '@ctxgraph/workspace';
import type { Resolution } from '../resolve/resolution';
import {
  isAsked,
  resolveAll,
  type Resolved,
  type Resolving,
  type Stated,
} from '../resolve/resolve-all';
import { decoded } from './memory';
import type { Survey } from './survey-types';
import { reviveTable, ValueTable, type Place } from './value-table';

interface Stored {
  table: unknown[];
  /** For each module, in order: the question for each import, and its answer. */
  questions: Place[];
  answers: Place[];
  stated: Stated[];
}

export function cachedResolutions(
  { workspace: { files }, keys, memory }: Survey,
  resolving: Resolving,
  parsed: Map<string, Module>,
  mayWrite: boolean,
): Resolved {
  const key = keys.resolved(resolving.projects);
  const json = key && readDerived(files, 'resolved', key);
  const stored = json ? decoded(memory, 'resolved', json, revived) : undefined;

  let unstored = 0;
  const resolved = resolveAll(resolving, parsed, {
    stated: stored?.stated,
    targetsOf({ imports }, id) {
      const asked = stored?.valueAt(stored.questions[id]) as string[] | undefined;
      if (
        asked?.length === imports.length &&
        imports.every((each, index) => questionOf(each) === asked[index])
      )
        return stored?.valueAt(stored.answers[id]) as Resolution[];
      unstored++;
      return undefined;
    },
  });

  // With the cache, the files that gave a warning would not be read, and it would be lost.
  const mayStore = mayWrite && resolving.warnings.length === 0;
  if (key && mayStore && (!stored || isWorthRewriting(unstored, parsed.size))) {
    const table = new ValueTable();
    const all = [...resolved.modules.values()];
    const entry: Omit<Stored, 'table'> = {
      questions: all.map(({ imports }) => table.place(imports.map(questionOf))),
      answers: all.map(({ targets }) => table.place(targets)),
      stated: [...resolved.stated.values()],
    };
    writeDerived(files, 'resolved', table.jsonWith(entry), [], key);
  }
  return resolved;
}

function revived(json: string): Stored & { valueAt: (place?: Place) => unknown } {
  const stored = JSON.parse(json) as Stored;
  return { ...stored, valueAt: reviveTable(stored.table) };
}

/** All that the answer depends on, beside the importer. */
function questionOf(statement: Import): string {
  if (!isAsked(statement)) return '';
  return statement.typeOnly ? `\0${statement.specifier}` : statement.specifier;
}
