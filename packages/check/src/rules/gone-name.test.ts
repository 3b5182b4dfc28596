import { commitAll, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from '../__tests__/checking';
import { applyRewrites } from '../reading/rewrite';

const manifest = (scripts) => ({ 'package.json': { workspaces: ['packages/*'], scripts } });

test('a script that git had is dead whatever the wording, and is mended', async () => {
  const text = (build, docs, unit) =>
    `Never build without \`pnpm -w ${build}\`, which is pnpm run ${build}.\n\nE.g. the \`${docs}\` script, or \`yarn ${docs}\`.\n\n\`\`\`sh\npnpm --filter ui ${unit} # if needed\n\`\`\`\n\nRun \`pnpm changeset\`, and \`pnpm build\` in a package.\n`;
  const root = repositoryWith(
    workspace({
      ...manifest({ build: 'turbo build', 'docs:dev': 'vitepress', changeset: 'changeset add' }),
      'packages/ui/package.json': { name: 'ui', scripts: { ui: 'vitest' } },
      'AGENTS.md': text('build', 'docs:dev', 'ui'),
    }),
  );
  write(root, manifest({ compile: 'turbo build', site: 'vitepress' }));
  commitAll(root);
  write(root, {
    ...manifest({ make: 'turbo build', site: 'vitepress' }),
    'packages/ui/package.json': { name: 'ui', scripts: { unit: 'vitest' } },
  });
  const findings = await findingsAt(root);
  expect(findings.map(({ line, message }) => `${line}: ${message}`)).toEqual([
    '1: There is no script "build".',
    '3: There is no script "docs:dev".',
    '6: There is no script "ui" in ui.',
  ]);
  applyRewrites(root, findings);
  expect(read(root, 'AGENTS.md')).toBe(text('make', 'site', 'unit'));
});

test('so are a task and a target, but not a script that runs in every package', async () => {
  const root = repositoryWith(
    workspace({
      ...manifest({ build: 'x' }),
      'nx.json': {},
      'turbo.json': { tasks: { e2e: {} } },
      'packages/ui/project.json': { name: 'ui', targets: { story: { command: 'storybook' } } },
      'AGENTS.md': 'Avoid `turbo run e2e`, `nx run ui:story` and `pnpm -r build`.',
    }),
  );
  write(root, {
    ...manifest({}),
    'turbo.json': { tasks: {} },
    'packages/ui/project.json': { name: 'ui', targets: { book: { command: 'storybook' } } },
  });
  const findings = await findingsAt(root);
  expect(findings.map(({ subject }) => subject)).toEqual(['e2e', 'story']);
  applyRewrites(root, findings);
  expect(read(root, 'AGENTS.md')).toContain('`nx run ui:book`');
});
