/** The outline of a file in a language that is not parsed: the lines that seem to declare something for others. */

/** At the top level or one below it. Go and Python show by the name what is private. */
const DECLARATION =
  /^(?: {0,4}|\t)(?:(?:pub|public|protected) |(?:(?:abstract|data|sealed|open|enum|suspend) )*(?:class|interface|struct|trait|object|fun) (?!_)|impl\b|(?:async )?def (?!_[a-z])|func (?:\([^)]*\) )?[A-Z]|type [A-Z]).*(?:(?<=[(,])\n.*){0,8}/gm;
const MAX_SIGNATURES = 200;

/** @param names stand in where no line looks like a declaration. */
export function signaturesIn(text: string, names: string[]): string {
  const found = (text.replace(/\r\n?/g, '\n').match(DECLARATION) ?? []).map((lines) =>
    lines
      .replace(/\n\s*/g, ' ')
      .replace(/\s*\{\s*$| \{ .*| =>? .*[;({]$/, '')
      .slice(0, 300),
  );
  const rest = found.length - MAX_SIGNATURES;
  return (found.length === 0 ? names : found.slice(0, MAX_SIGNATURES))
    .concat(rest > 0 ? `… and ${rest} more` : [])
    .join('\n');
}
