import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planMigration } from './migrate';

const PROJECTS = [
  { name: '@acme/billing', root: 'packages/billing' },
  { name: 'core', root: 'packages/core' },
];
const destinations = (text) =>
  planMigration(`# Title\n\n${text}\n\n## Other\n`, PROJECTS).moves.map(
    ({ project }) => project.name,
  );

test.each([
  ['## Billing package\n\nRound once.', ['@acme/billing']],
  ['## Working in `packages/core/`\n\n### Tests\n\nFast.', ['core']],
  [
    '## Invoices\n\n- See packages/billing/src.\n- Edit packages/billing/tax.ts.',
    ['@acme/billing'],
  ],
  ['## Parsing\n\nUse `parse` from `@acme/billing`.', []],
  ['## Core principles\n\nBe kind to the core team.', []],
  ['## Layout\n\n- packages/billing\n- packages/core', []],
  ['## Style\n\n- Short.\n- Plain.\n- As in packages/core.', []],
  ['## packages/core-utils\n\nText.', []],
  ['## Billing\n\n@docs/billing.md', []],
  ['## Imports\n\nEvery package must take its math from `packages/core/src/add.ts`.', []],
  ['## Math\n\nIt lives in `packages/core/src/add.ts`.', []],
  ['## Math\n\n- Use packages/core/add.ts.\n- Import packages/core/sub.ts.', []],
  ['## core\n\nAll other packages must log through it.', []],
  ['## core\n\nUse tabs.', ['core']],
  ['## Approval\n\nThe following are frozen.\n\n### core\n\nText.', []],
  ['## Approval\n\nAsk first.\n\n### Libraries\n\n#### core\n\nText.', []],
  ['## Never touch\n\n### core\n\nText.', []],
  ['A shop.\n\n## Packages\n\n### core\n\nText.', ['core']],
  ['See [core](#core).\n\n## core\n\nText.\n\n## Billing\n\nText.', ['@acme/billing']],
  ['See [it](AGENTS.md#unit-tests).\n\n## core\n\n### Unit `tests`\n\nText.', []],
  ['[it]: #fast\n\n## core\n\n<a id="fast"></a>Text.', []],
  ['## core\n\nSee [other](#other).', []],
  ['## core\n\nSee <a href="#other">other</a>.', []],
  ['```\n## Billing\n```', []],
  ['<!-- nx configuration start-->\n\n## Billing\n\n<!-- nx configuration end-->', []],
])('%j', (text, expected) => {
  expect(destinations(text)).toEqual(expected);
});

test('links still work from the project', () => {
  const [{ text }] = planMigration(
    '## Billing\n[a](docs/a.md) [b](packages/billing/b.md)\n',
    PROJECTS,
  ).moves;
  expect(text).toBe('## Billing\n[a](../../docs/a.md) [b](b.md)\n');
});

test('every line ends up somewhere, once', () => {
  const line = fc.constantFrom(
    '# Billing',
    '## Billing',
    '### core',
    '## Other',
    'core',
    '====',
    '',
    '- packages/core',
    'text',
    '```',
    '<!-- ctx:begin -->',
    '<!-- ctx:end -->',
  );
  let moved = 0;
  fc.assert(
    fc.property(
      fc.array(line, { maxLength: 25, size: 'max' }),
      fc.constantFrom('\n', '\r\n'),
      fc.boolean(),
      (lines, eol, isEnded) => {
        const text = lines.join(eol) + (isEnded ? eol : '');
        const { rest, moves } = planMigration(text, PROJECTS);
        const linesOf = (...texts) =>
          texts
            .flatMap((part) => part.split(/(?<=\n)/))
            .filter(Boolean)
            .sort();
        expect(linesOf(rest, ...moves.map((move) => move.text))).toEqual(linesOf(text));
        moved += moves.length;
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
  expect(moved).toBeGreaterThan(300);
});
