import { readFileSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { getBit } from '../../src/columns/bitmap.js';
import { crc32 } from '../../src/formats/codecs/crc32.js';
import { createDataFrame, parseSchema, SchemacastError, toDDL, toSparkJson } from '../../src/index.js';
import { readContract, reconcileFile, writeFrames } from '../../src/node/index.js';
import { rowsLeftBy } from '../../src/tables/delta/deletion-vectors.js';
import { parseExact, stringifyExact } from '../../src/tables/delta/log/exact-json.js';
import { sandbox } from '../support/command.js';
import { creation, entryName, featured, lake } from '../support/delta.js';

/** Writes a data file, and gives the action that adds it. */
async function dataFile({ box }, name, schema, rows, more = {}) {
  await writeFrames(box.path('file.parquet'), createDataFrame(rows, schema));
  box.write(`t/${name}`, readFileSync(box.path('file.parquet')));
  return { add: { path: encodeURI(name), partitionValues: {}, size: 1, dataChange: true, ...more } };
}

const counting = (length) => Array.from({ length }, (_, n) => [n]);
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const portable = (bitmap) => Buffer.concat([words(1681511377, 1, 0, 0), bitmap]);
const listed = (...rows) =>
  portable(Buffer.concat([words(12346, 1), shorts(0, rows.length - 1), words(16), shorts(...rows)]));
const deleted = (bytes, rows) => {
  const kept = rowsLeftBy(bytes, rows);
  return counting(rows).flatMap(([row]) => (getBit(kept, row) ? [] : [row]));
};

describe('the log', () => {
  test('decides which files count, whatever the folder holds', async () => {
    const table = lake('n INT');
    const [first, second] = [
      await dataFile(table, 'a b.parquet', 'n INT', [[1]]),
      await dataFile(table, 'b.parquet', 'n INT', [[2]]),
    ];
    await dataFile(table, 'orphan.parquet', 'n INT', [[3]]);
    table.commit(1, [first, second, { somethingNew: {} }]);
    table.commit(2, [{ remove: { path: 'a%20b.parquet', dataChange: true } }]);
    expect(await table.rows()).toEqual([[2]]);
  });

  test('gives typed partitions, nulls for added columns, and widened types', async () => {
    const table = lake('at TIMESTAMP, n BIGINT, s STRUCT<a: DOUBLE, b: STRING>', { partitionColumns: ['at'] });
    const file = (name, at) =>
      dataFile(table, name, 'N INT, s STRUCT<a: FLOAT>', [[1, [0.5]]], { partitionValues: { at } });
    table.commit(1, [
      await file('1', '2024-01-01 01:00:00'),
      await file('2', '2024-01-01T01:00:00.000000Z'),
      await file('3', ''),
    ]);
    const rows = await table.rows({ timeZone: 'Europe/Berlin' });
    expect(rows.map(([at]) => at)).toEqual(['2024-01-01T00:00:00Z', '2024-01-01T01:00:00Z', null]);
    expect(rows[0].slice(1)).toEqual([1n, { a: 0.5, b: null }]);
  });

  test.each([
    ['name', 'by name'],
    ['id', 'by id'],
  ])('maps columns by %s', async (mode, expected) => {
    const table = lake('v STRING', {
      fields: { v: { 'delta.columnMapping.id': 7, 'delta.columnMapping.physicalName': 'col-1' } },
      protocol: { minReaderVersion: 2, minWriterVersion: 5 },
      configuration: { 'delta.columnMapping.mode': mode },
    });
    const fields = toSparkJson('v STRING, `col-1` STRING, other STRING').fields.map((field, at) => ({
      ...field,
      metadata: { 'parquet.field.id': 5 + at },
    }));
    const schema = parseSchema({ type: 'struct', fields });
    table.commit(1, [await dataFile(table, 'a', schema, [['logical', 'by name', 'by id']])]);
    expect(await table.rows()).toEqual([[expected]]);
  });

  test.each([
    ['timeTravel3000', { protocol: { ...featured(), readerFeatures: ['timeTravel3000'] } }],
    ['belong to a catalog', { protocol: featured('catalogManaged') }],
    ['reader version 4', { protocol: { minReaderVersion: 4, minWriterVersion: 7 } }],
  ])('that needs more is refused: %s', async (words, options) => {
    await expect(lake('n INT', options).rows()).rejects.toMatchObject({
      code: 'DELTA_UNSUPPORTED_FEATURES_FOR_READ',
      message: expect.stringContaining(words),
    });
  });

  test.each([
    ['00001.json is missing', (table) => table.commit(2, [])],
    ['not JSON', (table) => table.box.write(entryName(1), '{"add":{"pa')],
    ['no valid path', (table) => table.commit(1, [{ add: { path: 1 } }])],
    ['it is missing', (table) => table.commit(1, [{ add: { path: 'gone.parquet' } }])],
    ['does not fit', async (table) => table.commit(1, [await dataFile(table, 'a', 'n STRING', [['1']])])],
  ])('that is damaged is refused: %s', async (words, damage) => {
    const table = lake('n INT');
    await damage(table);
    await expect(table.rows()).rejects.toMatchObject({
      code: 'INVALID_DELTA_TABLE',
      message: expect.stringContaining(words),
    });
  });

  test('passes over a checkpoint that lacks a part, and a pointer that is wrong', async () => {
    const table = lake('n INT', { configuration: { 'delta.checkpointInterval': '2' } });
    for (const n of [1, 2, 3]) await table.load(`n\n${n}\n`);
    for (const version of [0, 1]) rmSync(table.box.path(entryName(version)));
    table.box.write(entryName(3).replace('json', 'checkpoint.0000000001.0000000002.parquet'), 'half');
    table.box.write('t/_delta_log/_last_checkpoint', '{"version":3,"parts":2}');
    expect(await table.rows()).toEqual([[1], [2], [3]]);
  });

  test('with any member changed gives rows or an error of ours', async () => {
    const table = lake();
    const file = await dataFile(table, 'a', 'n INT', [[1]], { partitionValues: { p: '1' } });
    const actions = [
      ...creation('n INT, p INT', { partitionColumns: ['p'] }),
      file,
      { txn: { appId: 'a', version: 1 } },
    ];
    const members = actions.flatMap((action, at) =>
      Object.entries(action).flatMap(([kind, body]) =>
        [...Object.keys(body), 'deletionVector'].map((key) => [at, kind, key]),
      ),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...members),
      fc.jsonValue({ maxDepth: 1 }),
      async ([at, kind, key], value) => {
        table.commit(0, actions.with(at, { [kind]: { ...actions[at][kind], [key]: value } }));
        await table.rows().catch((error) => expect(error).toBeInstanceOf(SchemacastError));
      },
    );
    await fc.assert(property);
  });

  test('keeps numbers that a double would round', () => {
    const text = '{"a":9223372036854775807,"b":[1.0,2,-0.10],"c":"12345678901234567890 \\" 1.0"}';
    expect(stringifyExact(parseExact(text))).toBe(text);
  });
});

