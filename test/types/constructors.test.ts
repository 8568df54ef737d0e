import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/errors/limits.js';
import * as types from '../../src/types/index.js';
import { errorOf } from '../support/errors.js';

const { ArrayType, DayTimeIntervalType, DecimalType, LongType, MapType, StringType, StructField, StructType } = types;
const { parseSchema, parseType, simpleString, toDDL, YearMonthIntervalType } = types;

describe('the constructors', () => {
  test('build the types that PySpark builds from no arguments', () => {
    const expected = {
      ByteType: 'tinyint',
      ShortType: 'smallint',
      IntegerType: 'int',
      LongType: 'bigint',
      FloatType: 'float',
      DoubleType: 'double',
      DecimalType: 'decimal(10,0)',
      StringType: 'string',
      BinaryType: 'binary',
      BooleanType: 'boolean',
      DateType: 'date',
      TimestampType: 'timestamp',
      TimestampNTZType: 'timestamp_ntz',
      DayTimeIntervalType: 'interval day to second',
      YearMonthIntervalType: 'interval year to month',
      NullType: 'void',
      StructType: 'struct<>',
    };
    for (const [name, text] of Object.entries(expected)) expect(Reflect.get(types, name)()).toEqual(parseType(text));
  });

  test('end an interval where it starts when given one unit', () => {
    const intervals = [
      DayTimeIntervalType('hour'),
      DayTimeIntervalType('hour', 'second'),
      YearMonthIntervalType('year'),
    ];
    expect(intervals.map((type) => simpleString(type))).toEqual([
      'interval hour',
      'interval hour to second',
      'interval year',
    ]);
  });

  test('take text wherever they take a type, and default to nullable', () => {
    const schema = StructType([
      StructField('id', 'long', false, { comment: 'key' }),
      StructField('by', MapType(types.CharType(2), ArrayType('varchar(9)'))),
    ]);
    expect(schema).toEqual(parseSchema("id BIGINT NOT NULL COMMENT 'key', by MAP<CHAR(2), ARRAY<VARCHAR(9)>>"));
  });

  test("give frozen data, and leave the caller's arrays and metadata alone", () => {
    const metadata = { tags: ['a'], absent: undefined };
    const fields = [StructField('id', LongType(), true, metadata)];
    const schema = StructType(fields);
    metadata.tags.push('b');
    fields.pop();
    const [field] = schema.fields;
    expect(field.metadata).toStrictEqual({ tags: ['a'] });
    expect([schema, schema.fields, field, field.metadata, field.metadata.tags].every(Object.isFrozen)).toBe(true);
  });

  test.each([
    [() => DecimalType(39), 'from 1 to 38, not 39'],
    [() => DecimalType(2, 3), 'from 0 to 2, not 3'],
    [() => DecimalType('9'), 'must be a number, not "9"'],
    [() => types.CharType(), 'must be a number, not undefined'],
    [() => DayTimeIntervalType('second', 'day'), 'cannot run from second to day'],
    [() => DayTimeIntervalType(0, 3), 'a unit such as "day"'],
    [() => StructField('a', StringType), 'field a: Expected a type, but got a function. Call the constructor'],
    [() => StructField(StringType(), 'a'), 'name must be a string'],
    [() => StructField('a', 'int', { comment: 'c' }), 'nullable must be true or false'],
    [() => StructField('a', 'int', true, { at: new Date(0) }), 'only what JSON can'],
    [() => StructType(StructField('a', 'int')), 'must be an array'],
    [() => StructType([LongType()]), 'Field 1 must be a StructField'],
  ])('refuse a slip with its cause: %s', (make, cause) => {
    expect(errorOf(make).message).toContain(cause);
  });

  test('cannot nest past the limit one step at a time', () => {
    let type = LongType();
    for (let depth = 0; depth < LIMITS.depth; depth++) type = ArrayType(type);
    expect(errorOf(() => ArrayType(type)).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('a type made by hand', () => {
  const Order = StructType([StructField('id', LongType(), false), StructField('tags', ArrayType(StringType()))]);

  test('is the same object after parsing when it came from a constructor', () => {
    expect(parseSchema(Order)).toBe(Order);
  });

  test('is read from a copy, such as a worker receives, and frozen', () => {
    const schema = parseSchema(structuredClone(Order));
    expect(schema).toEqual(Order);
    expect(Object.isFrozen(schema.fields[1].dataType)).toBe(true);
  });

  test('is read again after it changes', () => {
    const type = { kind: 'varchar', length: 1 };
    expect(toDDL(type)).toBe('VARCHAR(1)');
    type.length = 2;
    expect(toDDL(type)).toBe('VARCHAR(2)');
  });

  test('is refused with the path of its fault', () => {
    const dataType = { kind: 'array', elementType: { kind: 'strng' } };
    expect(errorOf(() => parseSchema({ kind: 'struct', fields: [{ name: 'tags', dataType }] }))).toMatchObject({
      code: 'INVALID_DATA_TYPE',
      path: 'tags.element',
      message: expect.stringContaining('Did you mean string?'),
    });
  });

  test('may not hold itself', () => {
    const type = { kind: 'array' };
    type.elementType = type;
    expect(errorOf(() => parseType(type)).code).toBe('LIMIT_EXCEEDED');
  });
});

test('the type model loads nothing but itself and the errors', () => {
  const loaded = new Set([new URL('../../src/types/index.ts', import.meta.url).href]);
  for (const file of loaded)
    for (const [, name] of readFileSync(new URL(file), 'utf8').matchAll(
      /^(?:import|export) (?!type )[^;=]*?from '(.+)';/gm,
    )) {
      expect(name.startsWith('.') ? new URL(name, file).pathname : name).toMatch(/\/src\/(types|errors)\//);
      loaded.add(new URL(name.replace(/\.js$/, '.ts'), file).href);
    }
  expect(loaded.size).toBeGreaterThan(10);
});

test('a hole in an array of metadata is refused, not closed up', () => {
  const gapped = Object.assign([], { 1: 'second' });
  expect(errorOf(() => StructField('a', 'int', true, { gapped })).code).toBe('INVALID_DATA_TYPE');
});
