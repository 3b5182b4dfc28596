export const EXIT = {
  fine: 0,
  /** Stale documents, findings, or a file that was left alone. */
  attention: 1,
  /** Bad usage or config. */
  usage: 2,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];
