import { KIND_NAMES, type KeptRecord, type RecordKind, type Scopes } from '@ctxgraph/knowledge';
import type { Target } from './targets';

/** A record that applies, as answers give it. */
export interface RecordJson {
  path: string;
  kind: RecordKind;
  title: string;
  status: string | null;
}

export function recordsOf(
  scopes: Scopes,
  { project, paths }: Pick<Target, 'project' | 'paths'>,
): KeptRecord[] {
  return project
    ? scopes.ofProject(project)
    : [...new Set(paths.flatMap((path) => scopes.ofFile(path)))];
}

export function recordJson({ path, kind, title, status }: KeptRecord): RecordJson {
  return { path, kind, title, status: status ?? null };
}

export function recordLine(
  { path, kind, title, status }: RecordJson,
  quote = (name: string): string => name,
): string {
  return `${quote(path)} (${[KIND_NAMES[kind].one, status].filter(Boolean).join(', ')}): ${title}`;
}
