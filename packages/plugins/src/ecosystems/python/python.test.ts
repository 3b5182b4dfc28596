import { edgesIn, partOf, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const project = (name, rest = '') => `[project]\nname = "${name}"\n${rest}`;

test('a uv workspace, by normalised names, extras and groups', async () => {
  const graph = await partsIn({
    'pyproject.toml':
      '[tool.uv.workspace]\nmembers = ["libs/*"]\n[dependency-groups]\ndev = ["pytest"]\n',
    'libs/api/pyproject.toml': project(
      'api',
      `dependencies = ["My.Core[fast]>=1; python_version>'3'", "FastAPI", "forked"]
optional-dependencies.pdf = ["pdf"]
[dependency-groups]
test = ["kit", { include-group = "dev" }]
[tool.uv.sources]
forked = { git = "https://example.com/forked" }`,
    ),
    'libs/api/tests/test_a.py': '',
    ...Object.fromEntries(
      ['my_core', 'pdf', 'kit', 'forked'].map((name) => [
        `libs/${name}/pyproject.toml`,
        project(name),
      ]),
    ),
  });
  expect(edgesIn(graph)['api@libs/api']).toBe('kit:tests my_core:runtime pdf:runtime');
  expect(partOf(graph, 'api').libraries).toEqual(['fastapi', 'forked']);
  expect([testOf(graph, 'api'), testOf(graph, 'kit')]).toEqual([
    '.$ uv run --all-packages --group test pytest libs/api',
    undefined,
  ]);
});

test('Poetry, PDM and setuptools', async () => {
  const graph = await partsIn({
    'a/pyproject.toml':
      '[tool.poetry]\nname = "a"\n[tool.poetry.dependencies]\npython = "3"\nother = { path = "../b" }\nd = "1"\n[tool.poetry.group.dev.dependencies]\nc = { path = "../c" }\n',
    'a/poetry.lock': '[[package]]\nname = "d"\n',
    'a/test_a.py': '',
    'b/pyproject.toml': project(
      'b',
      'dependencies = ["x @ file:///${PROJECT_ROOT}/../c"]\n[tool.pdm.dev-dependencies]\ndev = ["-e file:///${PROJECT_ROOT}/../d#egg=d"]',
    ),
    'c/setup.py':
      'NEEDS = [\n  "d>=1",  # why, "e"\n]\nsetup(\n  name="c",\n  install_requires=NEEDS,\n  extras_require={"test": ["e[x]"]},\n)\n',
    'c/tests/test_c.py': 'import unittest\n',
    'd/setup.py': 'setup()',
    'd/setup.cfg': '[metadata]\nname = d\n[options]\ninstall_requires =\n  e\n',
    'e/setup.py': 'setup(name="e", install_requires=read("needs.txt"))',
    'tools/pyproject.toml': '[tool.ruff]\n',
  });
  expect(edgesIn(graph)).toEqual({
    'a@a': 'b:runtime c:tests',
    'b@b': 'c:runtime d:tests',
    'c@c': 'd:runtime e:tests',
    'd@d': 'e:runtime',
    'e@e': '',
  });
  expect(partOf(graph, 'e').notFollowed).toEqual(['the dependencies that its build computes']);
  expect([testOf(graph, 'a'), testOf(graph, 'c')]).toEqual([
    'a$ poetry run pytest',
    'c$ python3 -m unittest discover -s tests',
  ]);
});

test('requirements files for tests, with paths from the top of the repository', async () => {
  const project = (name) => `[project]\nname = "${name}"\n`;
  const graph = await partsIn({
    'tools/kit/pyproject.toml': project('shop-kit'),
    'tools/kit/src/kit/test_base.py': 'class Base: pass\n',
    'sdk/pyproject.toml': project('sdk'),
    'sdk/test-requirements.txt': 'pytest==8\n-e tools/kit\n',
    'api/pyproject.toml': project('api'),
    'api/requirements/dev.in': '-e ../sdk[all]\nshop_kit\n',
    'api/docs-requirements.txt': '-e api\n',
  });
  expect(edgesIn(graph)).toEqual({
    'api@api': 'sdk:tests shop-kit:tests',
    'sdk@sdk': 'shop-kit:tests',
    'shop-kit@tools/kit': '',
  });
  expect(graph.files.get('tools/kit/src/kit/test_base.py').kind).toBe('source');
});

test('uv is told of the requirements file that has the runner', async () => {
  const graph = await partsIn({
    'pyproject.toml': '[tool.uv.workspace]\nmembers = ["sdk"]\n',
    'sdk/pyproject.toml': '[project]\nname = "sdk"\n',
    'sdk/test-requirements.txt': 'pytest\n',
    'sdk/tests/test_a.py': 'def test_a(): pass\n',
  });
  expect(testOf(graph, 'sdk')).toBe(
    '.$ uv run --all-packages --with-requirements sdk/test-requirements.txt pytest sdk',
  );
});

const UNIT = 'import os, unittest\nclass A(unittest.TestCase):\n  def test_a(self): pass\n';

test.each([
  [['app/__init__.py', 'app/test_a.py'], ['']],
  [['lib/app/__init__.py', 'lib/app/test_a.py'], ['-s lib']],
  [['tests/unit/__init__.py', 'tests/unit/test_a.py'], ['-s tests']],
  [
    ['a_test.py', 'tests/test_a.py'],
    ['-p *_test.py', '-s tests'],
  ],
])('unittest finds %j', async (paths, calls) => {
  const graph = await partsIn({
    'pyproject.toml': project('app'),
    ...Object.fromEntries(paths.map((path) => [path, path.includes('__') ? '' : UNIT])),
  });
  expect(partOf(graph, 'app').commands.map(({ args }) => args.slice(4).join(' '))).toEqual(calls);
});

test('a test outside a class needs pytest, and one that pytest would pass over is named', async () => {
  const graph = await partsIn({
    'pyproject.toml': project('app'),
    'tests.py': `${UNIT}def test_b(): pass\n`,
  });
  expect(testOf(graph, 'app')).toBe('.$ python3 -m pytest tests.py');
});

test.each([
  ['dev = ["pytest"]', '', 'pytest'],
  ['dev = ["pytest"]', 'default-groups = []', '--group dev pytest'],
  ['qa = ["pytest"]', 'default-groups = "all"', 'pytest'],
  ['qa = ["pytest"]\ndev = [{ include-group = "qa" }]', '', 'pytest'],
  ['qa = ["pytest-cov"]', '', '--group qa pytest'],
  ['dev = ["pytest"]\ndata = ["PyYAML"]\ndocs = ["sphinx"]', '', '--group data pytest'],
  [
    'qa = ["pytest"]\ndata = ["PyYAML"]',
    'conflicts = [[{ group = "qa" }, { group = "data" }]]',
    '--group qa pytest',
  ],
  ['', '', '--with pytest pytest'],
])('uv installs what the tests need: %j, %j', async (groups, settings, args) => {
  const graph = await partsIn({
    'pyproject.toml': project('app', `[dependency-groups]\n${groups}\n[tool.uv]\n${settings}`),
    'test_a.py': 'import yaml\ndef test_a(): pass\n',
  });
  expect(testOf(graph, 'app')).toBe(`.$ uv run ${args}`);
});
