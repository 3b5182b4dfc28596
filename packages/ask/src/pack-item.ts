/** One piece of a pack, which is kept or left out whole. */

export type ItemKind =
  | 'change'
  | 'rules'
  | 'record'
  | 'related'
  | 'target'
  | 'outline'
  | 'signatures'
  | 'caller'
  | 'test'
  | 'command';

export interface Item {
  kind: ItemKind;
  path: string;
  /** Markdown. */
  text: string;
}

export function fenced(text: string, path: string): string {
  const fence = '`'.repeat(
    Math.max(2, ...(text.match(/`{3,}/g) ?? []).map((run) => run.length)) + 1,
  );
  return `${fence}${/\.(\w+)$/.exec(path)?.[1] ?? ''}\n${text.trimEnd()}\n${fence}`;
}
