/** A Claude Code hook. It adds facts to the agent's context, and never gets in its way. */

import { text } from 'node:stream/consumers';
import { editNote, findTarget } from '@ctxgraph/ask';
import { workspaceSummary } from '@ctxgraph/documents';
import { asObject, asString, type JsonObject } from '@ctxgraph/workspace';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphQuietly } from '../load-graph';
import type { Common } from '../main';

export async function run({ cwd }: Common): Promise<ExitCode> {
  try {
    const event = asObject(process.stdin.isTTY ? {} : JSON.parse(await text(process.stdin)));
    const additionalContext = await contextFor(
      event,
      cwd === '.' ? (asString(event.cwd) ?? cwd) : cwd,
    );
    if (additionalContext !== '') {
      console.log(
        JSON.stringify({
          hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext },
        }),
      );
    }
  } catch (error) {
    // An error here would interrupt the agent on every edit, so it shows only on request.
    if (process.env.CTX_DEBUG) console.error(error);
  }
  return EXIT.fine;
}

async function contextFor(event: JsonObject, cwd: string): Promise<string> {
  const name = event.hook_event_name;
  if (name === 'SessionStart' || name === 'SubagentStart')
    return workspaceSummary(await loadGraphQuietly(cwd));

  const edited = asString(asObject(event.tool_input).file_path);
  if (
    name !== 'PostToolUse' ||
    edited === undefined ||
    !/Edit|Write/.test(asString(event.tool_name) ?? '')
  )
    return '';
  const graph = await loadGraphQuietly(cwd);
  const { paths } = await findTarget(graph, edited, cwd);
  const file = paths.length === 1 ? graph.files.get(paths[0] ?? '') : undefined;
  return file ? editNote(graph, file) : '';
}
