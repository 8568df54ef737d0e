// What a real store cannot be made to answer, from a scripted one on loopback. test/live/s3.test.ts has the rest.

import { once } from 'node:events';
import { createServer } from 'node:http';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { reconcileFile } from '../../src/node/index.js';
import { s3SettingsOf } from '../../src/storage/s3/settings.js';
import { S3Storage } from '../../src/storage/s3/storage.js';
import { partBytes } from '../../src/storage/s3/upload.js';
import { escapeXml, parseXml } from '../../src/storage/s3/xml.js';

const credentials = { accessKeyId: 'KEY-ID', secretAccessKey: 'SECRET/+', sessionToken: 'TOKEN/+' };
const LOOPBACK = 'http://127.0.0.1:9';
const noOthers = () => expect.unreachable();
const page = (inner) => [200, `<ListBucketResult>${inner}</ListBucketResult>`];
const object = (key) => `<Contents><Key>${key}</Key><Size>1</Size></Contents>`;
const refusal = (code, message = '') => `<Error><Code>${code}</Code><Message>${message}</Message></Error>`;

/** A store that gives these answers in turn, and the last one from then on. */
async function scripted(answers, options = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    const [status, body = '', headers = {}] = answers[requests.push(request) - 1] ?? answers.at(-1);
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const s3 = { endpoint: `http://127.0.0.1:${server.address().port}`, credentials, maxAttempts: 2, ...options };
  return { requests, s3, storage: new S3Storage(s3SettingsOf(s3, {}, noOthers)) };
}

test('options come before the variables, and those of S3 before the general ones', async () => {
  const variables = {
    AWS_ENDPOINT_URL: 'http://127.0.0.1:1',
    AWS_ENDPOINT_URL_S3: 'http://127.0.0.1:2',
    AWS_DEFAULT_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'id',
    AWS_SECRET_ACCESS_KEY: 'secret\n',
  };
  const found = s3SettingsOf({}, variables, noOthers);
  expect([found.endpoint.port, found.region, (await found.credentials()).secretAccessKey]).toEqual([
    '2',
    'eu-west-1',
    'secret',
  ]);
  const stated = s3SettingsOf({ endpoint: LOOPBACK, region: 'auto', credentials }, variables, noOthers);
  expect([stated.endpoint.port, stated.region, await stated.credentials()]).toEqual(['9', 'auto', credentials]);
});

test('credentials from a function are kept until they are about to expire', async () => {
  const minutesLeft = [1, 60];
  let calls = 0;
  const source = () => ({ ...credentials, expiration: new Date(Date.now() + minutesLeft[calls++] * 60_000) });
  const settings = s3SettingsOf({ endpoint: LOOPBACK }, {}, source);
  for (let round = 0; round < 2; round++) await Promise.all([settings.credentials(), settings.credentials()]);
  expect(calls).toBe(2);
});

test.each([
  ['s3://KEY-ID:SECRET@lake/a.csv', (s3) => s3],
  ['s3://lake/a.csv', () => 'KEY-ID:SECRET'],
  ['s3://lake/a.csv', (s3) => ({ ...s3, credentials: 'KEY-ID:SECRET' })],
  ['s3://lake/a.csv', (s3) => ({ ...s3, credentials: { ...credentials, sessionToken: 'TOKEN\nTOKEN' } })],
  ['s3://lake/a.csv', (s3) => ({ ...s3, endpoint: s3.endpoint.replace('//', '//KEY-ID:SECRET@') })],
  ['s3://lake/a.csv', (s3) => ({ ...s3, secretAccessKey: 'SECRET' })],
  ['s3://lake/a/', (s3) => s3],
])('no secret is in the error for %s, case %#', async (path, spoil) => {
  const { s3 } = await scripted([[400, refusal('Odd', 'KEY-ID sent TOKEN%2F%2B and SECRET/+')]]);
  const error = await reconcileFile(path, 'id INT', { s3: spoil(s3) }).catch((thrown) => thrown);
  expect([error.name, error.cause]).toEqual(['SchemacastError', undefined]);
  expect(error.stack).not.toMatch(/KEY-ID|SECRET|TOKEN/);
});

