import { expect, test } from 'vitest';
import { projectRisk } from './project-risk';

const file = (more) => ({
  project: 'lib',
  kind: 'source',
  users: [],
  tests: { isPossible: false },
  ...more,
});
const usedIn = (...projects) => projects.map((project) => file({ project }));
const edges = (kind, ...projects) => projects.map((project) => ({ project, kind }));

/** The level and the reasons of `lib`, one of whose files has these users. */
function riskWith({ users = [], own = [], examples = [], hidden, isInCycle = false, ...project }) {
  const files = new Map(users.map((user, place) => [`${place}.ts`, user]));
  const { level, reasons } = projectRisk(
    { name: 'lib', dependents: [], parts: [], ...project },
    [file({ kind: 'config', users: [...files.keys()] }), ...own],
    { files, examples: new Set(examples), hidden, isInCycle },
  );
  const word = ({ kind, projects, files }) => [kind, projects ?? files].join(' ').trim();
  return `${level}: ${reasons.map(word).join(', ')}`;
}

const ALONE = 'low: no-other-project';

test.each([
  ['no dependent', {}, ALONE],
  ['users of its own', { users: usedIn('lib') }, ALONE],
  ['hidden users', { hidden: 'unparsed' }, 'unknown: hidden'],
  [
    'two that import it',
    { dependents: edges('runtime', 'a', 'b'), users: usedIn('a', 'b') },
    'medium: users 2',
  ],
  ['three that import it', { dependents: edges('runtime', 'a', 'b', 'c') }, 'high: users 3'],
  ['three that take types', { dependents: edges('types', 'a', 'b', 'c') }, 'medium: users 3'],
  ['three that declare it', { dependents: edges('declared', 'a', 'b', 'c') }, 'medium: users 3'],
  [
    'three that declare it in another language',
    { dependents: edges('declared', 'a', 'b', 'c'), hidden: 'unparsed' },
    'high: users 3',
  ],
  [
    "two more behind a dependent's barrel",
    { dependents: edges('runtime', 'a'), users: usedIn('a', 'b', 'c', 'c') },
    'high: users 3',
  ],
  ['only a test behind a barrel', { users: [file({ project: 'a', kind: 'test' })] }, ALONE],
  ['only an example behind a barrel', { users: usedIn('demo'), examples: ['demo'] }, ALONE],
  ['a cycle', { dependents: edges('runtime', 'a'), isInCycle: true }, 'medium: users 1, in-cycle'],
])('a project with %s', (_, situation, risk) => {
  expect(riskWith(situation)).toBe(risk);
});

test('examples are counted apart, unless the project is one itself', () => {
  const shown = ['demo', 'demo', 'lib'].map((project) => file({ project, isExample: true }));
  const situation = {
    dependents: edges('runtime', 'a', 'demo'),
    users: [...shown, ...usedIn('a')],
  };
  expect(riskWith({ ...situation, examples: ['demo'] })).toBe('medium: users 1, examples 2');
  expect(riskWith({ ...situation, examples: ['demo', 'lib'] })).toBe('medium: users 2');
});

test.each([
  ['published', { published: true }, 'medium: published'],
  ['a published example', { published: true, examples: ['lib'] }, ALONE],
  ['used outside every project', { users: usedIn(null, 'lib') }, 'medium: used-outside'],
  ['used by an example there', { users: [file({ project: null, isExample: true })] }, ALONE],
  [
    'run by CI',
    { own: [file({ entry: { kind: 'script', isRunFromOutside: true } })] },
    'medium: run-from-outside',
  ],
  [
    'an application in another language',
    { parts: [{}, { isApplication: true }] },
    'medium: has-entry-points',
  ],
  ['a library in another language', { parts: [{}] }, ALONE],
])('a project that is %s', (_, situation, risk) => {
  expect(riskWith(situation)).toBe(risk);
});

test.each([
  [{ kind: 'page' }, 'source', true],
  [{ kind: 'page' }, 'test', false],
  [{ kind: 'script' }, 'source', false],
  [{ kind: 'content script' }, 'source', true],
  [{ kind: 'worker' }, 'source', false],
  [{ kind: 'extension worker' }, 'source', true],
  [{ kind: 'script', name: 'start:prod' }, 'source', true],
  [{ kind: 'script', name: 'restart' }, 'source', false],
])('the entry point %j in a %s file makes an application: %s', (entry, kind, isApplication) => {
  expect(riskWith({ own: [file({ entry, kind })] })).toBe(
    isApplication ? 'medium: has-entry-points' : ALONE,
  );
});

test.each([
  ['nothing else', {}, true],
  ['a test', { own: [file({ kind: 'test' })] }, false],
  ['a source that a suite may reach', { own: [file({ tests: { isPossible: true } })] }, false],
  [
    'an asset that a suite may reach',
    { own: [file({ kind: 'asset', tests: { isPossible: true } })] },
    true,
  ],
  ['code in another language', { parts: [{}] }, false],
])('with an untested file and %s, a project is untested: %s', (_, { own = [], parts = [] }, is) => {
  expect(riskWith({ own: [file({ untested: true }), ...own], parts }).endsWith('untested')).toBe(
    is,
  );
});
