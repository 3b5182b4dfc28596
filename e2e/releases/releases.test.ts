/**
 * Holds the built product to every release recorded beside this file; `record.ts` adds one.
 * Anything may be added and generated wording may change. If this fails, mend the code: a
 * release's folder is what users have, and is never edited.
 */

import { commitAll, git, read, snapshot, write } from '@ctxgraph/testing';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { pack, scratchFolders } from '../installs';
import {
  ALL_AGENTS,
  EDIT_EVENTS,
  editAnswer,
  hookAnswers,
  MCP_SETTINGS,
  OPENCODE_PLUGIN,
  opencodeAnswer,
  withServer,
} from './agents';
import { play } from './play';
import { readRelease, releaseNames, RUNNERS } from './release';
import { readArea } from './surface';
import { missing } from './surface/fields';
import { exec, GIT_HOOK, openWorkspace, output, restore } from './workspace';

const BLOCK = /<!-- ctx:begin -->.*<!-- ctx:end -->/s;

const UPDATES = {
  nx: [
    ['nx', 'run-many', '-t', 'agents-md'],
    ['nx', 'sync'],
    ['nx', 'g', 'ctx:index'],
  ],
  turbo: [
    ['turbo', 'run', 'agents-md'],
    ['ctx', 'index'],
  ],
};

const scratch = scratchFolders();
let tarball;

beforeAll(() => {
  tarball = pack(scratch());
});

/** Gives the documents something to catch up with, so that doing nothing cannot pass. */
function addExport(root) {
  const path = 'packages/lib/src/index.ts';
  write(root, { [path]: `${read(root, path)}/** New. */\nexport const addedLater = 1;\n` });
}

/** A JSON file's values with their keys, or any other file's lines, whatever their order. */
function entriesOf(path, text) {
  const flatten = (value, keys) =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([key, item]) =>
          flatten(item, Array.isArray(value) ? `${keys}[]` : `${keys}.${key}`),
        )
      : [`${keys} = ${value}`];
  return path.endsWith('.json')
    ? flatten(JSON.parse(text), path)
    : text
        .replace(BLOCK, '')
        .split('\n')
        .map((line) => `${path}: ${line}`);
}

test('there is a release to hold the code to', () => {
  expect(releaseNames()).not.toEqual([]);
});

