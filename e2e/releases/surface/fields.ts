/** Flattens JSON and JSON schemas into lines, so that "nothing went" is a comparison of lists. */

export interface Schema {
  type?: string | string[];
  enum?: unknown[];
  required?: string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
}

/** Lines such as `.files[].path: string`. Of the values, only a format's version is kept. */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (value === null) return [`${path}: null`];
  if (typeof value !== 'object') {
    return [
      path.endsWith('.version') ? `${path} = ${JSON.stringify(value)}` : `${path}: ${typeof value}`,
    ];
  }
  const lines = Array.isArray(value)
    ? [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))]
    : Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
  return [...new Set(lines)].sort();
}

/** What a schema accepts, so that a looser one has every line of a stricter one. */
export function inputsOf(schema: Schema, path: string): string[] {
  const { type = [], properties = {}, additionalProperties, required, items, anyOf = [] } = schema;
  return [
    ...[type].flat().map((name) => `${path}: ${name}`),
    ...(schema.enum ?? []).map((value) => `${path} = ${JSON.stringify(value)}`),
    ...anyOf.flatMap((choice) => inputsOf(choice, path)),
    ...(items ? inputsOf(items, `${path}[]`) : []),
    ...(typeof additionalProperties === 'object'
      ? inputsOf(additionalProperties, `${path}.*`)
      : []),
    ...Object.entries(properties).flatMap(([key, property]) =>
      inputsOf(property, `${path}.${key}`).concat(
        required?.includes(key) ? [] : `${path}.${key} is optional`,
      ),
    ),
  ];
}

/** The recorded lines that no longer hold. */
export function missing(recorded: string[], current: string[]): string[] {
  // Lists of remarks follow the risk rules and the wording, and may fairly come out empty.
  const isEmptyRemarks = (line: string): boolean => {
    const list = /^.*\.(reasons|notes)\[\]/.exec(line)?.[0];
    return list !== undefined && !current.some((other) => other.startsWith(list));
  };
  return recorded.filter((line) => !current.includes(line) && !isEmptyRemarks(line));
}
