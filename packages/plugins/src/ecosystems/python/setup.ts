/** The arguments of `setup()`, where `setup.py` or `setup.cfg` spells them out. */

import type { JsonObject } from '@ctxgraph/workspace';

export interface PythonSetup {
  isCalled: boolean;
  has: (key: string) => boolean;
  /** `undefined` if it is absent, or only running the script would give it. */
  value: (key: string) => string | string[] | undefined;
  extras: JsonObject;
}

const STRING = /#.*|"([^"\n]*)"|'([^'\n]*)'/g;

export function readSetup(source: string, config: string): PythonSetup {
  const script = source.replace(/^\s*#.*/gm, '');
  const start = script.search(/\bsetup\(/);
  // The text of a keyword argument, or of the variable that it names.
  const argument = (key: string): string | undefined => {
    const given =
      start < 0 ? undefined : valueAfter(new RegExp(`[(,\\s]${key} *= *`), script.slice(start));
    return given !== undefined && /^\w+$/.test(given)
      ? (valueAfter(new RegExp(`^${given} *= *`, 'm'), script) ?? given)
      : given;
  };
  const sections = config
    .split(/^(?=\[)/m)
    .filter((section) => /^\[(metadata|options)\]/.test(section))
    .join('');
  const extras = (argument('extras_require') ?? '').matchAll(
    /["']([\w.-]+)["'] *: *\[((?:"[^"]*"|'[^']*'|[^\]"'])*)\]/g,
  );
  return {
    isCalled: start >= 0,
    has: (key) => argument(key) !== undefined,
    value(key) {
      const given = argument(key);
      if (given === undefined) {
        const text = new RegExp(`^${key} *=(.*(?:\\n[ \\t].*)*)`, 'm').exec(sections)?.[1];
        return text?.includes('\n') ? text.trim().split(/\s*\n\s*/) : text?.trim();
      }
      if (!/^[\s[\](),f+]*$/.test(given.replace(STRING, ''))) return undefined;
      return /^\[|["'],/.test(given) ? stringsIn(given) : stringsIn(given).join('');
    },
    extras: Object.fromEntries(
      [...extras].map(([, name = '', list = '']) => [name, stringsIn(list)]),
    ),
  };
}

/** Up to the end of the expression that follows a pattern. */
function valueAfter(pattern: RegExp, text: string): string | undefined {
  const match = pattern.exec(text);
  if (!match) return undefined;
  const rest = text.slice(match.index + match[0].length);
  let depth = 0;
  for (const { 0: token, index } of rest.matchAll(/"[^"\n]*"|'[^'\n]*'|#.*|[()[\]{},\n]/g)) {
    if (depth === 0 && /^[),\n#]/.test(token)) return rest.slice(0, index).trim();
    if (/^[([{]/.test(token)) depth++;
    else if (/^[)\]}]/.test(token)) depth--;
  }
  return rest.trim();
}

function stringsIn(text: string): string[] {
  return [...text.matchAll(STRING)].flatMap(([, double, single]) => double ?? single ?? []);
}
