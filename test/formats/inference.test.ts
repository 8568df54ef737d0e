import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inferCsvSchema } from '../../src/formats/csv/infer.js';
import { openCsv } from '../../src/formats/csv/open.js';
import { mergeInferred } from '../../src/formats/inference/merge.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { parseSchema } from '../../src/types/parse.js';
import { recorded } from '../support/fixtures.js';
import { inChunks } from '../support/streams.js';
import { inferJson } from './json/support.js';

const inferCsv = async (text, options, reading) =>
  inferCsvSchema(await openCsv(inChunks(text), { delimiter: ',', skipLines: 0, ...reading }), options);
const inferColumn = (values) => inferCsv(`k,v\n${values.map((value) => `r,"${value}"\n`).join('')}`);
const typeOfColumn = async (values) => catalogString((await inferColumn(values)).schema.fields[1].dataType);

/** Where we infer otherwise than Spark's reader, and why. */
const DEPARTURES = {
  'csv-infer-date-int': ['k STRING, v STRING', 'Spark gives this too when the rows come in the other order.'],
  'csv-infer-off': ['a INT, b BOOLEAN', 'There is no inference that is switched off.'],
  'csv-infer-date-format': ['a STRING', 'Inference takes no pattern.'],
  'csv-infer-timestamp-format': ['a STRING', 'Inference takes no pattern.'],
  'csv-header-spaces-dots': ['`a b` INT, c INT, `d.e` INT', 'Padding is no part of a name.'],
  'csv-empty-file': ['EMPTY_INPUT', 'A file with no header has no schema.'],
  'csv-ragged': ['a STRING, b STRING', 'A row with the wrong number of fields is malformed, and says nothing.'],
  'json-infer-malformed-permissive': ['a BIGINT', 'A malformed record gets a warning, not a column.'],
  'json-infer-malformed-failfast': ['a BIGINT', 'A malformed record gets a warning, not an error.'],
  'json-infer-leading-zeros': ['k BIGINT, v BIGINT', 'A malformed record gets a warning, not a column.'],
  'json-infer-timestamp-on': ['a STRING, b STRING', 'Strings stay strings, as in Spark by default.'],
  'json-infer-duplicate-key': ['a BIGINT', 'A repeated key costs its row when it is read, not the schema.'],
};

test("inference gives Spark's recorded schemas, but for the stated departures", async () => {
  const cases = recorded('from-text').filter(({ schema }) => schema === null);
  const [found, wanted] = [{}, {}];
  for (const { id, format, text, options, resultSchema } of cases) {
    const reading = { header: options.header === 'true', delimiter: options.sep ?? ',' };
    const inferring =
      format === 'json' ? inferJson(text) : inferCsv(text, { nullValues: [options.nullValue ?? ''] }, reading);
    found[id] = await inferring.then(
      ({ schema }) => schema,
      ({ code }) => code,
    );
    const [answer = resultSchema] = DEPARTURES[id] ?? [];
    wanted[id] = answer === 'EMPTY_INPUT' ? answer : parseSchema(answer);
  }
  expect(cases.length).toBeGreaterThan(80);
  expect(found).toEqual(wanted);
});

