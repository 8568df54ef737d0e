import { chmodSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { batchesOf } from '../../src/frame/data-frame.js';
import { createDataFrame, toDDL } from '../../src/index.js';
import { executeFile, planFile, readContract, readSchema, reconcileFile, writeFrames } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { fixturePath, parseLines } from '../support/fixtures.js';
import { outcomesOf } from '../support/outcomes.js';
import { normalized, recordedOf } from '../support/recorded-cells.js';

const rowsOf = async (...args) => (await outcomesOf(...args)).flatMap(({ frame }) => frame.collect());

describe.each(['text', 'producers'])('the %s samples', (folder) => {
  const cases = parseLines(readFileSync(fixturePath(`${folder}/cases.jsonl`), 'utf8'));
  test.each(cases)('$id', async ({ file, target, rows, rejected = 0, error, ordered }) => {
    const reading = outcomesOf(fixturePath(`${folder}/${file}`), target, { policy: { onInvalid: 'reject' } });
    if (error) return expect(reading).rejects.toMatchObject({ name: 'SchemacastError' });
    const outcomes = await reading;
    const arranged = (cells) => (ordered === false ? cells.map((row) => JSON.stringify(row)).sort() : cells);
    const cells = outcomes.flatMap(({ frame }) => batchesOf(frame).flatMap(recordedOf));
    expect(arranged(cells)).toEqual(arranged(normalized(outcomes[0].frame.schema, rows)));
    expect(outcomes.at(-1).report.rows).toEqual({ read: rows.length + rejected, written: rows.length, rejected });
  });
});

const MESSY = 'id,note\n1,"two\nlines"\nx,=cmd\n3,a,b\n4,last\n';
const TARGET = 'id INT, note STRING';

describe('output', () => {
  const frame = createDataFrame(
    [
      [1, 'a,"b"'],
      [null, ''],
      [3, null],
    ],
    TARGET,
  );

  test.each(['csv', 'tsv', 'csv.gz', 'json', 'jsonl', 'jsonl.gz', 'parquet', 'arrow', 'arrows'])(
    'as .%s reads back equal, from a file or a stream',
    async (extension) => {
      const path = sandbox().path(`out.${extension}`);
      await writeFrames(path, frame);
      expect(await rowsOf(path, TARGET)).toEqual(frame.collect());
      const trickle = Readable.from(Array.from(readFileSync(path), (byte) => Uint8Array.of(byte)));
      expect(await rowsOf(trickle, TARGET)).toEqual(frame.collect());
      if (extension.endsWith('.gz')) expect(gunzipSync(readFileSync(path)).toString()).toContain('note');
    },
  );

  test('in partitions reads back equal, whatever the values are', async () => {
    const box = sandbox();
    const rows = ['a/b', '..', null, '50%=ü', 'a/b'].map((note, id) => ({ id, note }));
    await writeFrames(box.path('out'), createDataFrame(rows, TARGET), { partitionBy: ['note'] });
    expect((await rowsOf(box.path('out'), TARGET)).sort((left, right) => left.id - right.id)).toEqual(rows);
    await expect(writeFrames(box.path('out/'), frame)).rejects.toMatchObject({ code: 'PATH_ALREADY_EXISTS' });
    await expect(writeFrames(box.path('other'), frame, { partitionBy: ['note'] })).rejects.toMatchObject({
      code: 'INVALID_PARTITION_VALUE',
    });
    expect(box.list()).toEqual(['out']);
  });

  test('leaves an earlier file alone when the last row is bad, or the run is aborted', async () => {
    const box = sandbox({ 'in.csv': 'id\n1\nx\n', 'out.csv': 'earlier' });
    const run = (options) => reconcileFile(box.path('in.csv'), 'id INT', { out: box.path('out.csv'), ...options });
    await expect(run()).rejects.toThrow('row 2 (line 3), column id: "x" is not an INT');
    await expect(run({ rejects: box.path('r.jsonl'), policy: { maxRejects: '10%' } })).rejects.toMatchObject({
      code: 'TOO_MANY_REJECTS',
    });
    await expect(run({ rejects: box.path('r.jsonl'), signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect([box.list(), box.read('out.csv')]).toEqual([['in.csv', 'out.csv'], 'earlier']);
  });

  test("keeps an earlier file's permissions, and a link to it", async () => {
    const box = sandbox({ 'in.csv': 'id\n1\n', 'real.csv': '' });
    chmodSync(box.path('real.csv'), 0o600);
    symlinkSync('real.csv', box.path('link.csv'));
    await reconcileFile(box.path('in.csv'), 'id INT', { out: box.path('link.csv') });
    expect([
      lstatSync(box.path('link.csv')).isSymbolicLink(),
      statSync(box.path('real.csv')).mode & 0o777,
      box.read('real.csv'),
    ]).toEqual([true, 0o600, 'id\n1\n']);
  });

  test('onto the input is refused, under any name', async () => {
    const box = sandbox({ 'data/in.csv': 'id\n1\n' });
    linkSync(box.path('data/in.csv'), box.path('hard.csv'));
    symlinkSync('data/in.csv', box.path('soft.csv'));
    for (const [input, out, rejects] of [
      ['data/in.csv', 'hard.csv'],
      ['data/in.csv', 'a.csv', 'soft.csv'],
      ['data', 'data/new.csv'],
      ['data', 'a.csv', 'a.csv'],
    ]) {
      const run = reconcileFile(box.path(input), 'id INT', {
        out: box.path(out),
        rejects: rejects && box.path(rejects),
      });
      await expect(run).rejects.toMatchObject({ code: 'UNSUPPORTED_OVERWRITE' });
    }
  });
});

describe('rejects', () => {
  test('hold the file, row, line, values and errors', async () => {
    const box = sandbox({ 'in.csv': MESSY });
    const report = await reconcileFile(box.path('in.csv'), TARGET, { rejects: box.path('r.jsonl') });
    expect(report).toMatchObject({ rows: { read: 4, written: 2, rejected: 2 }, malformed: { count: 1 } });
    expect(parseLines(box.read('r.jsonl'))).toMatchObject([
      {
        file: box.path('in.csv'),
        row: 2,
        line: 4,
        values: { id: 'x', note: '=cmd' },
        errors: [{ column: 'id', code: 'CAST_INVALID_INPUT' }],
      },
      { row: 3, line: 5, values: {}, errors: [{ column: null, value: '3,a,b' }] },
    ]);
  });

  test.each([
    ['jsonl', '"id":"x"', '"id":"2"'],
    ['json', '"id":"x"', '"id":"2"'],
    ['csv', '\nx,', '\n2,'],
  ])('as .%s can be mended and fed back', async (extension, bad, mended) => {
    const box = sandbox({ 'in.csv': MESSY });
    const name = `r.${extension}`;
    await reconcileFile(box.path('in.csv'), TARGET, { rejects: box.path(name) });
    if (extension === 'csv') expect(box.read(name)).not.toMatch(/(^|,)"?=/m);
    box.write(name, box.read(name).replace(bad, mended));
    const [{ frame, rejects }] = await outcomesOf(box.path(name), TARGET, {
      policy: { onInvalid: 'reject', extra: 'fail' },
    });
    expect(frame.collect()).toEqual([{ id: 2, note: '=cmd' }]);
    expect(rejects.map(({ errors }) => errors[0].column)).toEqual([null]);
  });
});

describe('a folder', () => {
  const files = {
    'd/year=2024/part-10.csv': 'ID;extra\n10;a\n',
    'd/year=2024/part-2.csv.gz': gzipSync('note,id\nb,2\n'),
    'd/year=__HIVE_DEFAULT_PARTITION__/part-1.jsonl': '{"id":1,"more":true}\n',
    'd/_SUCCESS': '',
    'd/README.md': '# Data',
  };

  test('is read part by part, each with its own format and columns', async () => {
    const outcomes = await outcomesOf(sandbox(files).path('d'), 'id INT, year INT', { policy: { extra: 'keep' } });
    expect(outcomes.flatMap(({ frame }) => frame.collect()).sort((left, right) => left.id - right.id)).toEqual([
      { id: 1, year: null, note: null, extra: null, more: 'true' },
      { id: 2, year: 2024, note: 'b', extra: null, more: null },
      { id: 10, year: 2024, note: null, extra: 'a', more: null },
    ]);
    expect(outcomes[0].report.notes).toContainEqual(expect.stringContaining('README.md'));
  });

  test('has a schema that includes its partitions', async () => {
    const box = sandbox({ 'd/year=2024/a.csv': 'n\n1\n', 'd/year=2025/a.csv': 'n\n1.5\n' });
    expect(toDDL((await readSchema(box.path('d'))).schema)).toBe('n DOUBLE,year INT');
  });

  test('that holds a Delta table is refused', async () => {
    const box = sandbox({ ...files, 'd/t/_delta_log/0.json': '{}' });
    await expect(reconcileFile(box.path('d'), 'id INT')).rejects.toThrow('Delta Lake');
  });
});

test('a JSON key that first occurs late is not taken for a missing column', async () => {
  const early = `${JSON.stringify({ id: 1, filler: 'x'.repeat(1000) })}\n`.repeat(2500);
  const text = `${early}{"id":2,"late":7}\n`;
  for (const input of [sandbox({ 'in.jsonl': text }).path('in.jsonl'), Readable.from([Buffer.from(text)])]) {
    const report = await reconcileFile(input, 'id INT, late INT NOT NULL', { policy: { onInvalid: 'reject' } });
    expect(report.rows).toEqual({ read: 2501, written: 1, rejected: 2500 });
  }
});

test('a schema is applied by position to the first columns of a file without a header', async () => {
  expect(await rowsOf(sandbox({ 'in.csv': '1,a,x\n2,b,y\n' }).path('in.csv'), TARGET, { header: false })).toEqual([
    { id: 1, note: 'a' },
    { id: 2, note: 'b' },
  ]);
});

test('a quoted empty field is null for a number, and empty for text', async () => {
  expect(await rowsOf(sandbox({ 'in.csv': 'id,note\n"",""\n' }).path('in.csv'), TARGET)).toEqual([
    { id: null, note: '' },
  ]);
});

describe('spellings', () => {
  const DAYS = 'day,n\n03/04/2020,1\n';

  test('that a sample leaves open are named in the error, and settled by an option or by a later row', async () => {
    const box = sandbox({
      'open.csv': DAYS,
      'late.csv': `${DAYS}${`03/04/2020,${'1'.repeat(1000)}\n`.repeat(1200)}13/04/2020,1\n`,
    });
    await expect(rowsOf(box.path('open.csv'), 'day DATE')).rejects.toThrow('`format`');
    expect(await rowsOf(box.path('open.csv'), 'day DATE', { dateFormat: 'MM/dd/yyyy' })).toEqual([
      { day: '2020-03-04' },
    ]);
    expect((await rowsOf(box.path('late.csv'), 'day DATE'))[0]).toEqual({ day: '2020-04-03' });
  });

  test('that were adopted stay in a stored plan, which refuses other columns', async () => {
    const box = sandbox({ 'first.csv': `${DAYS}13/04/2020,2\n`, 'next.csv': DAYS, 'other.csv': 'day\n03/04/2020\n' });
    const stored = JSON.parse(JSON.stringify(await planFile(box.path('first.csv'), 'day DATE')));
    await executeFile(stored, box.path('next.csv'), { out: box.path('out.csv') });
    expect(box.read('out.csv')).toBe('day\n2020-04-03\n');
    await expect(executeFile(stored, box.path('other.csv'))).rejects.toMatchObject({ code: 'SCHEMA_MISMATCH' });
  });
});

test.each([
  ['empty.csv', '', 'EMPTY_INPUT'],
  ['cut.csv.gz', gzipSync('id\n1\n'.repeat(1000)).subarray(0, 30), 'FAILED_READ_FILE'],
])('%s is refused by name', async (name, content, code) => {
  const run = reconcileFile(sandbox({ [name]: content }).path(name), 'id INT');
  await expect(run).rejects.toMatchObject({ code, message: expect.stringContaining(name) });
});

test('a mistyped option is refused', async () => {
  await expect(reconcileFile('in.csv', 'id INT', { delimeter: ';' })).rejects.toThrow('Did you mean delimiter?');
});

test('a schema is read from text, or from a file of DDL, Spark JSON, a contract or data', async () => {
  const files = {
    'a.ddl': 'id BIGINT\n',
    'b.txt': '\ufeffid BIGINT',
    'c.json': '{"type":"struct","fields":[{"name":"id","type":"long","nullable":true,"metadata":{}}]}',
    'd.yaml': 'schema: id BIGINT',
    'e.json': '{"schema":"id BIGINT"}',
    'f.json': '[{"id":1}]',
    'g.txt': 'id\n12345678901\n',
    contract: '# orders\nextra: fail\nschema: id BIGINT',
  };
  const box = sandbox(files);
  for (const source of ['id BIGINT', 'id:bigint', ...Object.keys(files).map(box.path)])
    expect(toDDL((await readContract(source)).schema), source).toBe('id BIGINT');
  await expect(readContract(box.path('no such.yaml'))).rejects.toMatchObject({ code: 'PATH_NOT_FOUND' });
});

test('a text file that shares no column with the target is refused, unless its columns are rescued', async () => {
  const input = sandbox({ 'in.csv': 'a,b\n1,2\n' }).path('in.csv');
  await expect(reconcileFile(input, 'x INT, y INT')).rejects.toThrow('No column of the source ("a", "b")');
  expect((await reconcileFile(input, 'x INT', { policy: { extra: 'rescue' } })).rows.written).toBe(1);
});

test('an empty schema is refused, and a missing file is not taken for DDL, nor DDL for a file', async () => {
  await expect(readContract(' ')).rejects.toThrow('The schema is empty');
  await expect(readContract('my files/orders.csv')).rejects.toMatchObject({ code: 'PATH_NOT_FOUND' });
  expect(toDDL((await readContract('a INT -- as in orders.sql')).schema)).toBe('a INT');
});

test('the parts of a folder that is named .gz are gzipped', async () => {
  const box = sandbox();
  await writeFrames(box.path('out.csv.gz/'), createDataFrame([[1]], 'a INT'));
  expect(gunzipSync(readFileSync(box.path('out.csv.gz/part-00000.csv.gz'))).toString()).toBe('a\n1\n');
});

test('a record that spans several blocks keeps its place among the others', async () => {
  const long = 'line\n'.repeat(900_000);
  const input = sandbox({ 'in.csv': `id,note\n1,a\n2,"${long}"\nx,b\n` }).path('in.csv');
  const { rows, columns } = await reconcileFile(input, TARGET, { policy: { onInvalid: 'reject' } });
  expect([rows.written, columns.id.examples]).toMatchObject([2, [{ row: 3, line: 900_004 }]]);
});

test("kept columns of a folder's parts pair up by the policy's match", async () => {
  const folder = sandbox({ 'd/1.csv': 'id,Note\n1,a\n', 'd/2.csv': 'id,note\n2,b\n' }).path('d');
  for (const match of ['name', 'position'])
    expect(await rowsOf(folder, 'id INT', { policy: { extra: 'keep', match } })).toEqual([
      { id: 1, Note: 'a' },
      { id: 2, Note: 'b' },
    ]);
});
