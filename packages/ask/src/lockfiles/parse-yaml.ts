/** YAML as pnpm and Yarn read it. The `yaml` package, which keeps comments and places, takes seconds for a lockfile. */

import { asObject, InputError, type JsonObject } from '@ctxgraph/workspace';
import { FAILSAFE_SCHEMA, loadAll, YAMLException } from 'js-yaml';

/**
 * Every scalar stays text, so that version 1.10 is not 1.1.
 * @throws {InputError} with the file and line.
 */
export function parseDocuments(path: string, text: string): JsonObject[] {
  try {
    return loadAll(text, { schema: FAILSAFE_SCHEMA })
      .map(asObject)
      .filter((document) => Object.keys(document).length > 0);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = (error.mark?.line ?? 0) + 1;
    throw new InputError(`${path}:${line}: not valid YAML (${error.reason}).`);
  }
}
