import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { readWorkspace } from './read-workspace';

const open = (tree) => readWorkspace(folderWith({ 'package.json': {}, ...tree }));

test.each([
  ['# comment\nexclud: {}', 'ctx.config.yaml:2: unknown setting "exclud". Did you mean "exclude"?'],
  ['exclude:\n  file: []', 'ctx.config.yaml:2: unknown setting "file". Did you mean "files"?'],
  ['tests:\n  - a\n  - 3', 'ctx.config.yaml:3: "tests.1" must be a string.'],
  ['claudeMd: maybe', 'ctx.config.yaml:1: "claudeMd" must be true, false or auto.'],
  [
    'templates: ../out',
    'ctx.config.yaml:1: "templates" must be a relative path inside the workspace.',
  ],
  ['tests:\n  - **/a.ts', /ctx.config.yaml:2: .*Quote values that start with \*/],
  ['a: [\n', 'ctx.config.yaml:2: not valid YAML'],
  ['- a', 'ctx.config.yaml:1: the config must be a mapping of settings.'],
])('%j is rejected', async (text, message) => {
  await expect(open({ 'ctx.config.yaml': text })).rejects.toThrow(message);
});

test('JSON is read too, with lines', async () => {
  await expect(open({ 'ctx.config.json': '{\n\t// why\n\t"tests": 1,\n}' })).rejects.toThrow(
    'ctx.config.json:3: "tests" must be a list.',
  );
});

test('two config files are one too many', async () => {
  await expect(open({ 'ctx.config.json': '{}', 'ctx.config.yaml': '' })).rejects.toThrow(
    'Keep one',
  );
});
