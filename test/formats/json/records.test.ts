import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/errors/limits.js';
import { openJson } from '../../../src/formats/json/open.js';
import { parseJsonBlock } from '../../../src/formats/json/parse.js';
import { inChunks } from '../../support/streams.js';
import { readJson, rowsIn } from './support.js';

const ids = (...numbers) => numbers.map((id) => ({ id: String(id) }));

describe('layouts', () => {
  test.each([
    ['JSON Lines', '{"id":1}\n{"id":2}\n', [1, 2]],
    ['blank lines, CRLF and no last line end', '\r\n{"id":1}\r\n  \r\n{"id":2}', [2, 4]],
    ['lines that end in CR', '{"id":1}\r{"id":2}\r', [1, 2]],
    ['lines that end in commas', '{"id":1},\n{"id":2},\n', [1, 2]],
    ['indented lines', '  {"id":1}\n\t{"id":2}\n', [1, 2]],
    ['objects with nothing between', '{"id":1}{"id":2}', [1, 1]],
    ['indented objects', '{\n  "id": 1\n}\n{\n  "id": 2\n}\n', [1, 4]],
    ['an array on one line', '[{"id":1},{"id":2}]', [1, 1]],
    ['an indented array', '[\n  {\n    "id": 1\n  },\n  {"id": 2}\n]\n', [2, 5]],
    ['an array on each line', '[{"id":1}]\n[]\n[{"id":2}]\n', [1, 3]],
    ['an array among lines', '{"id":1}\n[{"id":2}]\n', [1, 2]],
    ['record separators', '\x1e{"id":1}\n\x1e{"id":2}\n', [1, 2]],
    ['joined files with their byte order marks', '\ufeff{"id":1}\ufeff{"id":2}\n\ufeff\n\n\x1a', [1, 1]],
    ['UTF-16', Buffer.from('\ufeff[{"id":1},\r\n{"id":2}]', 'utf16le'), [1, 2]],
  ])('%s give their rows and lines', async (_, text, lines) => {
    for (const blockBytes of [8, 11, undefined])
      expect(await readJson(text, 'id INT', { blockBytes })).toMatchObject({ rows: ids(1, 2), lines, malformed: [] });
  });

  test('an input without records has the expected columns and no rows', async () => {
    for (const text of ['', '\n', '[]', '[\n]\n'])
      expect(await readJson(text, 'id INT NOT NULL')).toMatchObject({ rows: [], schema: { fields: [{ name: 'id' }] } });
  });

  test('each block of an array holds whole records, so that any thread can parse it alone', async () => {
    const records = Array.from({ length: 50 }, (_, id) => ({ id, text: '"]},{\\', list: [{ id }] }));
    for (const indent of [0, 2]) {
      const table = await openJson(inChunks(JSON.stringify(records, null, indent)), { blockBytes: 200 });
      const lengths = [];
      for await (const block of table.blocks) {
        const { batch, consumed, malformed } = parseJsonBlock(block, structuredClone(table.layout));
        expect([consumed, malformed]).toEqual([block.bytes.length, []]);
        lengths.push(batch.length);
      }
      expect(lengths.reduce((sum, length) => sum + length)).toBe(50);
      expect(Math.max(...lengths)).toBeLessThan(10);
    }
  });
});

