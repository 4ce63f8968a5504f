import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** An HTTP server on loopback. `handle` gets `{path, headers, body}`, a JSON body parsed, and the response. */
export async function startServer(handle) {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const isJson = body && request.headers['content-type'] !== 'application/x-protobuf';
    await handle({ path: request.url, headers: request.headers, body: isJson ? JSON.parse(body) : body }, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

export function sendJson(response, body, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

const completion =
  (message, finishReason = 'stop', extra = {}) =>
  (response) =>
    sendJson(response, {
      id: 'chatcmpl-scripted',
      object: 'chat.completion',
      model: 'scripted',
      choices: [{ index: 0, finish_reason: finishReason, message: { role: 'assistant', ...message } }],
      usage: { prompt_tokens: 100, completion_tokens: 20, total_tokens: 120 },
      ...extra,
    });

class Fault {
  constructor(readonly send) {}
}

/** What a script can give instead of an answer. */
export const faults = {
  status: (status, message = 'Scripted failure', headers = {}) =>
    new Fault((response) => sendJson(response, { error: { message } }, status, headers)),
  rateLimit: (seconds = 0) => faults.status(429, 'Rate limit reached', { 'retry-after': String(seconds) }),
  silence: new Fault(() => {}),
  hangUp: new Fault((response) => response.destroy()),
  refusal: new Fault(completion({ content: null, refusal: 'I cannot help with that.' })),
  cutOff: new Fault(completion({ content: '{"text": "Hello, the' }, 'length')),
  text: (content, extra = {}) => new Fault(completion({ content }, 'stop', extra)),
  body: (body, status = 200) => new Fault((response) => sendJson(response, body, status)),
};

/**
 * A scripted OpenAI chat server. The script maps a prompt's name to its reply: an answer object, one of `faults`, a
 * function of the request's data that gives either, or a list of these to use in turn, of which the last repeats.
 * A prompt with no script gets a 400. Every answer costs 100 tokens in and 20 out.
 */
export async function startChatServer(script = {}) {
  const requests = [];
  const { origin, close } = await startServer(async ({ path, headers, body }, response) => {
    // A request that is repeated without its schema has no name.
    const prompt = body.response_format?.json_schema?.name ?? requests.at(-1)?.prompt;
    const turn = requests.filter((earlier) => earlier.prompt === prompt).length;
    const data = JSON.parse(body.messages.at(-1).content);
    requests.push({ prompt, instructions: body.messages[0].content, data, path, headers, body });

    const replies = [script[prompt] ?? faults.status(400, `No script for ${prompt}`)].flat();
    const next = replies[Math.min(turn, replies.length - 1)];
    const reply = typeof next === 'function' ? await next(data) : next;
    (reply instanceof Fault ? reply : faults.text(JSON.stringify(reply))).send(response);
  });
  const baseUrl = `${origin}/v1`;
  return {
    requests,
    close,
    /** For `models.chat` in the settings. */
    settings: { model: 'scripted', baseUrl },
    /** The same, for a command's environment. */
    env: { FIRSTREPLY_LLM_MODEL: 'scripted', OPENAI_BASE_URL: baseUrl },
  };
}
