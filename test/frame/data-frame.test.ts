import { describe, expect, test } from 'vitest';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { CastToString } from '../../src/frame/transformations.js';
import * as sdk from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const { col, createDataFrame, DataFrame, toDate, toDDL, toTimestamp } = sdk;

const SCHEMA =
  "a string comment 'c', s struct<x: int not null, y: string>, l array<struct<p: int not null>>, `d.e` string, n int not null";
const frame = (settings) =>
  createDataFrame(
    [
      ['7', [1, '2'], [[3], null], '2020', 5],
      [null, null, null, null, 6],
    ],
    SCHEMA,
    settings,
  );

test('a frame tells its columns, their types and its number of rows', () => {
  const pair = frame().select('n', 'l');
  expect([pair.columns, pair.dtypes, pair.count()]).toEqual([
    ['n', 'l'],
    [
      ['n', 'int'],
      ['l', 'array<struct<p:int>>'],
    ],
    2,
  ]);
});

describe('select', () => {
  // Each name, type and nullability here is what Spark gives.
  test.each([
    ["A STRING COMMENT 'c'", col('A')],
    ['a BIGINT', col('a').cast('int').cast('long')],
    ['a STRING', col('a').cast('char(3)')],
    ["z STRING COMMENT 'c'", col('a').alias('z')],
    ['z INT', col('a').alias('z').tryCast('int')],
    ['n BIGINT NOT NULL', col('n').cast('long')],
    ['X INT', 's.X'],
    ['x INT,y STRING', 's.*'],
    ['p ARRAY<INT>', 'l.p'],
    ['`CAST(s.x AS BIGINT)` BIGINT', col('s.x').cast('long')],
    ['`try_to_number(s.y, 99)` DECIMAL(2,0)', sdk.tryToNumber('s.y', '99')],
    ['`to_date(d.e, yyyy)` DATE', toDate('`d.e`', 'yyyy')],
    ['`try_to_date(a)` DATE', sdk.tryToDate('a')],
    ['`try_to_timestamp(a, yyyy)` TIMESTAMP', sdk.tryToTimestamp('a', 'yyyy')],
    ['`to_timestamp_ntz(d.e)` TIMESTAMP_NTZ', sdk.toTimestampNtz('`d.e`')],
    ['`to_date(CAST(n AS STRING), yyyy)` DATE NOT NULL', toDate(col('n').cast('string'), 'yyyy')],
  ])('gives %s', (ddl, column) => {
    expect(toDDL(createDataFrame([], SCHEMA).select(column).schema)).toBe(ddl);
  });

  test('reaches into structs and arrays of them, with null under a null', () => {
    expect(frame().select(['s.x', 'l.p']).collect()).toEqual([
      { x: 1, p: [3, null] },
      { x: null, p: null },
    ]);
  });

  test('keeps the rows when given no column, and every column when given *', () => {
    expect(frame().select().collect()).toEqual([{}, {}]);
    expect(frame().select('*').collect()).toEqual(frame().collect());
  });

  test.each([
    ['nn', 'UNRESOLVED_COLUMN.WITH_SUGGESTION', 'Did you mean n?'],
    ['d.e', 'UNRESOLVED_COLUMN.WITH_SUGGESTION', 'goes in backticks: `d.e`'],
    ['s.quantity', 'FIELD_NOT_FOUND', 'The names are x, y.'],
    ['n.k', 'INVALID_EXTRACT_BASE_FIELD_TYPE', 'has no fields'],
    ['a.', 'INVALID_ATTRIBUTE_NAME_SYNTAX', 'backticks'],
    ['n.*', 'INVALID_USAGE_OF_STAR_OR_REGEX', 'only a struct'],
    [col('*').cast('string'), 'INVALID_USAGE_OF_STAR_OR_REGEX', 'stands for 5'],
    [col('l').cast('int'), 'DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', 'column l: '],
    [7, 'NOT_COLUMN_OR_STR', 'but got 7'],
  ])('refuses %j as %s', (column, code, advice) => {
    expect(errorOf(() => frame().select(column))).toMatchObject({ code, message: expect.stringContaining(advice) });
  });

  test('tells names apart by case only when the setting says so', () => {
    const twins = (settings) => createDataFrame([[1, 2]], 'a int, A int', settings);
    expect(errorOf(() => twins().select('A')).code).toBe('AMBIGUOUS_REFERENCE');
    expect(twins({ caseSensitive: true }).select('A').collect()).toEqual([{ A: 2 }]);
  });
});

