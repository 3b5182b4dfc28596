/** The commands to record, with their exit codes. Each release keeps its own copy. */

import type { Scenario } from './release';

const TAX = 'packages/lib/src/tax.ts';
const APP = 'packages/app/src/index.ts';

const NEW_EXPORT = { 'packages/lib/src/index.ts': "export * from './tax';\nexport const b = 1;\n" };
const DEAD_LINK = { 'README.md': 'Read [the manual](docs/lost.md).\n' };

/** An array shows its fields only when it holds something, so these edits fill each one. */
const JSON_SCENARIOS: Scenario[] = [
  {
    name: 'graph as JSON, with a cycle and an unresolved import',
    args: ['graph', '--json'],
    edits: { 'packages/lib/src/loop.ts': "import 'app';\nimport './missing';\n" },
    status: 0,
  },
  {
    name: 'impact as JSON, with a broken export and a companion',
    args: ['impact', '--base', 'HEAD', '--why', APP, '--json'],
    commits: [1, 2, 3].map((rate) => ({
      [TAX]: `export const tax = (cents: number): number => cents * ${rate};\n`,
      'packages/legacy/src/index.ts': `export const old = ${rate + 1};\n`,
    })),
    edits: { [TAX]: 'export const tax = (cents: string): string => cents;\n' },
    status: 0,
  },
  { name: 'tests as JSON', args: ['tests', TAX, 'lib', '--wide', '--json'], status: 0 },
  {
    name: 'pack as JSON, over its budget',
    args: ['pack', TAX, '--budget', '500', '--json'],
    edits: { 'packages/lib/AGENTS.md': 'A long rule that no small budget holds.\n'.repeat(200) },
    status: 0,
  },
  {
    name: 'report as JSON, with a hidden file',
    args: ['report', 'packages', '--print', '--json'],
    edits: { 'AGENTS.override.md': 'Instead.\n' },
    status: 0,
  },
  {
    name: 'check as JSON, with a new finding',
    args: ['check', '--json'],
    edits: DEAD_LINK,
    status: 1,
  },
];

export const SCENARIOS: Scenario[] = [
  ...JSON_SCENARIOS,
  { name: 'the doctor as JSON', args: ['doctor', '--json'], status: 0 },
  { name: 'the map', args: ['graph', '--format', 'html', '--focus', 'lib'], status: 0 },
  { name: 'an untrusted question', args: ['impact', TAX, '--untrusted', '--json'], status: 0 },
  {
    name: 'an old finding',
    args: ['check', '--base', 'HEAD', '--fix'],
    commits: [DEAD_LINK],
    status: 0,
  },
  { name: 'SARIF', args: ['check', '--format', 'sarif'], edits: DEAD_LINK, status: 1 },
  { name: 'undoing the setup', args: ['clean', '--all', '--dry-run'], status: 0 },
  { name: 'lanes to try', args: ['lane', 'suggest', 'lib', 'app'], status: 0 },
  { name: 'one project', args: ['index', '--project', 'lib', '--depth', '0'], status: 0 },
  { name: 'a dry run', args: ['index', '--dry-run'], edits: NEW_EXPORT, status: 0 },
  { name: 'a diagram', args: ['graph', '--format', 'mermaid', '--focus', 'lib'], status: 0 },
  {
    name: 'a comment on one export',
    args: ['impact', `${TAX}#tax`, '--format', 'markdown'],
    status: 0,
  },
  { name: 'passing tests', args: ['tests', 'packages/lib/rate.test.js', '--run'], status: 0 },
  { name: 'a migration', args: ['migrate', 'AGENTS.md', '--dry-run'], status: 0 },
  { name: 'cleaning', args: ['clean', '--dry-run'], status: 0 },
  { name: 'stale documents', args: ['index', '--check'], edits: NEW_EXPORT, status: 1 },
  {
    name: 'damaged markers',
    args: ['index'],
    edits: { 'INDEX.md': '<!-- ctx:end -->\n' },
    status: 1,
  },
  {
    name: 'failing tests',
    args: ['tests', 'packages/lib/rate.test.js', '--run'],
    edits: { 'packages/lib/rate.test.js': "require('node:test');\nprocess.exit(1);\n" },
    status: 1,
  },
  { name: 'an unknown flag', args: ['index', '--no-such-flag'], status: 2 },
  { name: 'an unknown target', args: ['impact', 'no-such-target'], status: 2 },
  {
    name: 'a bad config',
    args: ['index'],
    edits: { 'ctx.config.yaml': 'noSuchKey: 1\n' },
    status: 2,
  },
  {
    name: 'a bad manifest',
    args: ['index'],
    edits: { 'packages/lib/package.json': '{' },
    status: 2,
  },
];