describe('CSV', () => {
  // As Spark 4.3 answers for a column of one value.
  const TYPES = {
    int: ['-0', '-2147483648', '١٢', '１２', `${'0'.repeat(45)}1`],
    bigint: ['-2147483649', '-9223372036854775808'],
    'decimal(1,0)': ['1.', '0e0', '0.0e1', '1E+0'],
    'decimal(3,0)': ['100e0'],
    'decimal(19,0)': ['-9223372036854775809', '+9223372036854775808'],
    'decimal(38,0)': ['9'.repeat(38)],
    double: [
      '2.0',
      '+.5',
      '15e-1',
      '0x1.8p1',
      '1D',
      '-NaN',
      'NaN ',
      '+Infinity',
      '1e999',
      ' 9223372036854775808',
      ' 2024',
    ],
    boolean: ['tRUE'],
    date: ['0000-01-01', '1582-10-10', '-2024-02-29', '+12024-02-29'],
    timestamp: [
      '2024-2',
      ' 2024-02-29',
      '+2024-02-29',
      '12024-02-29',
      '2024-02-29T12',
      '2024-02-29 1:2:3 Europe/Paris',
    ],
    string: [
      '-',
      '.',
      '1e',
      '1L',
      'inf',
      '+Inf',
      ' Inf',
      'NaNd',
      '١.٥',
      '1,5',
      ' ',
      ' true',
      '2024-02-29T',
      '1500-02-29',
      'now',
      '-292023-02-28 12:34',
    ],
  };

  test('rare spellings get the types that Spark gives them', async () => {
    for (const [type, values] of Object.entries(TYPES))
      for (const value of values) expect([value, await typeOfColumn([value])]).toEqual([value, type]);
  });

  test('a time of day stays text, since as a timestamp it would depend on the day of reading', async () => {
    for (const value of ['12:34:56', 'T12']) expect(await typeOfColumn([value])).toBe('string');
  });

  test('the type is the same in any order of rows, and for any split into parts', async () => {
    const value = fc.constantFrom('', ...Object.values(TYPES).flat());
    await fc.assert(
      fc.asyncProperty(fc.array(value, { maxLength: 2 }), fc.array(value, { maxLength: 2 }), async (left, right) => {
        const [whole, reversed, ...parts] = await Promise.all(
          [[...left, ...right], [...left, ...right].reverse(), left, right].map(inferColumn),
        );
        expect(reversed.schema).toEqual(whole.schema);
        expect(mergeInferred(...parts.map(({ schema }) => schema))).toEqual(whole.schema);
      }),
    );
  });

  test.each([
    [['1', '007'], 'INT, which drops the leading zeros of "007"'],
    [['-01.5'], 'DOUBLE, which drops the leading zeros of "-01.5"'],
    [['9007199254740993', '0.5'], 'DOUBLE, which drops digits of "9007199254740993"'],
    [['1234567890.1234567891'], 'drops digits'],
    [['1e999'], 'drops digits'],
    [['12D', '14F'], 'takes the letters for part of the number in "12D"'],
    [['1234-5'], 'reads a year and a month in "1234-5"'],
    [['2024-02-29 12:34:56.123456789'], 'below the microsecond'],
  ])('%j gets a warning', async (values, warning) => {
    expect((await inferColumn(values)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('values that their type keeps get no warning', async () => {
    for (const values of [['0', '0.5', '0.10000000000000001', '1e300'], ['007', 'x'], ['9007199254740993']])
      expect((await inferColumn(values)).warnings).toEqual([]);
  });
});

describe('JSON', () => {
  test.each([
    ['{"a":[{}],"b":[[]],"c":{"d":{}},"f":{"g":null}}', 'b ARRAY<ARRAY<STRING>>, f STRUCT<g: STRING>'],
    ['{"a":""}\n{"a":{"b":1}}', 'a STRUCT<b: BIGINT>'],
    ['{"a":{},"b":[],"c":[1]}\n{"a":1,"b":{},"c":[[1]]}', 'a STRING, b STRING, c ARRAY<STRING>'],
    ['{"a":"NaN","b":9223372036854775808}\n{"a":1.5}', 'a STRING, b DECIMAL(19,0)'],
    ['{"a":-0,"b":1E0,"c":+INF}', 'a BIGINT, b DOUBLE, c DOUBLE'],
    ['{"A":{"x":1}}\n{"a":{"X":1.5}}', 'a STRUCT<x: DOUBLE>'],
    ['{"a":1,"A":"x","":true}', '`` BOOLEAN, A STRING, a BIGINT'],
  ])('%j is %s', async (text, ddl) => {
    expect((await inferJson(text)).schema).toEqual(parseSchema(ddl));
  });

  test('what the schema leaves out, changes or refuses is told', async () => {
    const { warnings } = await inferJson('{"a":{},"b":[9007199254740993,0.5],"c":""}\n{"c":1}\n{"c":\n');
    expect(warnings).toEqual([
      'Column a is left out, since it holds only empty objects.',
      expect.stringContaining('Column b.element is inferred as DOUBLE, which drops digits of "9007199254740993"'),
      expect.stringContaining('Column c is inferred as BIGINT, which has no value for ""'),
      expect.stringContaining('A malformed record is left out, on line 3'),
    ]);
  });

  test('texts that stand for null say nothing', async () => {
    expect(await inferJson('{"a":"NA"}\n{"a":""}\n{"a":1}', { nullValues: ['NA', ''] })).toEqual({
      schema: parseSchema('a BIGINT'),
      warnings: [],
    });
  });

  test('parts merge by name at every depth, and a part without values gives way', async () => {
    const parts = await Promise.all(
      ['{"b":null,"s":{"y":[]}}', '{"a":1,"B":2,"s":{"x":1,"y":[1.5]}}'].map((text) => inferJson(text)),
    );
    expect(mergeInferred(parts[0].schema, parts[1].schema)).toEqual(
      parseSchema('a BIGINT, b BIGINT, s STRUCT<x: BIGINT, y: ARRAY<DOUBLE>>'),
    );
  });
});
