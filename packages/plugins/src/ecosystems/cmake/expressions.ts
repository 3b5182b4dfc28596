/** What CMake's generator expressions may give. Every condition counts as met, since any may be. */

/** Stands in for a value that only running CMake would give. */
export const UNKNOWN = '\0';
/** Stands in for a condition, and for any other result that is no name or path. */
const OPAQUE = '\u0002';
const INNERMOST = /\$<([^<>:]*)(?::([^<>]*))?>/g;

/** The names and paths in some arguments. One expression may span several of them. */
export function valuesIn(args: string[]): string[] {
  let text = args.join(';');
  for (let before = ''; before !== text;) {
    before = text;
    text = text.replace(INNERMOST, (_, head: string, body?: string) => resultOf(head, body ?? ''));
  }
  return text.split(';').filter((value) => value !== '' && !value.includes(OPAQUE));
}

function resultOf(head: string, body: string): string {
  if (/^(IF|LINK_LIBRARY|LINK_GROUP)$/.test(head)) return body.split(',').slice(1).join(';');
  const isCondition = [OPAQUE, UNKNOWN, '1'].includes(head);
  return isCondition || /^(BUILD_(LOCAL_)?INTERFACE|(LINK|COMPILE)_ONLY)$/.test(head)
    ? body
    : OPAQUE;
}

/** The targets whose files, objects or properties some arguments ask for. */
export function targetsIn(args: string[]): string[] {
  return [
    ...args
      .join(';')
      .matchAll(/\$<TARGET_(?:OBJECTS|\w*FILE\w*):([^<>$]+)>|\$<TARGET_PROPERTY:([^<>$,]+),/g),
  ].flatMap(([, file, property]) => file ?? property ?? []);
}
