/** A decision, plan, spec, known issue or skill that people keep in the repository. */

export type RecordKind = 'decision' | 'plan' | 'spec' | 'issue' | 'skill';

export interface Reference {
  relation: 'supersedes' | 'superseded-by' | 'outranks' | 'link';
  /** A number, a name or a path, as written. */
  given: string;
  line: number;
}

/** What a record's text says. */
export interface RecordText {
  title: string | undefined;
  /** In lower case, without what follows its first words. */
  status: string | undefined;
  date: string | undefined;
  /** `undefined` if it has no such list. */
  appliesTo: { given: string; line: number }[] | undefined;
  references: Reference[];
  /** Its title and its `description`, which say what it is about. */
  headline: string;
  /** What may name a project or a file, once for each mention, and twice in a heading or a step. */
  names: string[];
  /** Of its checklist: the first open step, and whether there is any step. */
  nextStep: string | undefined;
  hasSteps: boolean;
  /** Why its front matter could not be read, with the line. */
  problem: { line: number; message: string } | undefined;
}

export interface KeptRecord extends RecordText {
  kind: RecordKind;
  path: string;
  /** The folder of records that holds it, perhaps in a subfolder. */
  folder: string;
  title: string;
  number: number | undefined;
  /** False once it is superseded, rejected or finished. */
  isLive: boolean;
}

export const KIND_NAMES: Record<RecordKind, { one: string; many: string }> = {
  decision: { one: 'decision', many: 'Decisions' },
  plan: { one: 'plan', many: 'Plans' },
  spec: { one: 'spec', many: 'Specs' },
  issue: { one: 'known issue', many: 'Known issues' },
  skill: { one: 'skill', many: 'Skills' },
};

/** Being worked on. A plan without a status counts if it has an open step. */
export function isActivePlan({ kind, isLive, status, nextStep }: KeptRecord): boolean {
  if (kind !== 'plan' || !isLive) return false;
  return status === undefined
    ? nextStep !== undefined
    : !/^(draft|proposed|idea|backlog|paused|on hold|deferred|blocked)/.test(status);
}

/** As in `decision, accepted`. */
export function standingOf({ kind, status }: KeptRecord): string {
  return [KIND_NAMES[kind].one, status].filter(Boolean).join(', ');
}
