import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ctx, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const RAN = "process.getBuiltinModule('node:fs').writeFileSync('ran', '');";

test.each([
  [
    'a template',
    { 'ctx.config.yaml': 'templates: t', 't/AGENTS.md.ejs': `<% ${RAN} %>` },
    't/AGENTS.md.ejs',
  ],
  [
    'an agents-md config',
    { 'agents-md.config.mjs': `${RAN} export default {};` },
    'agents-md.config.mjs',
  ],
])('--untrusted does not run %s, and still finds a stale index', (_, tree, path) => {
  const root = repositoryWith(monorepo({ a: {}, b: {} }, tree));
  ctx(root, 'index');
  write(root, { ran: null });
  expect(ctx(root, 'index', '--check', '--untrusted')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`does not run ${path}`),
  });
  write(root, { 'packages/a/src/index.ts': 'go();' });
  expect(ctx(root, '--untrusted', 'check').status).toBe(1);
  expect(ctx(root, 'pack', 'a', '--untrusted').status).toBe(0);
  expect(ctx(root, 'tests', 'a', '--run', '--untrusted').status).toBe(2);
  expect(existsSync(join(root, 'ran'))).toBe(false);
});
