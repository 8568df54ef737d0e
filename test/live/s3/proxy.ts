// Stands between a client and the store, and lets a test spoil chosen requests.

import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ENDPOINT } from './server.js';

export const errorAnswer = (status, code) => ({
  status,
  headers: {},
  body: Buffer.from(`<Error><Code>${code}</Code><Message>Spoiled by the test.</Message></Error>`),
});

function operationOf({ method, url }) {
  const query = new URL(url, ENDPOINT).searchParams;
  if (query.has('list-type')) return 'list';
  if (query.has('uploads')) return 'start';
  if (query.has('uploadId')) return { PUT: 'part', POST: 'complete', DELETE: 'abort' }[method];
  return method.toLowerCase();
}

/**
 * `meddle({ operation, url, nth, forward })` gives the answer to each request; `nth` counts those of its operation from 1.
 * An answer with `cut` loses its connection halfway through the body.
 */
export async function proxy(meddle = ({ forward }) => forward()) {
  const seen = [];
  const server = createServer(async (incoming, outgoing) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const { method, url, headers } = incoming;
    async function forward() {
      const [answer] = await once(request(ENDPOINT + url, { method, headers }).end(body), 'response');
      return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
    }
    const operation = operationOf(incoming);
    seen.push({ operation, url, headers, bytes: body.length });
    const nth = seen.filter((each) => each.operation === operation).length;
    const answer = await meddle({ operation, url, headers, nth, forward });
    outgoing.writeHead(answer.status, answer.headers);
    if (answer.cut) outgoing.write(answer.body.subarray(0, answer.body.length >> 1), () => outgoing.destroy());
    else outgoing.end(answer.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    requests: (operation) => seen.filter((each) => each.operation === operation),
  };
}
