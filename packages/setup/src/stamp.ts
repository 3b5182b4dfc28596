import { hash } from 'node:crypto';

/** Shows later whether a text of ours was edited. A formatter or an editor may change the white space. */
export function stampOf(text: string): string {
  return hash('sha1', text.replace(/\s/g, '')).slice(0, 8);
}

/** The same for a script, whose quotes, semicolons, commas and brackets a formatter may change too. */
export function stampOfScript(text: string): string {
  return stampOf(text.replace(/['";,(){}]/g, ''));
}
