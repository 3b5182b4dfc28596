import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const ASSERTS = "const assert = require('assert'); assert(require('../sum').sum());";

test.each([
  ['node checks/sum.js', ASSERTS, true],
  ['cd checks && python3 ./all.py', ASSERTS, true],
  ['node checks/sum.js', "require('../sum').sum();", false],
  ['npm run generate', ASSERTS, false],
])('a test script %j that runs %j makes it a test: %s', async (script, text, isTest) => {
  const graph = await graphOf({
    'package.json': { name: 'solo', scripts: { test: script, generate: 'node checks/sum.js' } },
    'sum.js': 'exports.sum = () => 1;',
    'checks/all.py': 'NODE = ["node"]\ncheck_call(NODE + ["sum"])\n',
    'checks/sum.js': text,
  });
  expect(fileOf(graph, 'sum.js').tests.nearest).toEqual(isTest ? ['checks/sum.js'] : []);
});
