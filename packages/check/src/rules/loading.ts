/** Instructions that an agent cuts short, or never sees. */

import { Instructions } from '@ctxgraph/ask';
import type { Graph } from '@ctxgraph/graph';
import { folderOf, joinPath, nameOf } from '@ctxgraph/workspace';
import type { Finding } from '../finding';
import type { InstructionFile } from '../instruction-files';

const ALWAYS_LOADED =
  /^((AGENTS(\.override)?|CLAUDE|GEMINI|copilot-instructions)\.md|\.cursorrules)$/;

export function loadingFindings({ workspace }: Graph, files: InstructionFile[]): Finding[] {
  const instructions = new Instructions(workspace);
  const findings: Finding[] = [];
  const { maxLines, maxBytes = Infinity } = workspace.config.check;

  for (const { path: file, text } of files.filter(({ path }) => ALWAYS_LOADED.test(nameOf(path)))) {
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
    const folder = folderOf(file);
    const codex = instructions.codex(folder);
    const own = codex.files.find(({ path }) => path === file);
    if (own?.overLimit) {
      const total = codex.files.reduce((sum, { bytes }) => sum + bytes, 0);
      const message = `Codex cuts it here: with the files above it, it makes ${total} bytes, and the limit is ${codex.limit.bytes}.`;
      findings.push({
        rule: 'over-budget',
        severity: 'error',
        file,
        line: own.text.split('\n').length,
        message,
        fix: 'Shorten it, or the files above it.',
        subject: 'codex',
      });
    }
    if (nameOf(file) !== 'AGENTS.md') continue;

    const never = (subject: string, message: string, fix: string): void => {
      findings.push({
        rule: 'not-loaded',
        severity: 'warning',
        file,
        line: 1,
        message,
        fix,
        subject,
      });
    };
    // A personal override or CLAUDE.local.md is ignored by git, and is nobody else's concern.
    if (workspace.files.has(joinPath(folder, 'AGENTS.override.md'))) {
      never(
        'codex',
        'Codex reads AGENTS.override.md beside it instead.',
        'Merge the two, or remove the override.',
      );
    }
    const claude = instructions.claude(folder);
    const shadow = claude.files.find(
      ({ path }) => nameOf(path) === 'CLAUDE.md' && workspace.files.has(path),
    );
    const isCopied = claude.files.some(
      ({ path }) =>
        workspace.files.has(path) && workspace.files.read(path) === workspace.files.read(file),
    );
    if (shadow && !isCopied && claude.neverLoaded.some(({ path }) => path === file)) {
      never(
        'claude',
        `Claude Code does not read it, because of ${shadow.path}.`,
        'Put "@AGENTS.md" into a CLAUDE.md beside it, or run ctx index.',
      );
    }
  }
  return findings;
}
