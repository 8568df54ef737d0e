// s3:// paths against SeaweedFS, directly and through a proxy that spoils requests.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { planFile, readContract, readFrames, reconcileFile } from '../../dist/node/index.js';
import { openS3 } from '../../dist/node/s3.js';
import { bin, sandbox } from '../support/command.js';
import { errorAnswer, proxy } from './s3/proxy.js';
import { bucket, credentials, ENDPOINT, startStore, variables } from './s3/server.js';

const MIB = 2 ** 20;
const SCHEMA = 'id INT, note STRING';
const SMALL = 'id,note\n1,a\n2,b\n';
const ROWS = 180_000;
const LARGE = `id,note\n${Array.from({ length: ROWS }, (_, id) => `${id},${'x'.repeat(100)}\n`).join('')}`;

const s3 = { endpoint: ENDPOINT, credentials };
const through = ({ endpoint }, more = {}) => ({ endpoint, credentials, ...more });
const env = { ...variables, AWS_ENDPOINT_URL: ENDPOINT, AWS_ENDPOINT_URL_S3: '', AWS_SESSION_TOKEN: '' };
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

async function rowsAt(path, schema = SCHEMA, settings = s3) {
  const rows = [];
  for await (const { frame } of readFrames(path, schema, { s3: settings })) rows.push(frame.collect());
  return rows.flat();
}

beforeAll(async () => {
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  const stop = await startStore();
  await Promise.all([bucket.put('small.csv', SMALL), bucket.put('large.csv', LARGE)]);
  return stop;
});

describe('reading and writing', () => {
  test('the command takes its contract, input, output and rejects from a bucket', async () => {
    await bucket.put('job/orders.yaml', 'schema: id INT, note STRING\ncolumns: { id: { from: Number } }');
    await bucket.put('job/in.csv.gz', gzipSync('Number,note\n1,a\nx,b\n'));
    const box = sandbox();
    const line = 'apply s3://lake/job/in.csv.gz --schema s3://lake/job/orders.yaml --out s3://lake/job/out.parquet';
    const { stdout, stderr } = box.run([...line.split(' '), '--rejects', 's3://lake/job/rejects.jsonl'], { env });
    expect(stdout + stderr).toContain('2 rows read, 1 written, 1 rejected');
    expect(await rowsAt('s3a://lake/job/out.parquet')).toEqual([{ id: 1, note: 'a' }]);
    expect(JSON.parse(await bucket.text('job/rejects.jsonl'))).toMatchObject({
      file: 's3://lake/job/in.csv.gz',
      row: 2,
    });
    expect((await readContract('s3://lake/job/orders.yaml', { s3 })).policy.columns).toHaveProperty('id');
    expect(box.list()).toEqual([]);
  });

  test('a large output goes up in parts, and a large input comes down in ranges', async () => {
    const watched = await proxy();
    await reconcileFile('s3://lake/large.csv', SCHEMA, { out: 's3://lake/copy.csv', s3: through(watched) });
    expect((await bucket.text('copy.csv')) === LARGE).toBe(true);
    const sizes = watched.requests('part').map(({ bytes }) => bytes);
    expect(sizes.sort((left, right) => right - left)).toEqual([8 * MIB, 8 * MIB, LARGE.length - 16 * MIB]);
    expect(watched.requests('get').filter(({ headers }) => !headers.range || !headers['if-match'])).toEqual([]);
  });

  test('outputs may be empty or gzipped', async () => {
    await reconcileFile('s3://lake/small.csv', SCHEMA, {
      out: 's3://lake/z.csv.gz',
      rejects: 's3://lake/none.jsonl',
      s3,
    });
    expect([await rowsAt('s3://lake/z.csv.gz'), await bucket.text('none.jsonl')]).toEqual([
      await rowsAt('s3://lake/small.csv'),
      '',
    ]);
  });

  test('partitions of any spelling are written under a prefix, marked last, and read back', async () => {
    const notes = ['a b', 'a+b', '50%', 'é/€', 'x&y=<z>', "it's (1)*!", '#?'];
    const input = Buffer.from(`id,note\n${notes.map((note, id) => `${id},${note}\n`).join('')}`);
    const watched = await proxy();
    const options = { out: 's3://lake/by note/', partitionBy: ['note'], s3: through(watched) };
    await reconcileFile(input, SCHEMA, options);
    expect(watched.requests('complete').at(-1).url).toContain('_SUCCESS');
    const rows = await rowsAt('s3://lake/by note');
    expect(rows.sort((left, right) => left.id - right.id).map(({ note }) => note)).toEqual(notes);
    expect(await failureOf(reconcileFile(input, SCHEMA, options))).toMatchObject({ code: 'PATH_ALREADY_EXISTS' });
  });

  test('a prefix of over a thousand objects is listed whole', async () => {
    const names = Array.from({ length: 1010 }, (_, at) => `part-${at}.csv`);
    for (let at = 0; at < names.length; at += 50)
      await Promise.all(names.slice(at, at + 50).map((name) => bucket.put(`many/${name}`, '')));
    const watched = await proxy();
    const listed = await openS3(through(watched)).list('s3://lake/many');
    expect(listed.map(({ name }) => name).sort()).toEqual(names.sort());
    expect(watched.requests('list')).toHaveLength(2);
  });

  test('an object that is stored with Content-Encoding: gzip is read as the bytes that it holds', async () => {
    await bucket.put('encoded.csv', gzipSync(SMALL), { 'content-encoding': 'gzip' });
    expect(await rowsAt('s3://lake/encoded.csv')).toHaveLength(2);
  });

  test.each([
    ['s3://lake/absent.csv', {}, 'PATH_NOT_FOUND', 'no such object'],
    ['s3://lake/small', {}, 'PATH_NOT_FOUND', 'no such object'],
    ['s3://nowhere/a.csv', {}, 'PATH_NOT_FOUND', 'no such bucket'],
    ['s3://lake/small.csv', { out: 's3a://lake/small.csv' }, 'UNSUPPORTED_OVERWRITE', 'is the input itself'],
    ['s3://lake/job', { out: 's3://lake/job/more.csv' }, 'UNSUPPORTED_OVERWRITE', 'lies within the input'],
  ])('%s with %j is refused', async (input, options, code, words) => {
    const error = await failureOf(reconcileFile(input, SCHEMA, { ...options, s3 }));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  });

  test('a wrong key is named as the cause, and no secret is in an error, a plan or a report', async () => {
    const wrong = { endpoint: ENDPOINT, credentials: { accessKeyId: 'test', secretAccessKey: 'hunter2' } };
    const error = await failureOf(reconcileFile('s3://lake/small.csv', SCHEMA, { s3: wrong }));
    expect(error.message).toContain('Check AWS_SECRET_ACCESS_KEY');
    const results = [planFile, reconcileFile].map((call) => call('s3://lake/small.csv', SCHEMA, { s3 }));
    expect(JSON.stringify([error, error.stack, await Promise.all(results)])).not.toMatch(/hunter2|testtest/);
  });
});

