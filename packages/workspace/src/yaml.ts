import { isMap, isNode, isScalar, parseDocument, type Document } from 'yaml';
import { InputError, lineAt, messageOf } from './errors';

export interface Yaml {
  value: unknown;
  /** The line of a key path, or of the closest part of it that exists. */
  lineOf: (keys: readonly PropertyKey[]) => number;
}

/** @throws {InputError} with the file and line. */
export function parseYaml(path: string, text: string): Yaml {
  text = text.replace(/\r(?!\n)/g, '\n');
  const document = parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    throw new InputError(
      `${path}:${lineAt(text, error.pos[0])}: not valid YAML (${error.message}).`,
    );
  }
  try {
    return { value: document.toJS(), lineOf: (keys) => lineAt(text, offsetOf(document, keys)) };
  } catch (cause) {
    // An unquoted glob such as `*.ts` is an alias to YAML, and only fails here.
    const line = lineAt(text, Math.max(0, text.search(/(?<=[\s[,])\*/)));
    throw new InputError(
      `${path}:${line}: not valid YAML (${messageOf(cause)}). Quote values that start with *.`,
    );
  }
}

/** Sets a value, and keeps the comments. */
export function withValue(text: string, keys: (string | number)[], value: unknown): string {
  const document = parseDocument(text);
  for (let length = 1; length < keys.length; length++) {
    if (document.getIn(keys.slice(0, length)) === null) document.deleteIn(keys.slice(0, length));
  }
  document.setIn(keys, value);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** Removes a value, and the mappings that it leaves empty. */
export function withoutValue(text: string, keys: (string | number)[]): string {
  const document = parseDocument(text);
  document.deleteIn(keys);
  for (let length = keys.length - 1; length > 0; length--) {
    const holder = document.getIn(keys.slice(0, length));
    if (isMap(holder) && holder.items.length === 0) document.deleteIn(keys.slice(0, length));
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function offsetOf(document: Document, keys: readonly PropertyKey[]): number {
  if (keys.length === 0) return 0;
  const parentKeys = keys.slice(0, -1);
  const parent = document.getIn(parentKeys, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && key.value === keys.at(-1))?.key
    : document.getIn(keys, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, parentKeys);
}
