import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { sandbox } from '../support/command.js';
import { launchChromium } from './chromium.js';

const browser = await launchChromium();
afterAll(() => browser.close());

async function opened(csv, contract, options = {}) {
  const box = sandbox({ 'in.csv': csv, 'c.json': JSON.stringify(contract) });
  box.write('run.html', box.run(['check', 'in.csv', '--schema', 'c.json', '--format', 'html']).stdout);
  const page = await browser.newPage(options);
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(box.path('run.html')).href);
  return { page, requests };
}

test('headings, values and rules stay text, the bad cell is marked, and nothing else is loaded', async () => {
  const { page, requests } = await opened('id,<b>Name</b>\n1,ok\n<img src=x.png>,</td><u>u</u>\n', {
    schema: 'id INT, `<b>Name</b>` STRING',
    checks: { '<em>c</em>': 'id > 0' },
    unchecked: [{ rule: 'fresh', reason: '<s>later</s>' }],
  });
  expect(await page.locator('img, u, em, s, script, b b, th b').count()).toBe(0);
  expect(await page.locator('td.bad').allTextContents()).toEqual(['<img src=x.png>']);
  expect(await page.locator('h1').textContent()).toBe('in.csv does not conform; 1 rule not checked');
  const text = await page.locator('body').innerText();
  for (const words of ['<b>Name</b>', '</td><u>u</u>', '<em>c</em>', '<s>later</s>']) expect(text).toContain(words);
  expect(requests).toHaveLength(1);
});

test.each([
  ['light', 1280, 'rgb(255, 255, 255)'],
  ['dark', 375, 'rgb(18, 22, 28)'],
])('500 columns fit a %s screen %i wide, the bad ones first', async (colorScheme, width, background) => {
  const names = Array.from({ length: 500 }, (_, nth) => `column_${nth}`);
  const line = (bad) => names.map((_, nth) => (nth === bad ? 'x' : nth)).join(',');
  const csv = [names.join(','), line(-1), ...Array(200).fill(line(400)), line(499), ''].join('\n');
  const schema = names.map((name) => `${name} INT`).join(', ');
  const { page } = await opened(csv, { schema }, { colorScheme, viewport: { width, height: 800 } });
  expect(await page.locator('.column > b:visible').allTextContents()).toEqual(['column_400', 'column_499']);
  expect(await page.locator('.column').count()).toBe(500);
  // The first 25 rows, and the last, which shows another error.
  expect(await page.locator('td.bad').count()).toBe(26);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(background);
});
