/** The lines of a file's front matter, with the dashes; none if it has none. */
export function matterOf(text: string): string[] {
  return /^---\n(?:[^]*?\n)??---(?=\n|$)/.exec(text)?.[0].split('\n') ?? [];
}
