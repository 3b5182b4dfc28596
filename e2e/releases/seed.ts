/**
 * What a user wrote before running the release that is being recorded. Add to it freely, but keep
 * its paths and names: the test uses the same ones in the workspaces of every release.
 */

import { monorepo, type Tree } from '@ctxgraph/testing';
import { VERSIONS } from '../installs';
import type { Release, Runner } from './release';

const CONFIG = `# Ours, with every key.
exclude:
  projects: [legacy]
  files: [vendor]
aliases:
  '@lib/*': packages/lib/src/*
tests: ['**/*.check.ts']
templates: tools/templates
extends: [tools/rules]
depth: 1
llmsTxt: true
claudeMd: auto
examples: true
records:
  folders: { notes/choices: decision }
  index: true
boundaries:
  - { from: lib, deny: app, reason: Apps are leaves. }
  - { from: app, allow: [lib] }
bannedLibraries:
  - { name: moment, use: date-fns, in: app, reason: It is large. }
check:
  files: [README.md]
  cycles: load
  maxLines: 300
  maxBytes: 20000
  rules: { cross-package-import: error, duplicate-rule: 'off' }
`;

const TEMPLATE = `# <%- title %>

<%- intro %>

Our template wrote this for <%- code(project.name) %>, fan-in <%= project.fanIn %>.
<% for (const section of sections) { -%>

## <%- section.heading %>

<%- section.body %>
<% } -%>
`;

const CONDITIONAL_FRAGMENT = `---
id: consumers
when: { dependencies: [lib] }
---

<!-- agents-md: import=@./naming.md, priority=5 -->

## Consumers

Format prices at the last moment.
`;

const PACKAGES = {
  app: { version: '1.0.0', dependencies: { lib: '*' } },
  lib: {
    version: '1.0.0',
    description: 'Prices and taxes.',
    scripts: { test: 'node --test' },
    nx: { tags: ['shared'] },
  },
  legacy: { version: '1.0.0' },
};

const FILES: Tree = {
  '.gitignore': 'node_modules\n.nx\n.turbo\n',
  '.claude/settings.json': { permissions: { allow: ['Bash(npm test)'] } },
  // The dead link is the finding that the baseline accepts.
  'README.md': '# Shop\n\nRead [the guide](docs/gone.md) first.\n',
  'AGENTS.md': '# Our notes\n\nRead [the README](README.md) first.\n',
  'CLAUDE.md': '@AGENTS.md\n\nAnswer briefly.\n',
  'ctx.config.yaml': CONFIG,
  'consumers.agents.md': CONDITIONAL_FRAGMENT,
  'notes/choices/0001-cents.md':
    '---\nstatus: accepted\napplies-to: [lib]\n---\n\n# Count in cents\n',
  'naming.md': 'Name amounts after their unit.\n',
  'tools/rules/team.agents.md': '## Team\n\nKeep commits small.\n',
  'tools/templates/INDEX.md.ejs': TEMPLATE,
  'vendor/copied.js': 'export const copied = 1;\n',
  'packages/app/src/index.ts': "import { tax } from 'lib';\nexport const total = tax(100);\n",
  'packages/app/src/total.check.ts': "import '@lib/tax';\nimport './index';\n",
  'packages/legacy/src/index.ts': 'export const old = 1;\n',
  'packages/lib/AGENTS.md': '# Notes on lib\n\nTrailing spaces,  \n\ta tab and naïve € stay.\n',
  'packages/lib/agents-md/money.md': '## Money\n\nCount in cents.\n',
  'packages/lib/src/index.ts': "export { tax } from './tax';\n",
  'packages/lib/src/tax.ts': 'export const tax = (cents: number): number => cents / 5;\n',
  'packages/lib/rate.test.js': "require('node:test')('passes', () => {});\n",
};

const SETTINGS: Record<Runner, Tree> = {
  nx: {
    'nx.json': {
      analytics: false,
      namedInputs: { default: ['{projectRoot}/**/*'] },
      targetDefaults: { test: { cache: true, inputs: ['default', '^default'] } },
    },
  },
  turbo: {
    'turbo.json': { agentGuidance: false, tasks: { test: {} } },
    // Turborepo wants one. A real one would name the registry that it came from.
    'package-lock.json': { name: 'root', lockfileVersion: 3, packages: {} },
  },
};

/** Added below the blocks once they exist, so that notes stand on both sides. */
export const LATER_NOTES = {
  'packages/lib/AGENTS.md': '\nA note below the block.\n',
  'packages/lib/INDEX.md': '\nA note with no final newline.',
};

export const SENTENCES: Release['sentences'] = {
  'AGENTS.md': ['Keep commits small.'],
  'packages/app/AGENTS.md': ['Name amounts after their unit.', 'Format prices at the last moment.'],
  'packages/lib/AGENTS.md': ['Count in cents.'],
  'packages/lib/INDEX.md': ['Our template wrote this for `lib`, fan-in 1.'],
};

export function seed(runner: Runner): Tree {
  return monorepo(PACKAGES, {
    'package.json': {
      name: 'root',
      private: true,
      packageManager: 'npm@10.8.2',
      workspaces: ['packages/*'],
      devDependencies: { ctx: 'file:ctxgraph.tgz', [runner]: VERSIONS[runner] },
    },
    ...FILES,
    ...SETTINGS[runner],
  });
}
