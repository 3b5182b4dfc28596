import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from './__tests__/checking';
import { asSarif } from './sarif';

async function runFor(text) {
  const findings = await findingsAt(folderWith(workspace({ 'AGENTS.md': text })));
  return JSON.parse(asSarif(findings, '')).runs[0];
}

test('a rule has the texts that GitHub requires', async () => {
  const filled = { text: expect.stringMatching(/\w/) };
  expect((await runFor('`docs/gone.md`')).tool.driver.rules).toEqual([
    { id: 'dead-path', shortDescription: filled, fullDescription: filled, help: filled },
  ]);
});

test('fingerprints tell findings apart, and stay when their lines move', async () => {
  const text = '`docs/gone.md`\n\n`docs/gone.md`\n\n`docs/lost.md`';
  const [before, after] = [await runFor(text), await runFor(`# Title\n\n${text}`)].map(
    ({ results }) => results.map((result) => result.partialFingerprints.primaryLocationLineHash),
  );
  expect(new Set(before).size).toBe(3);
  expect(after).toEqual(before);
});
