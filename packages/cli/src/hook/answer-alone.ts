import { answerHook, type HookCall } from '@ctxgraph/agents';
import { debug } from '../debug';
import { loadGraphQuietly } from '../load-graph';

/** Answers in the hook's own process. */
export async function answerAlone(call: HookCall): Promise<object | undefined> {
  const { answer, session } = await answerHook(call, loadGraphQuietly);
  session?.save().forEach(debug);
  return answer;
}
