// Drives examples/upload in Chromium, against its own server. SCREENSHOTS names a folder for pictures of each state.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { build } from 'vite';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { readFrames, reconcileFile } from '../../dist/node/index.js';
import { root } from '../support/command.js';
import { launchChromium } from './chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'schemacast-upload-'));
const [PAGE, UPLOADS] = [join(folder, 'page'), join(folder, 'uploads')];
const HEADER = 'Order No,Customer,Ordered,Quantity,Unit price,Paid\n';
const CLEAN = `${HEADER}1,Ann,2026-10-02,2,19.99,true\n2,Bo,2026-10-03,1,5.00,false\n`;
const MESSY = readFileSync(join(root, 'examples/orders.csv'));
let browser: Awaited<ReturnType<typeof launchChromium>>;
let url: string;

beforeAll(async () => {
  await build({ root: join(root, 'examples/upload'), logLevel: 'error', build: { outDir: PAGE } });
  const env = { ...process.env, PORT: '0', PAGE, UPLOADS };
  const server = spawn(process.execPath, ['examples/upload/server.js'], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  [url] = /http:\S+/.exec((await once(server.stdout, 'data')).toString());
  browser = await launchChromium();
  return async () => {
    server.kill();
    await browser.close();
    rmSync(folder, { recursive: true });
  };
});

async function visit(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1000, height: 720 }, locale: 'en-US', ...options });
  const [requests, errors] = [[], []];
  context.on('request', (request) => requests.push(request));
  const page = await context.newPage();
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  await page.getByRole('cell', { name: 'Order No' }).waitFor();
  const choose = (name, content) => page.setInputFiles('#picker', { name, mimeType: '', buffer: Buffer.from(content) });
  return {
    page,
    requests,
    choose,
    async verdictOn(name, content) {
      await choose(name, content);
      return page.getByRole('heading', { name }).textContent();
    },
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
      return readFileSync(await file.path());
    },
    photograph: (name) =>
      process.env.SCREENSHOTS &&
      page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true }),
  };
}

async function idsIn(input) {
  const ids = [];
  for await (const { frame } of readFrames(input, 'id INT')) ids.push(...frame.collect().map(({ id }) => id));
  return ids;
}

async function cleanAs(outputFormat) {
  const chunks = [];
  const out = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  const schema =
    '`Order No` BIGINT, Customer STRING, Ordered DATE, Quantity INT, `Unit price` DECIMAL(9,2), Paid BOOLEAN';
  await reconcileFile(Buffer.from(CLEAN), schema, { out, outputFormat });
  return Buffer.concat(chunks);
}

function cleanWorkbook() {
  const cell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const rows = CLEAN.trim()
    .split('\n')
    .map((line) => `<row>${line.split(',').map(cell).join('')}</row>`);
  const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (type, target) =>
    `<Relationships><Relationship Id="a" Type="${office}/${type}" Target="${target}"/></Relationships>`;
  const parts = {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': link('officeDocument', 'xl/workbook.xml'),
    'xl/workbook.xml': `<workbook xmlns:r="${office}"><sheets><sheet name="Orders" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': link('worksheet', 'worksheets/sheet1.xml'),
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

test('a messy file shows its bad rows, gives its good ones as Parquet, and is not sent', async () => {
  const { page, requests, verdictOn, download, photograph } = await visit();
  await photograph('start');
  expect(await verdictOn('orders.csv', MESSY)).toBe('orders.csv has 4 rows to correct');
  await photograph('messy');
  expect(await page.locator('#reject-rows tr').first().locator('td').allTextContents()).toEqual([
    'Line 7',
    'Quantity',
    'two',
    'It must be a whole number up to 32,767.',
  ]);
  expect(await idsIn(await download('Download good rows'))).toEqual([1001, 1002, 1003, 1005, 1009]);
  expect((await download('Download rows to correct')).toString()).toContain('Harbour Books');
  expect(await page.getByRole('button', { name: 'Upload', exact: true }).isVisible()).toBe(false);
  expect(requests.filter((request) => request.method() !== 'GET')).toEqual([]);
});

test('a clean file is uploaded, and the server stores it as Parquet', async () => {
  const { page, verdictOn, photograph } = await visit({ colorScheme: 'dark' });
  expect(await verdictOn('clean.csv', CLEAN)).toBe('clean.csv is ready to upload');
  await photograph('clean');
  await page.getByRole('button', { name: 'Upload', exact: true }).click();
  const [id] = /[\da-f-]{36}/.exec(await page.getByText('Its reference is').textContent());
  expect(await idsIn(join(UPLOADS, `${id}.parquet`))).toEqual([1, 2]);
});

test('every format is read, by code that is fetched only when it is needed', async () => {
  const { requests, verdictOn } = await visit();
  const scripts = () => new Set(requests.map((request) => request.url())).size;
  expect(await verdictOn('a.csv.gz', gzipSync(CLEAN))).toBe('a.csv.gz is ready to upload');
  for (const format of ['jsonl', 'xlsx', 'arrow', 'parquet']) {
    const before = scripts();
    const content = format === 'xlsx' ? cleanWorkbook() : await cleanAs(format);
    expect(await verdictOn(`b.${format}`, content)).toBe(`b.${format} is ready to upload`);
    expect(scripts(), format).toBeGreaterThan(before);
  }
});

test('a file that cannot be used says why, and markup in a file stays text, on a narrow screen too', async () => {
  const { page, verdictOn, photograph } = await visit({ viewport: { width: 375, height: 700 } });
  expect(await verdictOn('other.csv', 'name,city\nAnn,Leeds\n')).toBe('other.csv cannot be used');
  expect(await page.locator('#problems').textContent()).toBe('The column "Order No" is missing.');
  await photograph('unusable');
  await verdictOn('<b>.csv', `${CLEAN}<img src=x>,Cy,2026-10-04,${'9'.repeat(200)},1.00,true\n`);
  await photograph('narrow');
  expect(await page.locator('#reject-rows').textContent()).toContain('<img src=x>');
  expect(await page.locator('main img, main b').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
});

test('a large file shows its progress, and its check can be cancelled', async () => {
  const { page, choose, photograph } = await visit();
  await choose('large.csv.gz', gzipSync(HEADER + '1,Ann,2026-10-02,2,19.99,true\n'.repeat(3_000_000), { level: 1 }));
  await page.getByText('rows so far').waitFor();
  await photograph('working');
  const ended = page.workers()[0].waitForEvent('close');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await ended;
  expect(await page.locator('#working:visible, #result:visible').count()).toBe(0);
});

test('the server enforces the contract on those who skip the page, and stores nothing', async () => {
  const before = readdirSync(UPLOADS);
  const body = `${HEADER}x,Ann,2026-10-02,2,19.99,true\n${'1,Ann,2026-10-02,2,19.99,true\n'.repeat(1_000_000)}`;
  const response = await fetch(`${url}uploads`, { method: 'POST', body });
  expect([response.status, await response.json()]).toEqual([422, { problems: [expect.stringContaining('"x"')] }]);
  expect(readdirSync(UPLOADS)).toEqual(before);
});
