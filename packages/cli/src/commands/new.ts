import { findTarget, planSections } from '@ctxgraph/ask';
import { asText, baselineSections, reportOf } from '@ctxgraph/check';
import { findRecords, newRecord, type Draft, type WrittenKind } from '@ctxgraph/knowledge';
import { Edits, writeEdits } from '@ctxgraph/setup';
import { at, InputError } from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import { FINDINGS } from '../colours';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphWithAllWarnings } from '../load-graph';
import { complain, say } from '../terminal';

interface Options extends Common {
  for?: string[];
}

const FIRST_STATUS = { decision: 'proposed', plan: 'active', spec: 'draft', issue: 'open' };

export default {
  description: 'start a decision, plan, spec or known issue, or record where the check stands',
  example: 'ctx new plan "Split billing" --for @shop/billing',
  arguments: [
    new Argument('<kind>').choices([...Object.keys(FIRST_STATUS), 'baseline']),
    new Argument('<title>'),
  ],
  options: [new Option('--for <targets...>', 'the projects, folders or files that it applies to')],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, for: names = [] }: Options,
  [kind, title = '']: string[],
): Promise<ExitCode> {
  const graph = await loadGraphWithAllWarnings(cwd);
  const targets = await Promise.all(names.map((name) => findTarget(graph, name, cwd)));
  const near = targets.map((target) => target.project?.root ?? target.place ?? at(target.paths, 0));
  const now = new Date();
  const common = {
    date: new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10),
    near,
    appliesTo:
      targets.length > 0
        ? targets.map(({ project }, index) => project?.name ?? at(near, index))
        : undefined,
  };

  let draft: Draft;
  if (kind === 'baseline') {
    const report = await reportOf(graph);
    if (report.findings.some(({ severity }) => severity === 'error')) {
      say(asText(report), FINDINGS);
      complain('error: No baseline was recorded, since the check has errors. Mend them first.');
      return EXIT.attention;
    }
    // It names every project, and binds none.
    draft = {
      ...common,
      appliesTo: common.appliesTo ?? [],
      kind: 'decision',
      title: title.trim() && `Baseline: ${title}`,
      status: 'accepted',
      sections: baselineSections(graph, report),
      isComplete: true,
    };
  } else {
    const written = kind as WrittenKind;
    draft = {
      ...common,
      kind: written,
      title,
      status: FIRST_STATUS[written],
      sections: written === 'plan' ? planSections(graph, targets) : {},
    };
  }

  const { path, text } = newRecord(graph, await findRecords(graph), draft);
  const edits = new Edits(graph.workspace.root);
  if (edits.exists(path)) throw new InputError(`${path} exists already. Choose another title.`);
  edits.change(path, () => text);
  for (const line of writeEdits(edits, false)) say(line);
  say(
    `${kind === 'baseline' ? 'Run' : 'Fill it in, and run'} "ctx index" to link it from the documents.`,
  );
  return EXIT.fine;
}
