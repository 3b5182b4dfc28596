/** A problem with what the user gave us. Its message is shown as it is, without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Whether a system call failed with one of the given codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The one-based line of an offset. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** The line and the cause of an error that starts with `path:line:`. */
export function placeOfError(path: string, error: InputError): { line: number; message: string } {
  const [, line = '1', message = error.message] =
    /^:(\d+): (.*)/s.exec(error.message.slice(path.length)) ?? [];
  return { line: Number(line), message };
}
