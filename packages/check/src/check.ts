import type { Graph } from '@ctxgraph/graph';
import { findRecords, isShipped } from '@ctxgraph/knowledge';
import { at, compareText, groupBy, memo } from '@ctxgraph/workspace';
import { canBeAccepted } from './baseline';
import { Past } from './history/past';
import { isAboutImports, type Finding } from './reading/finding';
import { instructionFiles, type InstructionFile } from './reading/instruction-files';
import { Present } from './reading/present';
import { architectureFindings } from './rules/architecture';
import { idleGlobs } from './rules/bad-config';
import { badFrontMatter } from './rules/bad-front-matter';
import { badRecords } from './rules/bad-record';
import { cycleFindings } from './rules/cycle';
import { deadCommands } from './rules/dead-command';
import { Paths } from './rules/dead-path';
import { deadSettings } from './rules/dead-setting';
import { duplicateRules } from './rules/duplicate-rule';
import { gonePaths } from './rules/gone-path';
import { loadingFindings } from './rules/loading';
import { publishedDocuments } from './rules/published-document';
import { staleFindings } from './rules/stale';
import { wrongCounts } from './rules/wrong-count';

/**
 * Every finding that is neither turned off nor silenced: those about instructions first, then by file and line.
 * @param isSettled whether the documents are known to be current.
 */
export async function check(graph: Graph, isSettled = false): Promise<Finding[]> {
  const findings = idleGlobs(graph);
  const records = await findRecords(graph);
  const read = await instructionFiles(graph, findings, true);
  const files = read.filter(({ isReference }) => !isReference);
  const isHistory = (file: InstructionFile): boolean =>
    records.some(({ kind, path }) => kind !== 'skill' && path === file.path);
  const [present, past] = [new Present(graph), new Past(graph)];
  const paths = new Paths(graph, present, past);
  for (const file of files.filter((each) => !isHistory(each))) {
    findings.push(
      ...paths.check(file),
      ...(isShipped(graph, file.path) ? [] : deadCommands(graph, file, present, past)),
      ...wrongCounts(file),
      ...(await badFrontMatter(file)),
    );
  }
  const all = findings.concat(
    read.flatMap((file) => (file.isReference ? gonePaths(graph, file, present, past) : [])),
    await deadSettings(graph, present, past),
    isSettled ? [] : await staleFindings(graph),
    loadingFindings(graph, files),
    duplicateRules(files),
    badRecords(graph, records),
    architectureFindings(graph),
    cycleFindings(graph),
    publishedDocuments(graph),
  );

  const { rules } = graph.workspace.config.check;
  const isSilenced = silencer(graph);
  return distinct(all)
    .flatMap((finding) => {
      const severity = rules[finding.rule] ?? finding.severity;
      return severity === 'off' || isSilenced(finding) ? [] : { ...finding, severity };
    })
    .sort(
      (a, b) =>
        Number(isAboutImports(a)) - Number(isAboutImports(b)) ||
        compareText(a.file, b.file) ||
        a.line - b.line ||
        compareText(a.rule, b.rule),
    );
}

/** One line may say the same twice, and each place needs its rewrite. */
function distinct(findings: Finding[]): Finding[] {
  const same = groupBy(findings, (finding) => JSON.stringify({ ...finding, rewrites: undefined }));
  return [...same.values()].map((group) => ({
    ...at(group, 0),
    rewrites: group.flatMap(({ rewrites = [] }) => rewrites),
  }));
}

const IGNORE = /(?:<!--|\/\/|\/\*|#)\s*ctx-ignore\b((?:[ ,]+[a-z]+(?:-[a-z]+)*)*)/;

/** A `ctx-ignore` comment covers its own line or, if it stands alone, the next one with text. */
function silencer({ workspace: { files } }: Graph): (finding: Finding) => boolean {
  const texts = new Map<string, string[]>();
  return (finding) => {
    const { file, line, rule } = finding;
    if (!canBeAccepted(finding) || !files.has(file)) return false;
    const lines = memo(texts, file, () => files.read(file).split('\n'));
    const above =
      lines
        .slice(0, line - 1)
        .findLast((text) => text.trim() !== '')
        ?.trim() ?? '';
    return [
      IGNORE.exec(lines[line - 1] ?? ''),
      above.search(IGNORE) === 0 ? IGNORE.exec(above) : null,
    ].some((match) => {
      const named: string[] = match?.[1]?.match(/[a-z-]+/g) ?? [];
      return match !== null && (named.length === 0 || named.includes(rule));
    });
  };
}
