import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/errors/limits.js';
import { catalogString } from '../../../src/types/catalog-string.js';
import { pastTheSample, readJson, rowsIn } from './support.js';

/** Reads each text as the value of `v`. */
const valuesIn = async (texts, type) =>
  (await rowsIn(texts.map((text) => `{"v":${text}}\n`).join(''), `v ${type}`)).map(({ v = null }) => v);
const invalid = (code, was) => ({ invalid: code, was, is: null });
const mismatch = (was) => invalid('CANNOT_PARSE_JSON_FIELD', was);

describe('values', () => {
  test('numbers and words arrive as they are written', async () => {
    const texts = ['9223372036854775808', '1.50', '-0', '1E+400', 'true', 'NaN', '-Infinity', '+INF'];
    expect(await valuesIn(texts, 'DOUBLE')).toEqual(texts);
  });

  test('an empty string is not null, and the string "null" is not either', async () => {
    expect(await valuesIn(['""', 'null', '"null"'], 'STRING')).toEqual(['', null, 'null']);
  });

  test('a nested value where a string is expected arrives as its JSON', async () => {
    expect(await valuesIn(['{"k": [1.0, "\\n"]}', '[]'], 'STRING')).toEqual(['{"k": [1.0, "\\n"]}', '[]']);
  });

  test('half of a surrogate pair is a loss that keeps its text', async () => {
    const lost = (was, is) => ({ loss: 'INVALID_UTF8_STRING', was, is });
    expect(await valuesIn(['"\\ud83c\\uDF0D"', '"a\\ud83c"', '"\\udf0d\\ud83c\\u0041"'], 'STRING')).toEqual([
      '🌍',
      lost('a\ud83c', 'a\ufffd'),
      lost('\udf0d\ud83cA', '\ufffd\ufffdA'),
    ]);
  });

  test('binary is base64, and other text is invalid', async () => {
    expect(await valuesIn(['"AP8="', '"\\/w=="', '""', '"hello"', '1234'], 'BINARY')).toEqual([
      Uint8Array.of(0, 255),
      Uint8Array.of(255),
      Uint8Array.of(),
      mismatch('hello'),
      mismatch('1234'),
    ]);
  });

  test('a count of days is not taken for a year', async () => {
    expect(await valuesIn(['19782', '"2024"', '20240229'], 'DATE')).toEqual([mismatch('19782'), '2024', '20240229']);
  });

  test('a value of the wrong shape is null, and keeps its text', async () => {
    expect(await valuesIn(['[1, 2]', '{"a":1}', '"x"'], 'STRUCT<a: INT>')).toEqual([
      mismatch('[1, 2]'),
      { a: '1' },
      mismatch('x'),
    ]);
    expect(await valuesIn(['[[1],2,null]', '{}'], 'ARRAY<ARRAY<INT>>')).toEqual([
      [['1'], mismatch('2'), null],
      mismatch('{}'),
    ]);
    expect(await valuesIn(['{"1":{"a":2},"3":4}', '[]'], 'MAP<INT, STRUCT<a: INT>>')).toEqual([
      [
        ['1', { a: '2' }],
        ['3', mismatch('4')],
      ],
      mismatch('[]'),
    ]);
  });
});

