// Serves the page and its contract, and stores each upload as Parquet if every row meets that contract.
// The page's check is a courtesy: anybody can post here without it.

import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SchemacastError } from 'schemacast';
import { readContract, reconcileFile } from 'schemacast/node';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { PORT = 8080, PAGE = here('../out/page'), UPLOADS = here('../out/uploads') } = process.env;
const MOST_BYTES = 200 * 2 ** 20;
const MEDIA_TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };
// Parquet's compression is WebAssembly.
const SECURITY_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const contract = await readContract(here('../orders.yaml'));
const pageFiles = new Set(await readdir(PAGE));
await mkdir(UPLOADS, { recursive: true });

function answer(response, status, body, type = 'application/json') {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': SECURITY_POLICY });
  response.end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
}

async function receive(request, response) {
  // Node reads no more of a body than its stated length.
  if (!(Number(request.headers['content-length']) <= MOST_BYTES))
    return answer(response, 413, { problems: [`State a Content-Length of at most ${MOST_BYTES} bytes.`] });
  const id = randomUUID();
  try {
    // The request stays open after a bad row, so that the answer can still reach its sender.
    const body = request.iterator({ destroyOnReturn: false });
    const { rows } = await reconcileFile(body, contract, { out: join(UPLOADS, `${id}.parquet`) });
    answer(response, 201, { id, rows });
  } catch (error) {
    if (!(error instanceof SchemacastError) || error.code === 'FAILED_WRITE_FILE') throw error;
    answer(response, 422, { problems: (error.problems ?? [error]).map(({ message }) => message) });
  } finally {
    request.resume();
  }
}

async function route(request, response) {
  const name = request.url.replace(/\?.*/, '').slice(1) || 'index.html';
  if (request.method === 'POST' && name === 'uploads') return receive(request, response);
  if (name === 'contract') return answer(response, 200, { contract, mostBytes: MOST_BYTES });
  if (pageFiles.has(name)) return answer(response, 200, await readFile(join(PAGE, name)), MEDIA_TYPES[extname(name)]);
  answer(response, 404, { problems: ['There is no such page.'] });
}

const server = createServer((request, response) =>
  route(request, response).catch((error) => {
    console.error(error);
    answer(response, 500, { problems: ['The server failed. Try again later.'] });
  }),
);
server.listen(PORT, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${server.address().port}/`));