describe.each(releaseNames())('release %s', (name) => {
  const release = readRelease(name);
  const roots = {};

  beforeAll(() => {
    for (const runner of RUNNERS) {
      roots[runner] = openWorkspace(scratch(), runner, release[runner], tarball);
    }
  });

  describe.each(RUNNERS)('its %s workspace', (runner) => {
    const stored = release[runner];
    let root;

    beforeEach(() => {
      root = roots[runner];
      restore(root);
    });

    function expectUpdated() {
      expect(read(root, 'packages/lib/INDEX.md')).toContain('addedLater');
      for (const [path, text] of Object.entries(stored).filter(([, text]) => BLOCK.test(text))) {
        expect(read(root, path).split(BLOCK), path).toEqual(text.split(BLOCK));
      }
      for (const [path, sentences] of Object.entries(release.sentences)) {
        for (const sentence of sentences) expect(read(root, path), path).toContain(sentence);
      }
    }

    test.each(UPDATES[runner].map((command) => [command.join(' '), command]))(
      '%s updates the blocks, and keeps notes, fragments and the template',
      (_, command) => {
        addExport(root);
        output(root, ...command);
        expectUpdated();
      },
    );

    test('the git hook stages the documents', () => {
      addExport(root);
      commitAll(root);
      expect(git(root, 'show', 'HEAD:packages/lib/INDEX.md')).toContain('addedLater');
      expect(git(root, 'status', '--porcelain')).toBe('');
      expectUpdated();
    });

    test('agents-check passes, because the baseline silences its finding', () => {
      output(root, 'ctx', 'index');
      output(
        root,
        runner,
        ...(runner === 'nx' ? ['run', 'ctx-workspace:agents-check'] : ['run', 'agents-check']),
      );

      write(root, { 'ctx.baseline.json': null });
      const { status, stdout } = exec(root, 'ctx', 'check', '--json');
      expect(status).toBe(1);
      for (const { file, rule } of JSON.parse(stored['ctx.baseline.json']).findings) {
        expect(JSON.parse(stdout).findings).toContainEqual(expect.objectContaining({ file, rule }));
      }
    });

    test('setting up again loses nothing', () => {
      if (runner === 'nx') output(root, 'nx', 'g', 'ctx:init');
      output(root, 'ctx', 'init', '--agents', ALL_AGENTS, '--git-hook');
      const now = { ...snapshot(root), [GIT_HOOK]: read(root, GIT_HOOK) };
      const entries = (files) => Object.entries(files).flatMap((file) => entriesOf(...file));
      // How the hooks and the server start ctx is renewed, so those are tried instead.
      const isRenewed = (entry) =>
        /ctx (index --stage|hook)|\.agents\/start-ctx|ctx\.(command|args\[\]) =|config\.toml: (command|args) =/.test(
          entry,
        );
      expect(missing(entries(stored), entries(now)).filter((entry) => !isRenewed(entry))).toEqual(
        [],
      );
      expect(now[GIT_HOOK].match(/ctx index --stage/g)).toHaveLength(1);
      expect(hookAnswers(root).map(([, answer]) => answer.includes('lib'))).toEqual([
        true,
        true,
        true,
      ]);
    });

    test("the agent's hooks answer", () => {
      const answers = hookAnswers(root);
      expect(answers).not.toEqual([]);
      for (const [hookEventName, answer] of answers) {
        expect(JSON.parse(answer)).toMatchObject({
          hookSpecificOutput: { hookEventName, additionalContext: expect.stringContaining('lib') },
        });
      }
    });
  });

  // The first release set up no hook but Claude Code's.
  test.runIf(OPENCODE_PLUGIN in release.turbo)("every other agent's hook answers an edit", () => {
    restore(roots.turbo);
    for (const file of Object.keys(EDIT_EVENTS))
      expect(editAnswer(roots.turbo, file), file).toContain('packages/lib/src/tax.ts');
    expect(opencodeAnswer(roots.turbo)).toContain('packages/lib/src/tax.ts');
  });

  test.each(MCP_SETTINGS.filter((file) => file in release.turbo))(
    'the MCP server in %s answers',
    async (file) => {
      restore(roots.turbo);
      await withServer(roots.turbo, file, async (client) => {
        for (const tool of ['impact', 'tests', 'pack', 'project']) {
          const answer = await client.callTool({ name: tool, arguments: { targets: ['lib'] } });
          expect(answer.isError, JSON.stringify(answer)).toBeFalsy();
          expect(answer.content[0].text).toContain('lib');
        }
      });
    },
  );

  test.each(release.scenarios)('keeps the exit code and fields of $name', (scenario) => {
    const { status, stderr, fields } = play(roots.turbo, scenario);
    expect(status, stderr).toBe(scenario.status);
    // The report was wrong to list an import from above its folder, so that field shows at the root.
    const atRoot =
      scenario.args[0] === 'report'
        ? play(roots.turbo, { ...scenario, args: scenario.args.with(1, '.') }).fields
        : [];
    expect(missing(scenario.fields, [...fields, ...atRoot])).toEqual([]);
  });

  test.each(Object.entries(release.surface))('keeps all of its %s', async (area, recorded) => {
    // From the cache, this task let a distributed run pass on stale documents.
    const kept = recorded
      .filter((line) => line !== 'ctx-workspace:agents-md is cached')
      // The config excludes this project, and one without documents has no task.
      .filter((line) => !line.startsWith('legacy:agents-md '));
    expect(missing(kept, await readArea(area, roots))).toEqual([]);
  });
});
