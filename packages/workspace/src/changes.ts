/** What this process has changed of the user's. Exit code 2 promises that there is nothing. */

const changes = new Set<string>();

/** @param what an absolute path, or a phrase such as `the branch lane/api`. */
export function noteChange(what: string): void {
  changes.add(what);
}

export function changesMade(): string[] {
  return [...changes];
}

/** For a command that has undone all that it did. */
export function forgetChanges(): void {
  changes.clear();
}
