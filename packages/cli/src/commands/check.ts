import {
  applyRewrites,
  asGithub,
  asJson,
  asSarif,
  asText,
  BASELINE,
  canBeAccepted,
  check,
  foldPairs,
  reportOf,
  writeBaseline,
  type Report,
} from '@ctxgraph/check';
import { count, readSettled } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { readWorkspace, tryGit } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { FINDINGS } from '../colours';
import { JSON_OPTION, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { finishGraph, loadGraphWithAllWarnings, startGraph } from '../load-graph';
import { complain, say, warn } from '../terminal';

interface Options extends Common {
  json?: boolean;
  format: 'text' | 'github' | 'sarif';
  writeBaseline?: boolean;
  fix?: boolean;
  base?: string;
}

export default {
  description: 'find stale, false or unread instructions, and imports against the architecture',
  example: 'ctx check --format github',
  options: [
    JSON_OPTION,
    new Option('--format <format>', 'for a pull request')
      .choices(['text', 'github', 'sarif'])
      .default('text')
      .conflicts('json'),
    new Option('--write-baseline', "accept today's findings, so that only new ones fail").conflicts(
      ['base', 'fix'],
    ),
    new Option('--fix', 'rewrite the paths and scripts whose new names git knows'),
    new Option('--base <ref>', 'report only what broke since the branch left this ref'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, json, format, fix, base, ...options }: Options): Promise<ExitCode> {
  if (options.writeBaseline) return record(await loadGraphWithAllWarnings(cwd));
  let [root, report] = await reportAt(cwd, base);
  const fixed = fix ? applyRewrites(root, report.findings) : [];
  // Other formats are for programs, which expect nothing else.
  for (const line of fixed) (json || format !== 'text' ? complain : say)(line);
  if (fixed.length > 0) [root, report] = await reportAt(cwd, base);

  const { findings } = report;
  if (json) console.log(asJson(findings));
  else if (format === 'text') say(asText(report), FINDINGS);
  else
    say(
      (format === 'github' ? asGithub : asSarif)(
        findings,
        tryGit(root, 'rev-parse', '--show-prefix') ?? '',
      ),
    );
  return findings.some(({ severity }) => severity === 'error') ? EXIT.attention : EXIT.fine;
}

async function reportAt(cwd: string, base: string | undefined): Promise<[root: string, Report]> {
  const survey = await startGraph(await readWorkspace(cwd), true);
  const graph = await finishGraph(survey, { writeCache: true, keepGraph: true });
  const said = graph.warnings.length;
  const report = await reportOf(graph, base, readSettled(survey) !== undefined);
  warn(graph.warnings.slice(said));
  return [graph.workspace.root, report];
}

async function record(graph: Graph): Promise<ExitCode> {
  const all = await check(graph);
  const blocking = all.filter((finding) => !canBeAccepted(finding));
  if (blocking.length > 0) {
    say(asText({ findings: blocking, accepted: 0 }), FINDINGS);
    complain(
      'error: No baseline was written. Mend these first: they would make it record the wrong things.',
    );
    return EXIT.attention;
  }
  writeBaseline(graph.workspace.root, all);
  say(`Recorded ${count(foldPairs(all).length, 'finding')} in ${BASELINE}. Commit it.`);
  return EXIT.fine;
}