describe('withColumn', () => {
  test('replaces a column in its place, under the new spelling, and adds any other last', () => {
    const changed = frame().withColumn('A', col('a').cast('int')).withColumn('s.x', col('n'));
    expect(changed.columns).toEqual(['A', 's', 'l', 'd.e', 'n', 's.x']);
    expect(changed.collect()[0]).toMatchObject({ A: 7, 's.x': 5 });
  });

  test('leaves its frame as it was, and shares the other columns with it', () => {
    const before = frame();
    const after = before.withColumn('a', col('a').cast('int'));
    expect(before.collect()[0].a).toBe('7');
    expect(batchesOf(after)[0].children[1]).toBe(batchesOf(before)[0].children[1]);
  });

  test('counts rows across batches in an error', () => {
    const [good, bad] = [
      [['1'], ['2']],
      [['3'], ['x']],
    ].map((rows) => createDataFrame(rows, 'v string'));
    const both = frameOf(good.schema, [good, bad].flatMap(batchesOf));
    expect(errorOf(() => both.withColumn('n', col('v').cast('int')))).toMatchObject({ row: 4, path: 'v', value: 'x' });
  });

  test('takes __proto__ as a name like any other', () => {
    const [row] = frame().select('n').withColumn('__proto__', col('n')).collect();
    expect(Object.entries(row)).toEqual([
      ['n', 5],
      ['__proto__', 5],
    ]);
  });

  test('wants a column, not its name', () => {
    expect(errorOf(() => frame().withColumn('b', 'a')).code).toBe('NOT_COLUMN');
  });
});

test('drop takes names as they are, and passes over those that no column has', () => {
  expect(frame().drop('d.e', 'N', 'absent', 's.x').columns).toEqual(['a', 's', 'l']);
});

describe('drop, given columns,', () => {
  const wide = () => createDataFrame([], 'n INT, `d.e` INT, s STRUCT<x: INT>, a INT, a INT');

  test('resolves them as select does, and takes names beside them', () => {
    expect(wide().drop(col('N'), col('`d.e`'), 'a').columns).toEqual(['s']);
  });

  test('passes over whatever is no column of the frame, as Spark does', () => {
    const others = ['absent', 'd.e', 's.x', '*', 's.*'].map((name) => col(name));
    expect(wide().drop(...others, col('n').cast('int'), col('n').alias('n')).columns).toEqual(wide().columns);
  });

  test('refuses what Spark refuses', () => {
    const codes = [col('a'), col('s.nope'), col('n.x'), 1].map((column) => errorOf(() => wide().drop(column)).code);
    expect(codes).toEqual([
      'AMBIGUOUS_REFERENCE',
      'FIELD_NOT_FOUND',
      'INVALID_EXTRACT_BASE_FIELD_TYPE',
      'NOT_COLUMN_OR_STR',
    ]);
  });
});

test('a name that could steer a terminal is escaped in a message', () => {
  const name = 'a\x1b[2J';
  const faults = [
    () => createDataFrame([['text']], `\`${name}\` INT`),
    () => createDataFrame([[null]], [name]),
    () => CastToString({ columns: `${name}x` }).transform(createDataFrame([[1]], [name])),
  ];
  for (const fault of faults) {
    const { message } = errorOf(fault);
    expect(message).toContain('a\\u001b[2J');
    expect(message).not.toContain('\x1b');
  }
});

describe('settings', () => {
  const times = (settings) =>
    createDataFrame([['27/10/2020 01:02']], 'v string', settings)
      .select('*')
      .drop('x');
  const parsed = (settings) => times(settings).withColumn('v', toTimestamp('v', 'dd/MM/yyyy HH:mm'));

  test('travel with the frame', () => {
    expect(parsed({ timeZone: 'Asia/Kolkata' }).collect()).toEqual([{ v: '2020-10-26T19:32:00Z' }]);
    expect(parsed({ timestampType: 'timestamp_ntz' }).dtypes).toEqual([['v', 'timestamp_ntz']]);
    expect(times({ ansi: false }).select(col('v').cast('int')).collect()).toEqual([{ v: null }]);
  });

  test.each([
    [{ timezone: 'UTC' }, 'There is no setting "timezone". Did you mean timeZone?'],
    [{ ansi: 'false' }, 'The setting ansi must be true or false, not "false".'],
    [{ timeZone: 'Mars/Olympus' }, 'Mars/Olympus'],
    ['UTC', 'Expected an object of settings'],
  ])('are checked: %j', (settings, message) => {
    expect(errorOf(() => times(settings)).message).toContain(message);
  });
});

test('collect gives Date objects on request', () => {
  const dated = createDataFrame([['2020-10-27', '2020-10-27T01:02:03.456789Z']], 'd date, t timestamp');
  expect(dated.collect({ dates: 'date' })).toEqual([
    { d: new Date('2020-10-27'), t: new Date('2020-10-27T01:02:03.456Z') },
  ]);
  expect(errorOf(() => dated.collect({ dates: true })).message).toBe(
    'The option dates must be "string" or "date", not true.',
  );
});

test('a frame is frozen, and is not made with new', () => {
  expect(Object.isFrozen(frame()) && frame() instanceof DataFrame).toBe(true);
  expect(errorOf(() => new DataFrame([])).message).toContain('createDataFrame');
});
