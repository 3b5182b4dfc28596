/** The front matter of a `SKILL.md`, held to the Agent Skills specification. */

import { folderOf, nameOf, type JsonObject } from '@ctxgraph/workspace';
import type { Severity } from '../reading/finding';

export interface SkillFault {
  /** The field at fault; `front matter` if there is none. */
  key: string;
  message: string;
  severity: Severity;
}

const MOST_CHARACTERS = { name: 64, description: 1024, compatibility: 500 };
const NAME = /^[\p{Ll}\p{Lo}\p{N}]+(-[\p{Ll}\p{Lo}\p{N}]+)*$/u;

/**
 * A missing field is an error, since agents list a skill by its fields. A field out of bounds is a
 * warning, since some agents load such a skill all the same.
 * @param fields `undefined` if the file has no front matter.
 */
export function skillFaults(path: string, fields: JsonObject | undefined): SkillFault[] {
  if (nameOf(path) !== 'SKILL.md' || !/(^|\/)skills\//.test(path)) return [];
  // Claude Code falls back on the folder's name and the first paragraph.
  const needsName = !/(^|\/)\.claude\/skills\//.test(path);
  if (!fields) {
    const message = 'A skill must start with front matter that gives "name" and "description".';
    return needsName ? [{ key: 'front matter', message, severity: 'error' }] : [];
  }
  const outOfBounds = Object.entries(MOST_CHARACTERS).flatMap(([key, most]): SkillFault[] => {
    const fault = faultOf(key, fields[key], most, nameOf(folderOf(path)));
    return fault === undefined ? [] : [{ key, message: `"${key}" ${fault}.`, severity: 'warning' }];
  });
  return 'name' in fields || !needsName
    ? outOfBounds
    : [{ key: 'name', message: '"name" is missing.', severity: 'error' }, ...outOfBounds];
}

function faultOf(key: string, value: unknown, most: number, folder: string): string | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  if (typeof value !== 'string') return 'must be text';
  const { length } = Array.from(value.trim());
  if (length > most) return `has ${length} characters, over the limit of ${most}`;
  if (key !== 'name') return undefined;
  if (!NAME.test(value.normalize()))
    return 'may hold only lowercase letters and digits, with single hyphens between them';
  return value.normalize() === folder.normalize()
    ? undefined
    : `must be that of the skill's folder, "${folder}"`;
}
