import { hash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeStack } from './merge';

const idOf = (text) => hash('sha1', `blob ${text.length}\0${text}`);
const name = fc.constantFrom('a', 'b');
const action = fc.record({
  kind: fc.constantFrom(
    'edit here',
    'edit here',
    'edit there',
    'edit there',
    'delete there',
    'rename there',
    'forget',
    'sync',
    'sync',
    'kill',
  ),
  file: name,
  other: name,
  place: fc.nat(6),
  replaces: fc.boolean(),
});

test('no sequence of edits and syncs loses a local line', () => {
  fc.assert(
    fc.property(fc.array(action, { minLength: 8, maxLength: 20 }), (actions) => {
      const start = '1\n2\n3\n4\n5\n6\n';
      const [upstream, local] = [new Map([['a', start]]), new Map([['a', start]])];
      let [taken, renames, versions] = [new Map([['a', idOf(start)]]), new Map(), [start]];
      const written = [];
      const withLine = (text, line, { place, replaces }) => {
        const lines = text.split(/(?<=\n)/).filter(Boolean);
        lines.splice(
          place,
          Number(replaces && !/^here|^[<=>]/.test(lines[place] ?? '')),
          `${line}\n`,
        );
        return lines.join('');
      };

      for (const [step, each] of [...actions, { kind: 'sync' }].entries()) {
        const { kind, file, other, place } = each;
        if (kind === 'edit here') {
          written.push(`here ${step}\n`);
          local.set(file, withLine(local.get(file) ?? '', `here ${step}`, each));
        } else if (kind === 'edit there')
          upstream.set(file, withLine(upstream.get(file) ?? '', `there ${step}`, each));
        else if (kind === 'delete there') upstream.delete(file);
        else if (kind === 'rename there' && upstream.has(file) && !upstream.has(other)) {
          upstream.set(other, upstream.get(file)).delete(file);
          renames.set(file, other);
        } else if (kind === 'forget') [versions, renames] = [[], new Map()];
        else if (kind === 'sync' || kind === 'kill') {
          versions.push(...upstream.values());
          const merged = mergeStack({
            taken,
            local: new Map([...local].map(([path, text]) => [path, Buffer.from(text)])),
            upstream: new Map([...upstream].map(([path, text]) => [path, idOf(text)])),
            renames,
            content: (id) =>
              versions.filter((text) => idOf(text) === id).map((text) => Buffer.from(text))[0],
          });
          for (const { path, write: content } of merged.steps.slice(
            0,
            kind === 'kill' ? place % 3 : undefined,
          )) {
            if (content) local.set(path, content.toString());
            else if (content === null) local.delete(path);
          }
          if (kind === 'sync') [taken, renames] = [merged.taken, new Map()];
          for (const line of written) expect([...local.values()].join('')).toContain(line);
        }
      }
    }),
    { seed: 19, numRuns: 200 },
  );
});
