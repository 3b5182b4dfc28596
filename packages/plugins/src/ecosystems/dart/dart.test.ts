import { edgesIn, partsIn, testOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('a workspace links by name, and any package by path', async () => {
  const graph = await partsIn({
    'pubspec.yaml': 'name: _\nworkspace: [app, pkgs/*]\n',
    'app/pubspec.yaml':
      'name: app\ndependencies:\n  core: ^1.0.0\n  flutter: { sdk: flutter }\ndev_dependencies:\n  kit: { path: ../kit }\n',
    'app/test/a_test.dart': '',
    'app/android/settings.gradle': "include ':app'",
    'pkgs/core/pubspec.yaml': 'name: core\n',
    'kit/pubspec.yaml': 'name: kit\ndependencies:\n  core: ^1.0.0\n',
  });
  expect(edgesIn(graph)).toEqual({
    'app@app': 'core:runtime kit:tests',
    'core@pkgs/core': '',
    'kit@kit': '',
  });
  expect(testOf(graph, 'app')).toBe('app$ flutter test');
});
