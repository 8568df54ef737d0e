// What a service gives and gets: bytes, Blobs, streams and contracts.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { reconcileFile as reconcileBuilt } from '../../dist/node/index.js';
import { createDataFrame, diff, parseContract, plan, reconcile, reconcileStream } from '../../src/index.js';
import {
  executeFile,
  planFile,
  readFrames,
  readSchema,
  reconcileFile,
  toParquet,
  writeFrames,
} from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { errorOf } from '../support/errors.js';

const CSV = 'id\n1\nx\n3\n';
const bytes = new TextEncoder().encode(CSV);
const MANY = Buffer.from(`id\n${'123456789\n'.repeat(400_000)}`);
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

/** A stream of each kind, whose writes wait for `gate`, and a record of what became of it. */
const SINKS = {
  node(gate = () => {}) {
    const seen = { chunks: [], state: 'open', reason: undefined };
    const stream = new Writable({
      write: (chunk, _, done) => void (async () => gate(seen.chunks.push(chunk)))().then(() => done(), done),
      final: (done) => done(void Object.assign(seen, { state: 'ended' })),
      destroy: (reason, done) => done(void (reason && Object.assign(seen, { state: 'destroyed', reason }))),
    });
    return { stream, seen, text: () => Buffer.concat(seen.chunks).toString() };
  },
  web(gate = () => {}) {
    const seen = { chunks: [], state: 'open', reason: undefined };
    const stream = new WritableStream({
      write: (chunk) => gate(seen.chunks.push(chunk)),
      close: () => void Object.assign(seen, { state: 'ended' }),
      abort: (reason) => void Object.assign(seen, { state: 'destroyed', reason }),
    });
    return { stream, seen, text: () => Buffer.concat(seen.chunks).toString() };
  },
};

test.each([
  ['a view of a larger buffer', () => Buffer.from(`junk${CSV}junk`).subarray(4, -4)],
  ['an ArrayBuffer', () => bytes.slice().buffer],
  ['a Blob', () => new Blob([bytes])],
  ['a web stream', () => new Blob([bytes]).stream()],
])('%s is an input', async (_, input) => {
  const rejects = [];
  const { rows } = await reconcileFile(input(), 'id INT', { onReject: (reject) => rejects.push(reject) });
  expect(rows).toEqual({ read: 3, written: 2, rejected: 1 });
  expect(rejects).toEqual([
    { row: 2, line: 3, values: { id: 'x' }, errors: [expect.objectContaining({ column: 'id' })] },
  ]);
});

test("a File's name tells its format, and is named in errors", async () => {
  const file = new File(['a,b\tc\n1,2\t3\n'], 'in.tsv');
  expect((await readSchema(file)).schema.fields.map(({ name }) => name)).toEqual(['a,b', 'c']);
  expect((await failureOf(reconcileFile(new File([CSV], 'in.csv'), 'id INT'))).message).toContain('in.csv');
});

describe.each(['node', 'web'])('a %s stream as an output', (kind) => {
  test('gets the rows or the rejects, and is ended', async () => {
    const [out, rejects] = [SINKS[kind](), SINKS[kind]()];
    await reconcileFile(bytes, 'id INT', { out: out.stream, rejects: rejects.stream, rejectsFormat: 'json' });
    expect([out.text(), JSON.parse(rejects.text())[0].values]).toEqual(['{"id":1}\n{"id":3}\n', { id: 'x' }]);
    expect([out.seen.state, rejects.seen.state]).toEqual(['ended', 'ended']);
  });

  test.each([
    ['a late bad row', Buffer.concat([MANY, Buffer.from('x\n')]), 'id INT', {}],
    ['a bad schema', bytes, 'id ?', {}],
    ['a bad option', bytes, 'id INT', { threads: 0 }],
    ['partitions', bytes, 'id INT, b INT', { partitionBy: ['b'] }],
  ])('is destroyed with the error of %s', async (_, input, schema, options) => {
    const { stream, seen } = SINKS[kind]();
    const error = await failureOf(reconcileFile(input, schema, { out: stream, ...options }));
    await setImmediate();
    expect([seen.state, seen.reason]).toEqual(['destroyed', error]);
  });

  test('is ended also by a load that its table already has', async () => {
    const options = { out: sandbox().path('table'), outputFormat: 'delta', mode: 'append', txn: 'feed:1' };
    await reconcileFile(bytes, 'id STRING', options);
    const { stream, seen } = SINKS[kind]();
    await reconcileFile(bytes, 'id STRING', { ...options, rejects: stream });
    expect(seen).toMatchObject({ chunks: [], state: 'ended' });
  });

  test('holds the run back while it is full', async () => {
    let open = () => {};
    const gate = new Promise((resolve) => {
      open = resolve;
    });
    const out = SINKS[kind](() => gate);
    let rows = 0;
    const run = reconcileFile(MANY, 'id INT', { out: out.stream, onProgress: (progress) => ({ rows } = progress) });
    await expect.poll(() => out.seen.chunks.length, { timeout: 30_000 }).toBe(1);
    await setTimeout(200);
    expect(rows).toBeLessThan(300_000);
    open();
    await run;
    expect(out.text().length).toBe(400_000 * '{"id":123456789}\n'.length);
  });

  test('fails the run when it fails, and no file appears', async () => {
    const box = sandbox();
    const { stream } = SINKS[kind](() => Promise.reject(new Error('no room')));
    const error = await failureOf(reconcileFile(bytes, 'id INT', { out: box.path('out.csv'), rejects: stream }));
    expect([error.message, box.list()]).toEqual(['Cannot write to the stream `rejects`: no room.', []]);
  });

  test('can be cancelled while it is stalled', async () => {
    const controller = new AbortController();
    const { stream } = SINKS[kind](() => new Promise(() => controller.abort()));
    const run = reconcileFile(MANY, 'id INT', { out: stream, signal: controller.signal });
    expect(await failureOf(run)).toMatchObject({ name: 'AbortError' });
  });
});

