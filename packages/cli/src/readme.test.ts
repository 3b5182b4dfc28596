import { join } from 'node:path';
import { ctx, read, REPOSITORY } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test("the README's sample is what ctx writes for the example", () => {
  const example = join(REPOSITORY, 'example');
  expect(ctx(example, 'index', '--check').status).toBe(0);
  const written = ['AGENTS.md', 'INDEX.md'].flatMap((name) =>
    read(example, `packages/billing/${name}`).split('\n'),
  );
  const [, sample] = /```md\n([^]*?)\n```/.exec(read(REPOSITORY, 'README.md'));
  expect(written).toEqual(expect.arrayContaining(sample.split('\n')));
});