describe('a failed run', () => {
  test('leaves the earlier object, and no upload', async () => {
    await bucket.put('kept.csv', 'earlier');
    const watched = await proxy();
    const run = reconcileFile(Buffer.from(`${LARGE}bad,x\n`), SCHEMA, {
      out: 's3://lake/kept.csv',
      s3: through(watched),
    });
    expect(await failureOf(run)).toMatchObject({ code: 'CAST_INVALID_INPUT' });
    expect(watched.requests('part').length).toBeGreaterThan(0);
    expect([await bucket.text('kept.csv'), await bucket.uploads()]).toEqual(['earlier', []]);
  });

  test('takes back the files of a folder that it could complete only in part', async () => {
    const spoiled = await proxy(({ operation, nth, forward }) =>
      operation === 'complete' && nth === 2 ? errorAnswer(403, 'AccessDenied') : forward(),
    );
    const options = { out: 's3://lake/half/', partitionBy: ['note'], s3: through(spoiled) };
    expect((await failureOf(reconcileFile('s3://lake/small.csv', SCHEMA, options))).message).toContain(
      'access is denied',
    );
    expect([await bucket.keys('half/'), await bucket.uploads()]).toEqual([[], []]);
  });

  test('clears its upload when it is cancelled', async () => {
    const controller = new AbortController();
    const watched = await proxy(({ operation, forward }) => {
      if (operation === 'part') controller.abort();
      return forward();
    });
    const options = { out: 's3://lake/never.csv', signal: controller.signal, s3: through(watched) };
    expect(await failureOf(reconcileFile('s3://lake/large.csv', SCHEMA, options))).toMatchObject({
      name: 'AbortError',
    });
    expect([await bucket.keys('never'), await bucket.uploads()]).toEqual([[], []]);
  });

  test('clears its upload when the command is interrupted', async () => {
    const line = [bin, 'apply', '-', '--schema', SCHEMA, '--out', 's3://lake/never.csv'];
    const command = spawn(process.execPath, line, {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    command.stdin.on('error', () => {}).write(LARGE);
    await expect.poll(bucket.uploads, { timeout: 60_000 }).toEqual(['never.csv']);
    command.kill('SIGINT');
    expect(await once(command, 'exit')).toEqual([null, 'SIGINT']);
    expect([await bucket.keys('never'), await bucket.uploads()]).toEqual([[], []]);
  });

  test.each([
    ['honours', true],
    ['ignores', false],
  ])('an object that is replaced during a read fails it, where the store %s If-Match', async (_, honours) => {
    await bucket.put('moving.csv', LARGE);
    const replacement = Buffer.from(LARGE.replaceAll('x', 'y'));
    let replaced: Promise<Response> | undefined;
    const meddled = await proxy(async ({ operation, headers, forward }) => {
      const [, from, to] = /(\d+)-(\d+)/.exec(headers.range ?? '') ?? [];
      if (operation !== 'get' || Number(from) < 5 * MIB) return forward();
      replaced ??= bucket.put('moving.csv', replacement);
      const served = {
        etag: (await replaced).headers.get('etag'),
        'content-range': `bytes ${from}-${to}/${LARGE.length}`,
      };
      return honours ? forward() : { status: 206, headers: served, body: replacement.subarray(from, Number(to) + 1) };
    });
    const error = await failureOf(reconcileFile('s3://lake/moving.csv', SCHEMA, { s3: through(meddled) }));
    expect(error.message).toBe(
      'Cannot read s3://lake/moving.csv: it was changed or removed while it was being read. Run again.',
    );
  });
});

describe('a bad connection', () => {
  test('cut connections and 503s, on every kind of request, change nothing', async () => {
    const spoiled = await proxy(async ({ operation, nth, forward }) => {
      if (nth === 1) return errorAnswer(503, 'SlowDown');
      // Were it forwarded, a request to start would leave an empty upload whose id nobody learns.
      if (nth === 2 && operation === 'start') return { ...errorAnswer(500, 'InternalError'), cut: true };
      return nth % 4 === 2 ? { ...(await forward()), cut: true } : forward();
    });
    await reconcileFile('s3://lake/large.csv', SCHEMA, { out: 's3://lake/rough.csv', s3: through(spoiled) });
    expect([(await bucket.text('rough.csv')) === LARGE, await bucket.uploads()]).toEqual([true, []]);
    expect(spoiled.requests('complete').length).toBeGreaterThanOrEqual(3);
  });

  test('an error that comes with status 200 is no success', async () => {
    const failing = (code, times) =>
      proxy(({ operation, nth, forward }) =>
        operation === 'complete' && nth <= times ? errorAnswer(200, code) : forward(),
      );
    const write = async (key, spoiled) =>
      reconcileFile('s3://lake/small.csv', SCHEMA, { out: `s3://lake/${key}`, s3: through(await spoiled) });
    await write('late.csv', failing('InternalError', 1));
    expect((await failureOf(write('lost.csv', failing('InvalidPart', 9)))).message).toContain('InvalidPart');
    expect([await bucket.text('late.csv'), await bucket.keys('lost'), await bucket.uploads()]).toEqual([SMALL, [], []]);
  });

  test('an upload that was completed unseen is a success', async () => {
    const spoiled = await proxy(async ({ operation, nth, forward }) => {
      if (operation !== 'complete') return forward();
      return nth === 1 ? { ...(await forward()), cut: true } : errorAnswer(404, 'NoSuchUpload');
    });
    await reconcileFile('s3://lake/small.csv', SCHEMA, { out: 's3://lake/unseen.csv', s3: through(spoiled) });
    expect(await bucket.text('unseen.csv')).toBe(SMALL);
  });
});

describe('a Delta table', () => {
  const append = (table, id, settings = s3) =>
    reconcileFile(Buffer.from(`id,note\n${id},a\n`), SCHEMA, {
      out: table,
      outputFormat: 'delta',
      mode: 'append',
      s3: settings,
    });
  const idsIn = async (table) => (await rowsAt(table)).map(({ id }) => id).sort();

  test('takes racing appends, each once, and is read as an input and as a contract', async () => {
    await append('s3://lake/table', 0);
    await Promise.all([1, 2, 3].map((id) => append('s3://lake/table', id)));
    expect(await idsIn('s3://lake/table')).toEqual([0, 1, 2, 3]);
    expect(await bucket.keys('table/_delta_log/')).toHaveLength(4);
    expect((await readContract('s3://lake/table', { s3 })).schema.fields).toHaveLength(2);
    const loose = reconcileFile('s3://lake/small.csv', SCHEMA, { out: 's3://lake/table/loose.csv', s3 });
    expect(await failureOf(loose)).toMatchObject({ code: 'UNSUPPORTED_OVERWRITE' });
  });

  test('gets one commit, though the answer to it is lost', async () => {
    const spoiled = await proxy(async ({ operation, url, forward }) => {
      const answer = await forward();
      return operation === 'put' && url.endsWith('.json') && answer.status === 200
        ? errorAnswer(500, 'InternalError')
        : answer;
    });
    for (const id of [1, 2]) await append('s3://lake/unsure', id, through(spoiled));
    expect(await idsIn('s3://lake/unsure')).toEqual([1, 2]);
  });

  test('is not made in a store that ignores the condition of a put', async () => {
    const careless = await proxy(async ({ forward }) => {
      const answer = await forward();
      return answer.status === 412 ? { status: 200, headers: {}, body: Buffer.of() } : answer;
    });
    const error = await failureOf(append('s3://lake/careless', 1, through(careless)));
    expect([error.code, await bucket.keys('careless/')]).toEqual(['UNSUPPORTED_STORE', []]);
  });
});

describe('a conditional put', () => {
  test('has one winner among racing writers, and leaves no probe behind', async () => {
    const writers = ['a', 'b', 'c', 'd'];
    const won = await Promise.all(
      writers.map((name) => openS3(s3).createIfAbsent('s3://lake/log/0.json', Buffer.from(name))),
    );
    expect(writers.filter((_, at) => won[at])).toEqual([await bucket.text('log/0.json')]);
    expect(await bucket.keys('log/')).toEqual(['log/0.json']);
  });
});
