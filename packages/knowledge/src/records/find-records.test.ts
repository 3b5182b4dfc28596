import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { findRecords } from './find-records';
import { newRecord } from './new-record';
import { isActivePlan } from './record';

const recordsIn = async (tree) =>
  findRecords(
    await buildGraph(await readWorkspace(folderWith(monorepo({ lib: {} }, tree))), {
      writeCache: false,
    }),
  );
const lines = (records) =>
  records.map(({ kind, title, status, date, isLive }) =>
    [kind, title, status, date, isLive ? 'live' : 'over'].join(' | '),
  );

test('adr-tools, MADR, dated files and front matter', async () => {
  const records = await recordsIn({
    'doc/adr/0001-use-xml.md':
      '# 1. Use XML\r\n\r\nDate: 2020-01-02\r\n\r\n## Status\r\n\r\nSuperceded by [2. Use JSON](0002-use-json.md)\r\n',
    'doc/adr/0002-use-json.md':
      '# 2. Use JSON\n\n## Status\n\nAccepted\n\n## Context\n\n```\nStatus: rejected\n```\n',
    'doc/adr/template.md': '# Title\n',
    'docs/decisions/20200926-ids.md': '# Use ids\n\n- Status: accepted\n',
    'docs/decisions/20201016-slugs.md':
      '---\ntitle: Slugs: why\nstatus: implemented\nsupersedes: [20200926-ids]\n---\n',
    'docs/decisions/20201017-maybe.md':
      '# Maybe\n\n**Status:** Proposed (2020)\n**Supersedes:** 20201016-slugs.md\n',
    'docs/known-issues/slow.md': '# Slow\n\nStatus: fixed\n',
    'docs/plans/completed/a.md': '# A\n- [ ] Left\n',
    'docs/plans/b.md': '# B\n- [x] One\n',
    'docs/plans/c.md': '# C\n- [x] One\n- [ ] **Two**\n',
    'specs/001-login/spec.md': '# Login\n',
    'specs/001-login/research.md': '# Notes\n',
    '.claude/skills/release/SKILL.md': '---\nname: release\n---\n',
  });
  expect(lines(records)).toEqual([
    'skill | release |  |  | live',
    'decision | Use XML | superceded | 2020-01-02 | over',
    'decision | Use JSON | accepted |  | live',
    'decision | Use ids | superseded | 2020-09-26 | over',
    'decision | Slugs: why | implemented | 2020-10-16 | live',
    'decision | Maybe | proposed | 2020-10-17 | live',
    'issue | Slow | fixed |  | over',
    'plan | B | finished |  | over',
    'plan | C |  |  | live',
    'plan | A | completed |  | over',
    'spec | Login |  |  | live',
  ]);
  expect(records.filter(isActivePlan).map(({ nextStep }) => nextStep)).toEqual(['Two']);
});

test('docs holds ours even where it is a workspace of its own', async () => {
  const tree = { 'docs/package.json': '{"workspaces":[]}', 'docs/decisions/0001-a.md': '# A\n' };
  expect(lines(await recordsIn(tree))).toEqual(['decision | A |  |  | live']);
});

test('a folder that only has such a name holds none, unless the config says so', async () => {
  const tree = {
    'docs/plans/pro.md': '# Pro plan\n',
    'packages/lib/tests/adr/0001-a.md': '# A\n',
    'notes/why.md': '# Why\n',
  };
  expect(await recordsIn(tree)).toEqual([]);
  expect(
    lines(
      await recordsIn({ ...tree, 'ctx.config.yaml': 'records: { folders: { notes: decision } }' }),
    ),
  ).toEqual(['decision | Why |  |  | live']);
});

test.each([
  ['md', '# A\n\n**Status:** ~~Accepted~~ Deprecated\n'],
  ['md', '# A\n\n## Status\n\n- <del>Accepted</del>\n- Deprecated\n'],
  ['md', '---\nstatus: ~~accepted~~ deprecated\n---\n# A\n'],
  ['adoc', '= 1. A\n\n== Status\n\n// Accepted\n[.line-through]#Accepted# Deprecated\n'],
  ['adoc', '= A\r\n:status: deprecated\r\n'],
  ['rst', '1. A\n####\n\nStatus\n******\n\n.. Accepted\n\nDeprecated\n'],
  ['rst', '===\n A\n===\n\n:Status: Deprecated\n'],
])('a deprecated decision in %s: %j', async (extension, text) => {
  expect(lines(await recordsIn({ [`doc/adr/0001-a.${extension}`]: text }))).toEqual([
    'decision | A | deprecated |  | over',
  ]);
});

test('decisions in other formats supersede each other, and a new one continues their numbers', async () => {
  const tree = {
    'doc/adr/0001-a.adoc': '= 1. A\n\n== Status\n\nAccepted\n',
    'doc/adr/0002-b.rst':
      '2. B\n====\n\nStatus\n------\n\nAccepted\n\nSupersedes `A <0001-a.adoc>`_\n',
    'doc/adr/0003-c.adoc': '= 3. C\n\n== Status\n\nAccepted\n\nSupersedes xref:0002-b.rst[B]\n',
    'doc/adr/index.rst': 'Decisions\n=========\n',
  };
  const graph = await buildGraph(await readWorkspace(folderWith(monorepo({ lib: {} }, tree))), {
    writeCache: false,
  });
  const records = await findRecords(graph);
  expect(records.map(({ isLive }) => isLive)).toEqual([false, false, true]);
  const draft = {
    kind: 'decision',
    title: 'D',
    status: 'proposed',
    date: '2026-01-01',
    near: [],
    sections: {},
  };
  expect(newRecord(graph, records, draft)).toEqual({
    path: 'doc/adr/0004-d.md',
    text: expect.stringMatching(/^# 4\. D\n/),
  });
});
