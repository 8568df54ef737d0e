import { readFileSync } from 'node:fs';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { batchImporter } from '../../src/columns/arrow/importer.js';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { jsonOf } from '../../src/columns/json-text.js';
import { valuesOf } from '../../src/columns/rows-out.js';
import { openParquet } from '../../src/formats/parquet/reader.js';
import { parquetWriter } from '../../src/formats/parquet/write/writer.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { col, createDataFrame, Decimal, parseSchema, toDDL } from '../../src/index.js';
import { VARIANT } from '../../src/types/nodes.js';
import { errorOf } from '../support/errors.js';
import { fixturePath } from '../support/fixtures.js';
import { batchesIn, bytesWrittenBy, flawsIn, randomAccess } from '../support/tables.js';

const bytes = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const variants = (values) =>
  createDataFrame(
    values.map((value) => [value]),
    'v VARIANT',
  );
const NO_KEYS = '010000';
const KEY_A = '0101000161';

/** Reads rows of a struct as a stored variant, by way of Arrow. */
function stored(parts, rows) {
  const table = createDataFrame(
    rows.map((row) => [row]),
    `v STRUCT<${parts}>`,
  ).toArrow();
  const [{ name, type }] = table.schema.fields;
  const metadata = new Map([['ARROW:extension:name', 'arrow.parquet.variant']]);
  return batchImporter([{ name, type, nullable: true, metadata }]).read(table.batches[0].data).children[0];
}

const plain = (rows) => stored('metadata BINARY, value BINARY', rows);
const reasons = (column) => column.flaws.map(({ reason }) => reason.replace('is a damaged variant: ', ''));

describe('in a row', () => {
  test('any JSON value comes back as it went in', () => {
    fc.assert(
      fc.property(fc.array(fc.jsonValue()), (drawn) => {
        // JSON has no negative zero among its whole numbers.
        const values = JSON.parse(JSON.stringify(drawn));
        expect(
          variants(values)
            .collect()
            .map(({ v }) => v),
        ).toEqual(values);
      }),
    );
  });

  test('a number that would lose digits is a bigint or a Decimal', () => {
    const values = [2n ** 53n + 1n, 10n ** 37n, new Decimal('0.12345678901234567890123'), 5n, new Decimal('1.5')];
    expect(variants([values]).collect()).toEqual([{ v: [...values.slice(0, 3), 5, 1.5] }]);
  });

  test('what a variant cannot hold is refused', () => {
    const cycle = [];
    cycle.push(cycle);
    const codes = [10n ** 38n, cycle, '\ud800', () => 1].map((value) => errorOf(() => variants([[value]])).code);
    expect(codes).toEqual([
      'VALUE_OUT_OF_BOUNDS',
      'LIMIT_EXCEEDED',
      'INVALID_UTF8_STRING',
      'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
    ]);
  });
});