describe('a deletion vector', () => {
  async function withVector(deletionVector) {
    const table = lake('n INT', { protocol: featured('deletionVectors') });
    const whole = await dataFile(table, 'a', 'n INT', counting(30));
    table.commit(1, [whole]);
    table.commit(2, [{ add: { ...whole.add, deletionVector } }, { remove: { path: 'a' } }]);
    return table;
  }

  test('in a file is found by its id, and held against its checksum', async () => {
    const bytes = listed(0, 29);
    const framed = Buffer.concat([Buffer.of(1), words(bytes.length).reverse(), bytes, words(crc32(bytes)).reverse()]);
    const place = { storageType: 'u', pathOrInlineDv: 'ab^-aqEH.-t@S}K{vb[*k^', offset: 1 };
    const table = await withVector({ ...place, sizeInBytes: bytes.length, cardinality: 2 });
    const name = 't/ab/deletion_vector_d2c639aa-8816-431a-aaf6-d3fe2512ff61.bin';
    table.box.write(name, framed);
    expect(await table.rows()).toEqual(counting(29).slice(1));
    table.box.write(name, framed.with(-5, 1));
    await expect(table.rows()).rejects.toThrow('checksum');
  });

  test("in the log is read as in the protocol's example", async () => {
    const pathOrInlineDv = 'wi5b=000010000siXQKl0rr91000f55c8Xg0@@D72lkbi5=-{L';
    const table = await withVector({ storageType: 'i', pathOrInlineDv, sizeInBytes: 40, cardinality: 6 });
    expect(await table.rows()).toEqual(counting(30).filter(([n]) => ![3, 4, 7, 11, 18, 29].includes(n)));
  });

  test('may hold runs and bitmaps', () => {
    const runs = Buffer.concat([shorts(12347, 0), Buffer.of(1), shorts(1, 2), shorts(1, 5, 2)]);
    expect(deleted(portable(runs), 70_000)).toEqual([65_541, 65_542, 65_543]);
    const dense = Buffer.concat([words(12346, 1), shorts(0, 32_767), words(16), Buffer.alloc(8192, 0xaa)]);
    expect(deleted(portable(dense), 65_536)).toEqual(counting(32_768).map(([n]) => 2 * n + 1));
  });

  test('with any bytes changed gives rows or a RangeError', () => {
    const bytes = listed(1, 5, 9);
    const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 });
    fc.assert(
      fc.property(changes, (pairs) => {
        const changed = pairs.reduce((all, [at, byte]) => all.with(at, byte), Uint8Array.from(bytes));
        try {
          expect(rowsLeftBy(changed, 16)).toHaveLength(2);
        } catch (error) {
          expect(error).toBeInstanceOf(RangeError);
        }
      }),
    );
  });
});

