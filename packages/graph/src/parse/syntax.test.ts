import { expect, test } from 'vitest';
import { moduleOf } from '../__tests__/modules';

// The first files of a run have their trees transferred one way, and the rest another.
test('a file reads the same early and late in a run', () => {
  const sources = [
    [
      'a.js',
      "#!/usr/bin/env node\n/** Größe 😀 of things. */\n\nconst { é } = require('./é'), n = 1n;",
    ],
    ['b.ts', "import * as ns from './😀';\n/** Ünï. */\nexport const b = [/\\u{1F600}/u, ns.one];"],
    ['c.ts', `import './c';\nexport const c = ${'['.repeat(3900)}${']'.repeat(3900)};`],
  ];
  const read = () => sources.map(([path, text]) => moduleOf(path, text));
  const early = read();
  moduleOf('long.ts', 'step();\n'.repeat(5000));
  expect(read()).toEqual(early);
  expect(early.map(({ imports }) => imports[0].specifier)).toEqual(['./é', './😀', './c']);
});
