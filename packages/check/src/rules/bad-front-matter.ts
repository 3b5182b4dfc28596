import { AGENTS } from '@ctxgraph/agents';
import { readFrontMatter } from '@ctxgraph/knowledge';
import {
  asObject,
  InputError,
  isObject,
  loadYaml,
  nameOf,
  placeOfError,
} from '@ctxgraph/workspace';
import type { Finding, Severity } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';
import { skillFaults } from './bad-skill';

export async function badFrontMatter({ path, text }: InstructionFile): Promise<Finding[]> {
  const finding = (
    line: number,
    message: string,
    subject: string,
    severity: Severity = 'error',
  ): Finding[] => [
    {
      rule: 'bad-front-matter',
      severity,
      file: path,
      line,
      message,
      fix: 'Correct it, or agents may skip the file.',
      subject,
    },
  ];
  const isSkill = nameOf(path) === 'SKILL.md';
  try {
    if (/\.agents\.md$|(^|\/)agents-md\//.test(path)) {
      await readFrontMatter(path, text);
      return [];
    }
    // A rule at the top of a page is followed by a blank line or a heading, not by a key.
    if (!(isSkill ? /^---[ \t]*\n/ : /^---[ \t]*\n([\w-]+:|---)/).test(text))
      return skillFaults(path, undefined).flatMap(({ key, message, severity }) =>
        finding(1, message, key, severity),
      );
    const [, matter] = /^---[ \t]*(\n(?:[^]*?\n)??)---[ \t]*(?:\n|$)/.exec(text) ?? [];
    if (matter === undefined)
      return finding(1, 'The front matter is never closed with "---".', 'unclosed');

    const { parseYaml } = await loadYaml();
    const asked = AGENTS.find(
      ({ frontMatter }) => frontMatter && path.endsWith(frontMatter.ending),
    )?.frontMatter;
    const { value, lineOf } = parseYaml(
      path,
      asked?.notYaml ? matter.replace(asked.notYaml, (lines) => lines.replace(/.+/g, '')) : matter,
    );
    if (value !== null && !isObject(value))
      return finding(2, 'The front matter is not a mapping.', 'invalid');
    const fields = asObject(value);
    const required = isSkill ? ['name', 'description'] : (asked?.required ?? []);
    const unfilled = required
      .filter((key) =>
        key in fields ? fields[key] === null || fields[key] === '' : key === 'description',
      )
      .flatMap((key) =>
        finding(lineOf([key]), `"${key}" is ${key in fields ? 'empty' : 'missing'}.`, key),
      );
    return unfilled.concat(
      skillFaults(path, fields).flatMap(({ key, message, severity }) =>
        finding(lineOf([key]), message, key, severity),
      ),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line, message: cause } = placeOfError(path, error);
    return finding(line, `In the front matter: ${cause}`, 'invalid');
  }
}
