/** Instructions that an agent cuts short, or never sees. */

import { AGENTS, hiddenRules, Instructions } from '@ctxgraph/agents';
import type { Graph } from '@ctxgraph/graph';
import { nameOf } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';

const ALWAYS_LOADED = new Set(['AGENTS.md', ...AGENTS.flatMap(({ alwaysLoaded }) => alwaysLoaded)]);

export function loadingFindings({ workspace }: Graph, files: InstructionFile[]): Finding[] {
  const instructions = new Instructions(workspace);
  const findings: Finding[] = [];
  const { maxLines, maxBytes = Infinity } = workspace.config.check;

  for (const { path: file, text } of files.filter(({ path }) => ALWAYS_LOADED.has(nameOf(path)))) {
    const [lines, bytes] = [text.trimEnd().split('\n').length, Buffer.byteLength(text)];
    const common = {
      rule: 'over-budget',
      severity: 'warning',
      file,
      fix: 'Move what is about one project there: see ctx migrate.',
    } as const;
    if (lines > maxLines)
      findings.push({
        ...common,
        line: maxLines + 1,
        message: `It has ${lines} lines, over the limit of ${maxLines}.`,
        subject: 'lines',
      });
    if (bytes > maxBytes)
      findings.push({
        ...common,
        line: 1,
        message: `It has ${bytes} bytes, over the limit of ${maxBytes}.`,
        subject: 'bytes',
      });
  }

  const checked = new Set(files.map(({ path }) => path));
  const listed = workspace.files.paths.filter(
    (path) =>
      /^AGENTS(\.override)?\.md$/.test(nameOf(path)) &&
      checked.has(workspace.files.real(path) ?? ''),
  );
  for (const file of listed) {
    for (const { name, obstacles } of AGENTS)
      for (const obstacle of obstacles?.(instructions, file) ?? [])
        findings.push({ ...obstacle, file, subject: name });
  }
  const documents = listed.filter((path) => nameOf(path) === 'AGENTS.md');
  return findings.concat(
    hiddenRules(instructions, documents).filter(({ file }) => workspace.files.has(file)),
  );
}
