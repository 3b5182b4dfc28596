import { asObject, didYouMean, InputError, isObject, loadYaml } from '@ctxgraph/workspace';

const CONDITIONS = ['dependencies', 'files', 'tags'] as const;
export type When = Partial<Record<(typeof CONDITIONS)[number], string[]>>;

export interface FrontMatter {
  id: string | undefined;
  when: When | undefined;
  /** The text with blank lines in its place, so that lines keep their numbers. */
  rest: string;
}

/** @throws {InputError} for anything that might be a condition and cannot be read as one. */
export async function readFrontMatter(
  path: string,
  text: string,
  warnings: string[] = [],
): Promise<FrontMatter> {
  if (!/^\s*---[ \t]*\n/.test(text)) return { id: undefined, when: undefined, rest: text };
  const [whole] = /^\s*---[ \t]*\n(?:[^]*?\n)??---[ \t]*(?=\n|$)/.exec(text) ?? [];
  if (whole === undefined)
    throw new InputError(`${path}:1: the front matter is never closed with "---".`);

  const { parseYaml } = await loadYaml();
  const { value, lineOf } = parseYaml(path, whole.replace(/^[ \t]*---[ \t]*$/gm, ''));
  const fail = (keys: string[], cause: string): never => {
    throw new InputError(`${path}:${lineOf(keys)}: ${cause}`);
  };
  if (value !== null && !isObject(value))
    fail([], 'the front matter must be a mapping, such as "id: testing".');
  const { id, when, ...others } = asObject(value);

  // Other tools' keys may stand here, but a misspelled or misplaced condition must not pass.
  for (const key of Object.keys(others)) {
    if (CONDITIONS.some((name) => name === key)) fail([key], `"${key}" belongs under "when".`);
    if (/^(target|priority|import)$/.test(key))
      warnings.push(
        `${path}:${lineOf([key])}: "${key}" has no effect in front matter. Write <!-- agents-md: ${key}=… --> below it.`,
      );
    if (key.length > 2 && didYouMean(key, ['when']) && /^w/i.test(key))
      fail([key], `unknown key "${key}". Did you mean "when"?`);
  }
  if (id !== undefined && typeof id !== 'string') fail(['id'], '"id" must be a string.');
  if (when !== undefined && Object.keys(asObject(when)).length === 0) {
    fail(['when'], `"when" needs at least one of ${CONDITIONS.join(', ')}.`);
  }
  const conditions = Object.entries(asObject(when)).map(([key, given]) => {
    if (!CONDITIONS.some((name) => name === key))
      fail(['when', key], `unknown condition "${key}".${didYouMean(key, CONDITIONS)}`);
    const values = [given].flat();
    if (values.some((item) => typeof item !== 'string' || item === ''))
      fail(['when', key], `"${key}" must be a list of strings.`);
    return [key, values];
  });
  return {
    id: id as string | undefined,
    when: when === undefined ? undefined : (Object.fromEntries(conditions) as When),
    rest: whole.replace(/[^\n]/g, '') + text.slice(whole.length),
  };
}