test('an HTTP client gets the whole output, or a broken connection', async () => {
  const server = createServer((request, out) => reconcileFile(request, 'id INT', { out }).catch(() => {}));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const post = async (body) =>
    (await fetch(`http://127.0.0.1:${server.address().port}`, { method: 'POST', body })).text();
  expect(await post('id\n1\n')).toBe('{"id":1}\n');
  await expect(post(`${MANY}x\n`)).rejects.toThrow();
});

test('onReject is waited for, and its error ends the run', async () => {
  const order = [];
  async function onReject({ row }) {
    order.push(row);
    await setImmediate();
    if (order.push('done') === 4) throw new RangeError('enough');
  }
  await expect(reconcileFile(Buffer.from('id\na\nb\nc\n'), 'id INT', { onReject })).rejects.toThrow(RangeError);
  expect(order).toEqual([1, 'done', 2, 'done']);
});

test('with worker threads, onReject gets what the rejects file holds, in order', async () => {
  const box = sandbox();
  const lines = Array.from({ length: 45_000 }, (_, at) => `${at % 900 === 0 ? 'bad' : at},${'x'.repeat(200)}\n`);
  const given = [];
  const options = { threads: 2, rejects: box.path('rejects.json'), onReject: (reject) => given.push(reject) };
  await reconcileBuilt(Buffer.from(`id,note\n${lines.join('')}`), 'id INT, note STRING', options);
  // Only the file carries its source's spellings, for when it is fed back.
  const carrying = given.map((reject) => ({ ...reject, spellings: { id: { rejectAmbiguous: true } } }));
  expect([given.length, carrying]).toEqual([50, JSON.parse(box.read('rejects.json'))]);
});

test('frames become Parquet bytes, or go to a stream', async () => {
  const frame = createDataFrame([{ id: 2n ** 62n }], 'id BIGINT');
  for await (const outcome of readFrames(await toParquet(frame), 'id BIGINT'))
    expect(outcome.frame.collect()).toEqual(frame.collect());
  const out = new PassThrough();
  const [csv] = await Promise.all([text(out), writeFrames(out, [frame, frame], { outputFormat: 'csv' })]);
  expect(csv).toBe(`id\n${2n ** 62n}\n${2n ** 62n}\n`);
});

describe('a contract as the target', () => {
  const contract = parseContract('schema: id INT\nonInvalid: reject\ncolumns: { id: { from: Number } }');
  const rows = [{ Number: '1' }, { Number: 'n/a' }];
  const file = Buffer.from('Number\n1\nn/a\n');

  test('brings its policy to every function that takes one', async () => {
    const counts = [
      reconcile(rows, contract).report,
      (await reconcileStream([rows], contract).next()).value.report,
      (await readFrames(file, contract).next()).value.report,
      await reconcileFile(file, contract),
      await executeFile(await planFile(file, contract), file),
      await executeFile(plan('Number STRING', JSON.parse(JSON.stringify(contract))), file),
    ].map((report) => report.rows);
    expect(counts).toEqual(Array(6).fill({ read: 2, written: 1, rejected: 1 }));
  });

  test("is overridden key by key, so a column keeps the contract's other settings", () => {
    const { frame } = reconcile(rows, contract, { onInvalid: undefined, columns: { id: { nullValues: ['n/a'] } } });
    expect(frame.collect()).toEqual([{ id: 1 }, { id: null }]);
  });

  test('is compared by its schema', () => {
    expect(diff(contract, { schema: 'id BIGINT', policy: {} })).toEqual(diff('id INT', 'id BIGINT'));
  });

  test('is refused where its policy would be lost', () => {
    expect(errorOf(() => reconcile(rows, { schema: 'id INT', columns: {} })).message).toContain('Put it under policy');
    expect(errorOf(() => createDataFrame(rows).to(contract)).message).toContain('not a contract');
  });
});

test('collect has a JSON form that loses no digit', () => {
  const schema =
    'n BIGINT, d DECIMAL(38,10), f DOUBLE, b BINARY, m MAP<BIGINT, ARRAY<DECIMAL(3,2)>>, s STRUCT<t: TIMESTAMP, i: INT>';
  const digits = '1234567890123456789012345678.0000000010';
  const row = {
    n: 2n ** 63n - 1n,
    d: digits,
    f: -Infinity,
    b: Uint8Array.of(255, 0),
    m: new Map([[1n, ['1.5', null]]]),
    s: { t: '2026-01-02T03:04:05.000006Z', i: 7 },
  };
  const [full, empty] = JSON.parse(JSON.stringify(reconcile([row, {}], schema).frame.collect({ json: true })));
  expect(full).toEqual({
    n: '9223372036854775807',
    d: digits,
    f: '-Infinity',
    b: '/wA=',
    m: { 1: ['1.50', null] },
    s: row.s,
  });
  expect(Object.values(empty)).toEqual(Array(6).fill(null));
});
