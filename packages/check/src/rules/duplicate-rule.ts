/** A hand-written rule that a file above already states, or that many files each keep a copy of. */

import { AGENTS } from '@ctxgraph/agents';
import { folderOf, groupBy, isInside, nameOf } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';
import { passagesOf } from '../reading/passages';

/** Anything shorter is a label, which may well recur. */
const MIN_WORDS = 6;
const MANY = 3;
const FOLDER_FILES = new Set([
  'AGENTS.md',
  ...AGENTS.flatMap(({ folderFile }) => folderFile ?? []),
]);

export function duplicateRules(files: InstructionFile[]): Finding[] {
  const rules = files
    .filter(({ path }) => FOLDER_FILES.has(nameOf(path)))
    .flatMap((file) =>
      passagesOf(file)
        .filter(
          ({ token }) =>
            token.type === 'inline' &&
            file.tokens[file.tokens.indexOf(token) - 1]?.type === 'paragraph_open',
        )
        .map(({ token, line }) => ({
          file: file.path,
          line,
          text: token.content
            .toLowerCase()
            .replace(/[*_]|[.\s]+$/g, '')
            .replace(/\s+/g, ' '),
        })),
    )
    // A pointer to the other files has to stand in each.
    .filter(
      ({ text }) =>
        text.replace(/`[^`]*`/g, '').split(' ').length >= MIN_WORDS &&
        !/:$|(agents|claude)\.md/.test(text),
    );

  // Files for different agents may say the same.
  return [...groupBy(rules, ({ file, text }) => `${nameOf(file)}\0${text}`).values()].flatMap(
    (copies) => {
      const holders = new Set(copies.map(({ file }) => file));
      return copies.flatMap(({ file, line, text }): Finding[] => {
        const above = (path: string): (typeof copies)[number] | undefined =>
          copies.find(
            (other) =>
              folderOf(other.file) !== folderOf(path) && isInside(folderOf(other.file), path),
          );
        const parent = above(file);
        const common = {
          rule: 'duplicate-rule',
          severity: 'warning',
          file,
          line,
          subject: text.slice(0, 80),
        } as const;
        if (parent)
          return [
            {
              ...common,
              message: `${parent.file}:${parent.line} already says this.`,
              fix: 'Remove it here.',
            },
          ];
        const siblings = [...holders].filter((holder) => !above(holder));
        if (siblings.length < MANY) return [];
        return [
          {
            ...common,
            message: `The same rule stands in ${siblings.length} files.`,
            fix: 'Write it once, in a fragment with a "when" condition.',
          },
        ];
      });
    },
  );
}
