import { readdirSync, renameSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, repositoryWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { removeOldSessions, Session } from './session';

function told(root, id) {
  const session = new Session(root, id, false);
  session.isNews('fact');
  return session;
}
const knows = (root, id, isFresh = false) => !new Session(root, id, isFresh).isNews('fact');

test('a fact is news once', () => {
  const session = new Session(folderWith({}), '1', false);
  expect(['a', 'a', 'b'].map((fact) => session.isNews(fact))).toEqual([true, false, true]);
});

test('what was saved is known to that session alone, until it starts afresh', () => {
  const root = folderWith({});
  expect(told(root, '1').save()).toEqual([]);
  expect([knows(root, '1'), knows(root, '2'), knows(root, '1', true)]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a session without an id keeps no record', () => {
  const root = folderWith({});
  const session = told(root, undefined);
  expect([session.save(), session.saveDraft(), readdirSync(root)]).toEqual([[], undefined, []]);
});

test('a draft counts once it is renamed, and two drafts do not meet', () => {
  const root = folderWith({});
  const [draft, other] = [told(root, '1').saveDraft(), told(root, '1').saveDraft()];
  expect([knows(root, '1'), draft.path === other.path]).toEqual([false, false]);
  renameSync(draft.path, draft.finalPath);
  expect(knows(root, '1')).toBe(true);
});

test('where no record can be written, saving warns and there is no draft', () => {
  const session = told(folderWith({ '.ctx': 'a file' }), '1');
  expect([session.save(), session.saveDraft()]).toEqual([
    [expect.stringContaining('could not be written')],
    undefined,
  ]);
});

test.each([
  [['a'], ['a', 'b'], true],
  [['a', 'b'], ['a'], false],
  [[], [], true],
  [[], undefined, false],
  [undefined, [], false],
])('a file that offered %j and now offers %j still offers all: %s', (before, now, still) => {
  const root = folderWith({});
  const first = new Session(root, '1', false);
  expect(first.stillOffers('a.ts', before)).toBe(false);
  first.save();
  const next = new Session(root, '1', false);
  expect(next.stillOffers('a.ts', now)).toBe(still);
  expect([next.offered('a.ts'), next.offered('b.ts')]).toEqual([before ?? [], []]);
});

/** Gives files in `.ctx/` an age in days, removes old sessions, and lists what is left. */
function leftOf(makeFolder, ages) {
  const root = makeFolder(
    Object.fromEntries(Object.keys(ages).map((name) => [`.ctx/${name}`, ''])),
  );
  for (const [name, days] of Object.entries(ages)) {
    const time = Date.now() / 1000 - days * 86_400;
    utimesSync(join(root, '.ctx', name), time, time);
  }
  removeOldSessions(root);
  return readdirSync(join(root, '.ctx')).sort();
}

test('records go after a week, and nothing else does', () => {
  const kept = { 'my-session-a.cache': 8, 'session-a.cache.bak': 8, 'session-new.cache': 6.9 };
  expect(leftOf(folderWith, { ...kept, 'session-old.cache': 7.1 })).toEqual(Object.keys(kept));
});

test('a cache folder that git tracks gets no draft and loses no record', () => {
  expect(told(repositoryWith({ '.ctx/a': '' }), '1').saveDraft()).toBeUndefined();
  expect(leftOf(repositoryWith, { 'session-old.cache': 8 })).toEqual(['session-old.cache']);
});