describe('keys', () => {
  test('a repeated key is invalid, unless its values agree', async () => {
    expect(await rowsIn('{"a":1,"b":2,"\\u0061":[3],"a":4}\n{"a":5,"a":5}\n{"a":null,"a":6}', 'a INT')).toEqual([
      { a: invalid('DUPLICATE_KEY', '"a":1,"\\u0061":[3],"a":4'), b: '2' },
      { a: '5' },
      { a: invalid('DUPLICATE_KEY', '"a":null,"a":6') },
    ]);
  });

  test('a map with a repeated key is invalid', async () => {
    expect(await valuesIn(['{"k":1}', '{"k":1,"\\u006b":2}', '{"k":1,"K":2}'], 'MAP<STRING, INT>')).toEqual([
      [['k', '1']],
      invalid('DUPLICATED_MAP_KEY', '{"k":1,"\\u006b":2}'),
      [
        ['k', '1'],
        ['K', '2'],
      ],
    ]);
  });

  test('a repeat is found among many keys too', async () => {
    const members = Array.from({ length: 40 }, (_, n) => `"k${n}":${n}`);
    const [sound, repeating] = await valuesIn([`{${members}}`, `{${members},"k7":7}`], 'MAP<STRING, INT>');
    expect([sound.length, repeating.invalid]).toEqual([40, 'DUPLICATED_MAP_KEY']);
  });

  test('names that are special to JavaScript are names like any other', async () => {
    const [row] = await rowsIn('{"__proto__":{"constructor":1},"toString":2}', '__proto__ STRUCT<constructor: INT>');
    expect(JSON.stringify(row)).toBe('{"__proto__":{"constructor":"1"},"toString":"2"}');
  });

  test('a key that is not expected is text, whatever shapes it has', async () => {
    const rows = await rowsIn('{"s":{"x":{"a":1}}}\n{"s":{"x":2}}\n{"s":{"x":[3]}}', 's STRUCT<id: INT>');
    expect(rows.map(({ s }) => s.x)).toEqual(['{"a":1}', '2', '[3]']);
  });

  test('with nothing expected, the start of the file gives the shapes', async () => {
    const { schema } = await readJson('{"b":{"c":[1]},"a":1}\n{"a":{}}');
    expect(catalogString(schema)).toBe('struct<b:struct<c:array<string>>,a:string>');
  });

  test('spellings of one expected name are one column, at any depth', async () => {
    const text = '{"POS":{"Tags":[1]}}\n{"pos":{"TAGS":[2]}}';
    expect(await rowsIn(text, 'pos STRUCT<tags: ARRAY<INT>>')).toEqual([
      { pos: { Tags: ['1'] } },
      { pos: { Tags: ['2'] } },
    ]);
    expect(await rowsIn('{"ID":1}\n{"id":2}', 'id INT', { match: 'exact' })).toEqual([{ ID: '1' }, { id: '2' }]);
    expect(await rowsIn('{"my-list":[1]}', 'myList ARRAY<INT>', { match: 'loose' })).toEqual([{ 'my-list': ['1'] }]);
  });

  test('spellings that meet in one object stay apart', async () => {
    expect(await rowsIn('{"ID":1,"id":2}\n{"ID":3}', 'id INT')).toEqual([{ ID: '1', id: '2' }, { ID: '3' }]);
  });

  test('a spelling that first comes late joins its column', async () => {
    const text = `${pastTheSample('"ID":0')}{"id":1,"LATE":2}\n{"late":3}\n{"Id":4,"ID":5}`;
    expect((await rowsIn(text, 'id INT, late INT')).slice(-3)).toEqual([
      { ID: '1', late: '2' },
      { late: '3' },
      { ID: invalid('DUPLICATE_KEY', '"Id":4,"ID":5') },
    ]);
  });

  test('every batch has the columns of the start, and the very same schema until it has more', async () => {
    const text = `{"first":[{"a":1}]}\n${pastTheSample('"id":0')}{"new":1}\n`;
    const { schema, batches } = await readJson(text, 'first ARRAY<STRUCT<a: INT, b: INT>>', { blockBytes: 2 ** 18 });
    expect(batches.slice(0, -1).every(({ type }) => type === schema)).toBe(true);
    expect(catalogString(batches.at(-1).type)).toBe(
      'struct<first:array<struct<a:string>>,id:string,pad:string,new:string>',
    );
  });

  test('a struct that is only ever null lacks no field', async () => {
    const { schema } = await readJson('{"s":null}', 's STRUCT<a: INT NOT NULL>');
    expect(catalogString(schema)).toBe('struct<s:struct<a:string>>');
  });

  test('keys without end are refused, but a map or an unexpected key may hold them', async () => {
    const object = JSON.stringify(
      Object.fromEntries(Array.from({ length: LIMITS.columns + 1 }, (_, n) => [`k${n}`, n])),
    );
    await expect(readJson(object, 'k0 INT')).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('MAP'),
    });
    const [{ m, other }] = await rowsIn(`{"m":${object},"other":${object}}`, 'm MAP<STRING, INT>');
    expect([m.length, other]).toEqual([LIMITS.columns + 1, object]);
  });
});
