import { buildGraph, type Graph } from '@ctxgraph/graph';
import { monorepo, type Tree } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { impactOf, type Impact, type TargetImpact } from '../impact';
import type { Question } from '../targets/targets';

export async function graphAt(root: string): Promise<Graph> {
  return buildGraph(await readWorkspace(root), { writeCache: false });
}

export async function ask(
  root: string,
  question: Partial<Question>,
  why?: string,
): Promise<Impact> {
  return impactOf(await graphAt(root), { targets: [], cwd: root, ...question }, why);
}

/** The distance and the name of each file that is reached. */
export function short({ files }: TargetImpact): string[] {
  return files.map(({ path, distance }) => `${distance} ${path.replace(/.*\//, '')}`);
}

const scripts = { test: 'vitest run' };

/** `app` uses one of the three files behind the barrel of `lib`. */
export const SHOP: Tree = monorepo(
  { lib: { scripts }, app: { scripts } },
  {
    'packages/lib/src/index.ts':
      "export * from './tax';\nexport * from './rates';\nexport { refund } from './refund';\n",
    'packages/lib/src/rates.ts': 'export const rate = 1;\nexport type Region = string;\n',
    'packages/lib/src/tax.ts':
      "import { rate } from './rates';\nexport function net() {\n  return 7;\n}\nexport function gross() {\n  return net() * rate;\n}\nexport function label() {}\n",
    'packages/lib/src/refund.ts': 'export function refund() {}\n',
    'packages/lib/src/gross.test.ts': "import { gross } from './index';\n",
    'packages/lib/src/label.test.ts': "import { label } from './index';\n",
    'packages/lib/src/refund.test.ts': "import { refund } from './index';\n",
    'packages/app/src/pay.ts': "import { gross } from 'lib';\nexport const pay = () => gross();\n",
    'packages/app/src/pay.test.ts': "import { pay } from './pay';\n",
  },
);