test('a listing goes on past an empty page and a cut one, and decodes keys only if the store encoded them', async () => {
  const { storage, requests } = await scripted([
    page('<IsTruncated>true</IsTruncated><NextContinuationToken>a+b/=</NextContinuationToken>'),
    [200, `<ListBucketResult>${object('in/lost')}`],
    page(
      `${object('in/a+b%2B%01')}<EncodingType>url</EncodingType><IsTruncated>true</IsTruncated><NextContinuationToken>c</NextContinuationToken>`,
    ),
    page(`${object('in/')}${object('in/c+%41&amp;')}<CommonPrefixes><Prefix>in/d/</Prefix></CommonPrefixes>`),
  ]);
  const entries = await storage.list('s3://lake/in');
  expect(entries.map(({ name, kind }) => `${kind} ${name}`)).toEqual(['file a b+\x01', 'file c+%41&', 'folder d']);
  expect(requests[2].url).toContain('continuation-token=a%2Bb%2F%3D');
});

test.each([
  ['is truncated with no token', page(`${object('in/a')}<IsTruncated>true</IsTruncated>`), 'cut the listing short'],
  ['has a nameless folder', page('<CommonPrefixes><Prefix>in//</Prefix></CommonPrefixes>'), 'two slashes'],
  ['is a web page', [200, '<html></html>'], 'not a whole ListBucketResult'],
  ['is always throttled', [503, refusal('SlowDown')], '503 (SlowDown), in 2 attempts'],
  ['is redirected', [302, '', { location: '/elsewhere' }], 'answered 302'],
])('a listing that %s fails', async (_, answer, words) => {
  await expect((await scripted([answer])).storage.list('s3://lake/in')).rejects.toThrow(words);
});

test("a bucket's region is learned from the store, once", async () => {
  const moved = (region) => [301, refusal('PermanentRedirect'), { 'x-amz-bucket-region': region }];
  const { storage, requests } = await scripted([moved('eu-west-2'), page(object('a')), moved('us-west-1')]);
  await storage.list('s3://lake');
  await expect(storage.list('s3://lake')).rejects.toThrow('Set AWS_REGION');
  expect(requests.map(({ headers }) => headers.authorization.split('/')[2])).toEqual([
    'us-east-1',
    'eu-west-2',
    'eu-west-2',
  ]);
});

test('a store that ignores ranges is refused', async () => {
  const { storage } = await scripted([[200, 'abcdef', { 'content-length': 6 }]]);
  await expect((await storage.ranges('s3://lake/a')).read(2, 2)).rejects.toThrow('must serve ranges');
});

test('a conditional put that meets a conflict is tried again', async () => {
  const { storage } = await scripted([[200], [412], [204], [409, refusal('ConditionalRequestConflict')], [412]]);
  expect(await storage.createIfAbsent('s3://lake/log/1.json', Uint8Array.of(1))).toBe(false);
});

test('a key that a URL would change is refused', async () => {
  const { storage, requests } = await scripted([[200]]);
  await expect(storage.stat('s3://lake/a/../b')).rejects.toThrow('write the key in full');
  expect(requests).toEqual([]);
});

test("parts keep within S3's limits, and hold over 400 GiB in all", () => {
  const sizes = Array.from({ length: 10_000 }, (_, at) => partBytes(at + 1) / 2 ** 20);
  expect(sizes.filter((size) => size < 5 || size > 5 * 1024)).toEqual([]);
  expect(sizes.reduce((sum, size) => sum + size) / 1024).toBeGreaterThan(400);
});

test('XML gives back what was escaped, and no part of a document passes for the whole', () => {
  fc.assert(
    fc.property(fc.string(), fc.nat(), (text, cut) => {
      const document = `<a><b>${escapeXml(text)}</b></a>`;
      expect(parseXml(`  <?xml version="1.0"?>${document}`).children[0].text).toBe(text);
      expect(parseXml(document.slice(0, cut % document.length))).toBeUndefined();
    }),
  );
});