describe('broken records', () => {
  test.each([
    ['{"id":', 'ends before'],
    ['{"id":[', 'ends before'],
    ['{"id":"open', 'ends before'],
    ['{"id":007}', 'may not start with 0'],
    ["{'id':2}", 'double quotes'],
    ['{"id":2,}', 'a key in double quotes is needed at "}"'],
    ['{"id":None}', 'a value is needed at "None}"'],
    ['{"id" 2}', 'a colon'],
    ['{"id":2 "b":3}', 'a comma'],
    ['{"id":"a\tb"}', 'control character'],
    ['{"id":"C:\\dir"}', 'backslash'],
    ['{"id":2.}', 'a digit'],
    ['{"id":2}, "b":3}', 'the line should end'],
    ['{"id":2},{"id":2}],"b":3}', 'the line should end'],
    ['null', 'not a JSON object'],
    ['[1,{"id":2}]', 'not a JSON object'],
    [`{"id":${'['.repeat(LIMITS.depth)}${']'.repeat(LIMITS.depth)}}`, '100 levels'],
  ])('the line %.30s costs only its own row', async (text, cause) => {
    const read = await readJson(`{"id":1}\n${text}\n{"id":3}\n{"id":4}`, 'id INT', { blockBytes: 16 });
    expect(read).toMatchObject({ rows: ids(1, 3, 4), lines: [1, 3, 4], malformed: [{ text, line: 2, position: 1 }] });
    expect(read.malformed[0].message).toContain(cause);
  });

  test('a first and a last line may be broken too', async () => {
    const read = await readJson('d":0}\n{"id":1}\n{"id":', 'id INT');
    expect(read).toMatchObject({ rows: ids(1), malformed: [{ text: 'd":0}' }, { text: '{"id":', line: 3 }] });
  });

  test('bytes that are not UTF-8 set their record aside', async () => {
    const bytes = Buffer.from('{"id":1}\n{"id":"\xe9"}\n{"id":3}\n{"\xe9":4}', 'latin1');
    const { rows, malformed } = await readJson(bytes, 'id STRING', { encoding: 'utf-8' });
    expect(rows).toEqual(ids(1, 3));
    expect(malformed.map(({ line, code }) => [line, code])).toEqual(
      [2, 4].map((line) => [line, 'MALFORMED_CHARACTER_CODING']),
    );
  });

  test('a broken record that spans lines is set aside whole, and the objects in it are no rows', async () => {
    const broken = '{\n "id": oops,\n "parts": [\n  {"id": 8},\n  {"id": 9}\n ]\n}';
    for (const text of [`[{"id":1},\n${broken},\n{"id":3}]`, `{\n"id":1}${broken}\n{"id":3}`])
      expect(await readJson(text, 'id INT')).toMatchObject({
        rows: ids(1, 3),
        lines: [1, 9],
        malformed: [{ text: broken, line: 2 }],
      });
  });

  test('an element that is no object is malformed', async () => {
    const { rows, malformed } = await readJson('[{"id":1},null,[{"id":2}],"x",12]', 'id INT');
    expect([rows, malformed.map(({ text }) => text)]).toEqual([ids(1), ['null', '[{"id":2}]', '"x"', '12']]);
  });

  test.each([
    ['[\n{"id":1},\n{"id":2}\n', /ends inside the array that opens on line 1/],
    ['[\n{"id":1},\n{"id":\n{"id":3}\n]', /^line 3: .* do not pair up/],
    ['[\n{"id":1},\n{"id":"2},\n{"id":3}\n]', /^line 3: .* do not pair up/],
    ['[\n{"id":1},\n{"id":2}, "b":3}\n]', /^line 3: .* do not pair up/],
    [`{\n "parts": [\n${'  {"id": 1},\n'.repeat(4)}`, /^line 1: .* cut short/],
    ['{\n "id": 1\n}\n{\n "id": 2', /^line 4: .* cut short/],
  ])('%j is refused, since its records cannot be told apart', async (text, message) => {
    await expect(readJson(text, 'id INT')).rejects.toMatchObject({
      code: 'MALFORMED_RECORD_IN_PARSING',
      message: expect.stringMatching(message),
    });
  });

  test('text with no object in it is refused', async () => {
    for (const text of ['id,name\n1,a\n', '[1, 2]', '[["id"], [1]]'])
      await expect(readJson(text, 'id INT')).rejects.toMatchObject({ code: 'NOT_JSON' });
  });

  test('an unclosed quote in an array does not swallow an endless input', async () => {
    async function* endless() {
      yield* inChunks('[{"id":1},\n{"id":"');
      for (const filler = new Uint8Array(2 ** 20).fill(0x61); ; ) yield filler;
    }
    const drain = async () => {
      for await (const _ of (await openJson(endless())).blocks);
    };
    await expect(drain()).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(/^line 2/) });
  });
});

describe('wrappers', () => {
  const wrapped = '{"count":2,"result":{"the data":[{"id":1},{"id":2}]}}';

  test('a wrapper that has none of the expected columns is refused with its cure', async () => {
    const huge = `{"data":[${'{"id":1},'.repeat(150_000)}{"id":2}]}`;
    await expect(readJson(huge, 'id INT')).rejects.toThrow('set `records` to "data"');
    await expect(readJson(wrapped, 'id INT')).rejects.toMatchObject({
      code: 'WRAPPED_RECORDS',
      message: expect.stringContaining('set `records` to "result.the data"'),
    });
  });

  test('a wrapper that could be the row gets a note', async () => {
    for (const expected of [undefined, 'id INT, count INT'])
      expect((await readJson(wrapped, expected)).notes).toEqual([expect.stringContaining('result.the data')]);
  });

  test('a record whose list is expected, or is of other things, is just a row', async () => {
    for (const expected of ['id INT, result STRING', 'count INT'])
      expect(await readJson(wrapped, expected)).toMatchObject({ notes: [], rows: [{ count: '2' }] });
  });

  test("pandas' layouts by column and split are refused with their cure", async () => {
    for (const text of [
      '{"a":{"0":1,"1":2},"b":{"0":"x","1":"y"}}',
      '{"columns":["a","b"],"index":[0],"data":[[1,"x"]]}',
    ])
      await expect(readJson(text, 'a STRING, b STRING')).rejects.toThrow('orient="records"');
  });
});

describe('rejects', () => {
  const rejects = [
    {
      file: 'a.csv',
      row: 2,
      line: 3,
      values: { id: '7' },
      errors: [{ column: 'id', code: 'X', value: 'x', message: '' }],
    },
    { row: 4, values: {}, errors: [{ column: null, code: 'Y', value: '1,"2', message: '' }] },
    { row: 5, values: { id: 8 }, errors: [{ column: null, code: 'Y', value: '8,"', message: '' }] },
    { row: 6, values: {}, errors: [{ column: 'id', code: 'Z', value: null, message: '' }] },
    { id: 9 },
  ].map((reject) => JSON.stringify(reject));

  test('their values are read as rows, and a record that is not mended is malformed again', async () => {
    expect(await readJson(rejects.join('\n'), 'id INT')).toMatchObject({
      rows: [...ids(7, 8), {}],
      malformed: [
        { line: 2, text: '1,"2' },
        { line: 5, text: '{"id":9}' },
      ],
      notes: [expect.stringContaining('rejects')],
    });
  });

  test('a schema that names their keys reads them as they are', async () => {
    const [row] = await rowsIn(rejects[0], 'row INT, values STRING, errors STRING');
    expect(row).toMatchObject({ row: '2', values: '{"id":"7"}' });
  });
});