describe('a table as a schema', () => {
  test('brings its lengths, NOT NULL, constraints, invariants and defaults', async () => {
    const table = lake('id INT NOT NULL, code STRING, n INT, kind STRING', {
      fields: {
        code: { __CHAR_VARCHAR_TYPE_STRING: 'varchar(2)', comment: 'ISO' },
        n: { 'delta.invariants': JSON.stringify({ expression: { expression: 'n < 10' } }) },
        kind: { CURRENT_DEFAULT: "'new'" },
      },
      configuration: { 'delta.constraints.positive': 'n > 0', 'delta.constraints.odd': 'soundex(code) IS NOT NULL' },
    });
    const { schema, policy } = await readContract(table.path);
    expect(toDDL(schema)).toBe("id INT NOT NULL,code VARCHAR(2) COMMENT 'ISO',n INT,kind STRING");
    expect(policy.unchecked).toMatchObject([{ rule: 'odd', reason: expect.stringContaining('soundex') }]);
    const input = table.input('id,code,n\n1,DE,1\n,DE,1\n3,DEU,1\n4,DE,0\n5,DE,10\n6,DE,\n');
    const outputs = { out: table.box.path('out.csv'), rejects: table.box.path('rejects.jsonl') };
    await reconcileFile(input, schema, { policy, ...outputs });
    expect(table.box.read('out.csv')).toBe('id,code,n,kind\n1,DE,1,new\n');
  });

  test("is the newest metadata of an Iceberg table's folder", async () => {
    const metadata = (name) =>
      JSON.stringify({
        'format-version': 2,
        'table-uuid': 'u',
        'current-schema-id': 0,
        schemas: [{ 'schema-id': 0, type: 'struct', fields: [{ id: 1, name, required: true, type: 'long' }] }],
      });
    const box = sandbox({
      'i/metadata/v9.metadata.json': metadata('old'),
      'i/metadata/v10.gz.metadata.json': gzipSync(metadata('id')),
    });
    expect(toDDL((await readContract(box.path('i'))).schema)).toBe('id BIGINT NOT NULL');
    box.write('i/metadata/00010-ab.metadata.json', metadata('rival'));
    await expect(readContract(box.path('i'))).rejects.toThrow('only its catalog knows');
  });
});
