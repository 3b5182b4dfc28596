import { join } from 'node:path';
import {
  asGithub,
  asJson,
  asSarif,
  asText,
  BASELINE,
  baselineText,
  canBeAccepted,
  check,
  withoutAccepted,
} from '@ctxgraph/check';
import { count } from '@ctxgraph/documents';
import { tryGit, writeAtomically } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { JSON_OPTION, type Common, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';

interface Options extends Common {
  json?: boolean;
  format: 'text' | 'github' | 'sarif';
  writeBaseline?: boolean;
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
    new Option('--write-baseline', "accept today's findings, so that only new ones fail"),
  ],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, json, format, writeBaseline }: Options): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const { root } = graph.workspace;
  const all = await check(graph);

  if (writeBaseline) {
    const blocking = all.filter((finding) => !canBeAccepted(finding));
    if (blocking.length > 0) {
      console.log(asText(blocking, 0));
      console.error(
        'error: No baseline was written. Mend these first: they would make it record the wrong things.',
      );
      return EXIT.attention;
    }
    writeAtomically(join(root, BASELINE), baselineText(all));
    console.log(`Recorded ${count(all.length, 'finding')} in ${BASELINE}. Commit it.`);
    return EXIT.fine;
  }

  const findings = withoutAccepted(root, all);
  if (json) console.log(asJson(findings));
  else if (format === 'text') console.log(asText(findings, all.length - findings.length));
  else
    console.log(
      (format === 'github' ? asGithub : asSarif)(
        findings,
        tryGit(root, 'rev-parse', '--show-prefix') ?? '',
      ),
    );
  return findings.some(({ severity }) => severity === 'error') ? EXIT.attention : EXIT.fine;
}
