// A server loads the hook's code only when the first hook comes.
import { answerHook } from '@ctxgraph/agents';

export { answerHook };
