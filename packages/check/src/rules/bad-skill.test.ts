import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from '../__tests__/checking';

const skill = (name, description = 'Seeds.') =>
  `---\nname: ${name}\ndescription: ${description}\n---\n`;

async function faults(text, folder = '.agents/skills/seed') {
  const findings = await findingsAt(folderWith(workspace({ [`${folder}/SKILL.md`]: text })));
  return findings.map(({ line, severity, message }) => `${line} ${severity} ${message}`);
}

test.each([
  ['# Seed\n', '1 error A skill must start with front matter'],
  ['---\ndescription: Seeds.\n---\n', 'error "name" is missing'],
  [skill('Seed Now'), '2 warning "name" may hold only lowercase'],
  [skill('se--ed'), '2 warning "name" may hold only lowercase'],
  [skill('sow'), `2 warning "name" must be that of the skill's folder`],
  [skill('a'.repeat(65)), '2 warning "name" has 65 characters'],
  [skill('seed', '[a, b]'), '3 warning "description" must be text'],
  [skill('seed', 'a'.repeat(1025)), '3 warning "description" has 1025 characters'],
])('a skill breaks the specification: %#', async (text, expected) => {
  expect(await faults(text)).toEqual([expect.stringContaining(expected)]);
});

test.each([
  skill('seed', '🌱'.repeat(1024)),
  `\uFEFF${skill('seed').replaceAll('\n', '\r\n')}`,
  skill('seed').replace('\n', '\n# A comment\n'),
])('a skill keeps to it: %#', async (text) => {
  expect(await faults(text)).toEqual([]);
});

test('Claude Code needs no front matter, and a page outside `skills` is no skill', async () => {
  expect(await faults('# Seed\n', '.claude/skills/seed')).toEqual([]);
  expect(await faults('# Seed\n', 'docs')).toEqual([]);
});
