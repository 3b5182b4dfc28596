/** Our step among Lefthook's. It is known by its command, since a person's step may have its name. */

import { isDeepStrictEqual } from 'node:util';
import { asArray, asObject, asString, loadYaml, type JsonObject } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { HOOK_REASON, isHookCommand, runsStage } from './hook-command';
import type { JsonPath } from './json-edit';
import type { Undoing } from './undoing';

export const LEFTHOOK = ['lefthook.yml', 'lefthook.yaml', '.lefthook.yml', '.lefthook.yaml'];
const OUR_NAME = /^ctx(-\d+)?$/;

interface Step {
  keys: JsonPath;
  name: string;
  run: string;
  settings: JsonObject;
}

export async function joinLefthook(
  edits: Edits,
  path: string,
  folder: string,
  run: string,
): Promise<void> {
  const { parseYaml, withValue } = await loadYaml();
  const hook = preCommitOf(parseYaml(path, edits.text(path)).value);
  const steps = stepsOf(hook);
  const own = steps.find((step) => isOurs(step, folder));
  edits.soThat(HOOK_REASON, () => {
    edits.change(path, (text) => {
      if (own) return own.run === run ? text : withValue(text, [...own.keys, 'run'], run);
      if (isCalledAlready(text, steps, folder)) return text;
      let name = 'ctx';
      for (let number = 2; steps.some((step) => step.name === name); number++)
        name = `ctx-${number}`;
      return Array.isArray(hook.jobs)
        ? withValue(text, ['pre-commit', 'jobs', hook.jobs.length], { name, run })
        : withValue(text, ['pre-commit', 'commands', name], { run });
    });
  });
}

export async function leaveLefthook(undoing: Undoing, path: string, folder: string): Promise<void> {
  const { parseYaml, withoutValue } = await loadYaml();
  const text = undoing.edits.text(path);
  const steps = stepsOf(preCommitOf(parseYaml(path, text).value));
  const step = steps.find(({ name, run }) => OUR_NAME.test(name) && runsStage(run, folder));
  if (!step) return;
  const rest = withoutValue(text, step.keys);
  const isUntouched =
    isOurs(step, folder) &&
    Object.keys(step.settings).every((key) => key === 'run' || key === 'name') &&
    isDeepStrictEqual(rest.match(/#.*/g), text.match(/#.*/g));
  if (isUntouched) undoing.edits.change(path, () => rest);
  else undoing.leave('edited', path, step.keys);
}

function isOurs({ name, run }: Step, folder: string): boolean {
  return OUR_NAME.test(name) && isHookCommand(run, folder);
}

/** A call that is in none of the steps may stand in a group of jobs, so then the whole text counts. */
function isCalledAlready(text: string, steps: Step[], folder: string): boolean {
  const calls = steps.map(({ run }) => run).filter((run) => run.includes('ctx index --stage'));
  const lines = (calls.length > 0 ? calls.join('\n') : text).split('\n');
  return lines.some((line) => runsStage(line, folder));
}

function preCommitOf(config: unknown): JsonObject {
  return asObject(asObject(config)['pre-commit']);
}

function stepsOf({ jobs, commands }: JsonObject): Step[] {
  const step = (keys: JsonPath, name: unknown, settings: JsonObject): Step => ({
    keys: ['pre-commit', ...keys],
    name: asString(name) ?? '',
    run: asString(settings.run) ?? '',
    settings,
  });
  return [
    ...asArray(jobs).map((job, index) => step(['jobs', index], asObject(job).name, asObject(job))),
    ...Object.entries(asObject(commands)).map(([name, command]) =>
      step(['commands', name], name, asObject(command)),
    ),
  ];
}
