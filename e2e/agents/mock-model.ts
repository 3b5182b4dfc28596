/** A model on loopback that makes the tool calls of a script, in the protocols of all the clients. */

import { createServer, type Server } from 'node:http';
import { text } from 'node:stream/consumers';

export interface Call {
  name: string;
  input: unknown;
}

export const ANSWER = 'The mock has answered.';

type Event = Record<string, unknown>;

/** @param requests gets the body of each request of the main conversation. */
export function mockModel(script: Call[], requests: string[]): Server {
  return createServer((request, response) => {
    void text(request).then((body) => {
      const url = request.url ?? '';
      const protocol = [
        { path: '/messages', events: anthropic },
        { path: '/responses', events: openai },
        { path: 'streamGenerateContent', events: gemini },
      ].find(({ path }) => url.includes(path) && !url.includes('count_tokens'));
      if (!protocol) {
        response.writeHead(404).end('{}');
        return;
      }
      // Titles and other side requests come without tools.
      const isMain =
        /"(input_schema|functionDeclarations)"/.test(body) || url.includes('/responses');
      const turn = isMain ? requests.push(body) - 1 : -1;
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      for (const event of protocol.events(script[turn], `call_${turn}`)) {
        const name = typeof event.type === 'string' ? `event: ${event.type}\n` : '';
        response.write(`${name}data: ${JSON.stringify(event)}\n\n`);
      }
      response.end();
    });
  });
}

function anthropic(call: Call | undefined, id: string): Event[] {
  const usage = { input_tokens: 1, output_tokens: 1 };
  return [
    {
      type: 'message_start',
      message: { id, type: 'message', role: 'assistant', model: 'mock', content: [], usage },
    },
    {
      type: 'content_block_start',
      index: 0,
      content_block: call
        ? { type: 'tool_use', id, name: call.name, input: {} }
        : { type: 'text', text: '' },
    },
    {
      type: 'content_block_delta',
      index: 0,
      delta: call
        ? { type: 'input_json_delta', partial_json: JSON.stringify(call.input) }
        : { type: 'text_delta', text: ANSWER },
    },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason: call ? 'tool_use' : 'end_turn' }, usage },
    { type: 'message_stop' },
  ];
}

function openai(call: Call | undefined, id: string): Event[] {
  const item = call
    ? { type: 'custom_tool_call', call_id: id, ...call }
    : { type: 'message', role: 'assistant', id, content: [{ type: 'output_text', text: ANSWER }] };
  return [
    { type: 'response.created', response: { id } },
    { type: 'response.output_item.added', output_index: 0, item },
    { type: 'response.output_item.done', output_index: 0, item },
    { type: 'response.completed', response: { id, status: 'completed', output: [item] } },
  ];
}

function gemini(call: Call | undefined): Event[] {
  const part = call ? { functionCall: { name: call.name, args: call.input } } : { text: ANSWER };
  return [{ candidates: [{ content: { role: 'model', parts: [part] }, finishReason: 'STOP' }] }];
}
