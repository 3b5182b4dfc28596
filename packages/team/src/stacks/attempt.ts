import { changesMade, InputError, messageOf, withoutCredentials } from '@ctxgraph/workspace';

/**
 * Does the work for one stack or repository, whose failure must not stop the others.
 * @returns whether it succeeded. If not, the cause is added to the failures.
 */
export function attempt(subject: string, failures: string[], work: () => void): boolean {
  const changesBefore = changesMade().length;
  try {
    work();
    return true;
  } catch (error) {
    if (!(error instanceof InputError || (error instanceof Error && 'syscall' in error)))
      throw error;
    const state = changesMade().length > changesBefore ? 'is not finished' : 'was left as it is';
    failures.push(`${subject} ${state}: ${withoutCredentials(messageOf(error))}`);
    return false;
  }
}
