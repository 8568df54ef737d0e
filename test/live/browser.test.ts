import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { launchChromium } from './chromium.js';

const PROGRAM = `
import { createDataFrame, parseContract, reconcile } from 'schemacast';

const violations = [];
document.addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));

const rows = [['1', '19.99', '2021-07-01 12:00:00', ['3']], ['two', '5', null, []]];
const table = createDataFrame(rows, 'id STRING, price STRING, at STRING, tags ARRAY<STRING>').toArrow();
const { schema, policy } = parseContract(
  'schema: id INT, price DECIMAL(9,2), at TIMESTAMP, tags ARRAY<INT>\\nonInvalid: reject\\ntimeZone: Europe/Paris');
const { frame, rejects } = reconcile(table, schema, policy);
const result = { rows: frame.collect(), arrowRows: frame.toArrow().numRows, codes: rejects.map(({ errors }) => errors[0].code) };

// The policy must really be in force, so the page breaks it once itself.
try { new Function(''); } catch {}
setTimeout(() => { document.body.textContent = JSON.stringify({ ...result, violations }); }, 200);
`;

async function serve(chunks) {
  const page = `<!doctype html><body><script type="module" src="/${chunks.find(({ isEntry }) => isEntry).fileName}"></script>`;
  const server = createServer((request, response) => {
    const script = chunks.find(({ fileName }) => `/${fileName}` === request.url)?.code;
    response.writeHead(200, {
      'content-type': script ? 'text/javascript' : 'text/html',
      'content-security-policy': "default-src 'self'",
    });
    response.end(script ?? page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

test('the main entry reconciles a table in Chromium under a policy without unsafe-eval', async () => {
  const url = await serve(await bundle(PROGRAM));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const failure = new Promise((_, reject) => page.on('pageerror', reject));
  await page.goto(url);
  const text = await Promise.race([page.getByText('violations').textContent(), failure]);
  expect(JSON.parse(text)).toEqual({
    rows: [{ id: 1, price: '19.99', at: '2021-07-01T10:00:00Z', tags: [3] }],
    arrowRows: 1,
    codes: ['CAST_INVALID_INPUT'],
    violations: ['eval'],
  });
});