describe('in files', () => {
  const schema =
    'v VARIANT,l ARRAY<VARIANT>,s STRUCT<v: VARIANT NOT NULL>,t TIME(3),n TIME(9),c ARRAY<STRING COLLATE UTF8_LCASE>';
  const rows = [
    { v: { a: [1, 'x', null] }, l: [true, null], s: { v: 1.5 }, t: '13:45:07.250', n: '23:59:59.999999999', c: ['A'] },
    { v: null, l: null, s: null, t: null, n: '00:00:00', c: null },
  ];
  const frame = createDataFrame(rows, schema);

  test('variants, times and collations survive Parquet', async () => {
    const table = await openParquet(randomAccess(bytesWrittenBy(await parquetWriter(frame.schema), batchesOf(frame))));
    expect(toDDL(table.schema)).toBe(schema);
    expect((await batchesIn(table)).flatMap((batch) => valuesOf(batch))).toEqual(rows);
  });

  test('and Arrow', () => {
    const back = createDataFrame(tableFromIPC(tableToIPC(frame.toArrow())));
    expect([toDDL(back.schema), back.collect()]).toEqual([schema, rows]);
  });

  test.each(['plain', 'shredded'])('Spark’s %s Parquet is read as variants', async (name) => {
    const table = await openParquet(randomAccess(readFileSync(fixturePath(`variant/${name}.parquet`))));
    const [{ children }] = await batchesIn(table);
    expect(table.schema).toEqual(parseSchema('id INT, v VARIANT'));
    expect(cellsOf(jsonOf(children[1]))).toEqual([
      '{"a":1.5,"b":[1,"x"]}',
      '{"a":2,"b":[],"c":{"d":null}}',
      '{"a":"3.25"}',
      'null',
      null,
    ]);
  });

  test('the types that the format has and Spark lacks are read too', () => {
    const counts = ['44 1571efdd00000000', '48 1571efdd00000000', '4c 1571efdd00000000'];
    const column = plain(counts.map((value) => [bytes(NO_KEYS), bytes(value)]));
    expect(valuesOf(column)).toEqual([
      '01:02:03.456789',
      '1970-01-01 00:00:03.723456789+00:00',
      '1970-01-01 00:00:03.723456789',
    ]);
  });

  test('an object is put together from its shredded fields and the rest', () => {
    const column = stored(
      'metadata BINARY, value BINARY, typed_value STRUCT<b: STRUCT<value BINARY, typed_value INT>>',
      [
        [bytes(KEY_A), bytes('02 01 00 00 01 04'), [[null, 7]]],
        [bytes(KEY_A), null, [[null, null]]],
        [bytes(KEY_A), null, [[bytes('00'), null]]],
        [bytes(KEY_A), bytes('0c05'), null],
        [bytes(KEY_A), bytes('0c05'), [[null, 7]]],
        [bytes(KEY_A), null, [[bytes('00'), 7]]],
      ],
    );
    expect(valuesOf(column)).toEqual([{ a: true, b: 7 }, {}, { b: null }, 5, null, null]);
    expect(reasons(column)).toEqual(['an object is also stored as another value', 'a value is stored twice']);
  });

  test('a shredding that the format does not have is refused', () => {
    expect(errorOf(() => stored('metadata BINARY, typed_value MAP<INT, INT>', [[bytes(NO_KEYS), null]])).code).toBe(
      'MALFORMED_VARIANT',
    );
  });

  test.each([
    ['020000', '00', 'it is of version 2, and only version 1 is known'],
    ['010100ff', '00', 'its metadata is cut short'],
    [NO_KEYS, '', 'it is cut short'],
    [NO_KEYS, '14 01', 'it is cut short'],
    [NO_KEYS, 'fc', 'it holds a value of the unknown type 63'],
    [NO_KEYS, '05 ff', 'a string is not UTF-8'],
    [NO_KEYS, '20 27 01000000', 'a decimal has more than 38 digits'],
    [NO_KEYS, '02 01 00 00 01 04', 'a key is not in its metadata'],
    [KEY_A, '02 02 00 00 00 01 02 04 08', 'an object holds a key twice'],
    [NO_KEYS, '03 03 00 00 00 09 18 0100000000000000', 'its items overlap'],
  ])('a damaged variant is a flaw, and its neighbour is read: %s %s', (metadata, value, reason) => {
    const column = plain([
      [bytes(metadata), bytes(value)],
      [bytes(NO_KEYS), bytes('04')],
    ]);
    expect([valuesOf(column), reasons(column)]).toEqual([[null, true], [reason]]);
  });

  test('whatever passes the check can be read, printed and cast', () => {
    const sound = cellsOf(
      batchesOf(variants([{ a: [1, 2.5, 'x'.repeat(70)], é: { b: null, c: 2n ** 70n } }, [[[]], {}, new Date(0)]]))[0]
        .children[0],
    );
    const damaged = fc
      .tuple(
        fc.constantFrom(...sound),
        fc.array(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat(255))), { minLength: 1, maxLength: 3 }),
      )
      .map(([cell, changes]) => {
        const copy = new Uint8Array(cell);
        for (const [at, byte] of changes) copy[at % copy.length] = byte;
        const metadataSize = 3 + cell[1] + cell[2 + cell[1]];
        return [copy.slice(0, metadataSize), copy.slice(metadataSize)];
      });
    const column = plain(fc.sample(damaged, { numRuns: 3000, seed: 1 }));
    const refused = flawsIn(column).length;
    expect(refused).toBeGreaterThan(500);
    expect(refused).toBeLessThan(2900);
    for (const json of cellsOf(jsonOf(column))) expect(() => JSON.parse(json)).not.toThrow();
    const held = valuesOf(columnOfCells(VARIANT, cellsOf(column)));
    expect(variants(held).select(col('v').tryCast('map<string, array<string>>')).count()).toBe(3000);
  });
});
