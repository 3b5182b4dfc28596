/** Whether code of the workspace may run. It is one switch for the whole process, so that no path can miss it. */

let trusted = true;

export function distrust(): void {
  trusted = false;
}

export function isTrusted(): boolean {
  return trusted;
}
