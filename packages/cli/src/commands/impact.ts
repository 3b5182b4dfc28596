import { impactMarkdown, impactOf, impactText } from '@ctxgraph/ask';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import type { Asking } from '../main';

interface Options extends Asking {
  why?: string;
  format: 'text' | 'markdown';
}

export async function run(
  { cwd, base, json, why, format }: Options,
  targets: string[],
): Promise<ExitCode> {
  const impact = await impactOf(await loadGraph(cwd), { targets, base, cwd }, why);
  if (json) console.log(JSON.stringify(impact, null, 2));
  else console.log(format === 'markdown' ? impactMarkdown(impact) : impactText(impact, why));
  return EXIT.fine;
}
