import assert from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf } from '../../../src/columns/cells.js';
import { SchemacastError } from '../../../src/errors/error.js';
import { parseCsvBlock } from '../../../src/formats/csv/parse.js';
import { firstInvalidUtf8 } from '../../../src/scalars/utf8.js';
import { readCsv } from './read.js';

const places = ({ malformed }) => malformed.map(({ line, position, text }) => [line, position, text]);

test('an unquoted empty field is null, and a quoted one is empty text', async () => {
  expect((await readCsv('a,b,c\n,"", \n')).rows).toEqual([[null, '', ' ']]);
});

test('a blank line is no row, unless the file has one column', async () => {
  expect(await readCsv('\na,b\n\n  \n1,2\n,\n\x1a')).toMatchObject({ lines: [5, 6], malformed: [] });
  expect((await readCsv('a\n\n""\n \nx\n\x1a')).rows).toEqual([[null], [''], [' '], ['x']]);
});

test.each(['\n', '\r\n', '\r', '\r\r\n'])('%j ends a line, and is kept inside quotes', async (end) => {
  const { rows, lines } = await readCsv(['a,b', `1,"x${end}y"`, '2,z', ''].join(end), { blockBytes: 9 });
  expect(rows.flat()).toEqual(['1', `x${end}y`, '2', 'z']);
  expect(lines).toEqual([2, 4]);
});

test('a stray carriage return does not cut a value short', async () => {
  expect((await readCsv('a,b\n1,x\ry\r\n2,z\n')).rows.flat()).toEqual(['1', 'x\ry', '2', 'z']);
});

test('a ragged record is set aside whole, with its place', async () => {
  const read = await readCsv('a,b\n1,2\n3\n4,"x\n5,y\nz",6\n7,8\n9,0\n');
  expect(read.lines).toEqual([2, 7, 8]);
  expect(places(read)).toEqual([
    [3, 1, '3'],
    [4, 1, '4,"x\n5,y\nz",6'],
  ]);
  expect(read.malformed[1].message).toContain('quoted across 3 lines, has 3 fields, not 2');
});

test('a record of countless fields is set aside like any other', async () => {
  const { malformed } = await readCsv(`a,b\n1,2\n${','.repeat(50_000)}\n3,4\n`);
  expect(malformed).toMatchObject([{ line: 3, message: expect.stringContaining('over 20000 fields') }]);
});

test('a quote inside a field, or a quotation at its start, is text', async () => {
  const { rows } = await readCsv('a,b\n5" nail,"Big" Joe\n"x" ,y"\n');
  expect(rows.flat()).toEqual(['5" nail', '"Big" Joe', 'x', 'y"']);
});

test('a stray quote inside quotes costs its row', async () => {
  const read = await readCsv('a,b\n1,"say "hi" now"\n2,"x,y"z\n3,ok\n');
  expect([read.rows, read.malformed.map(({ line }) => line)]).toEqual([[['3', 'ok']], [2, 3]]);
});

test('an unclosed quote costs one line, whether or not another quote follows', async () => {
  for (const last of ['"z"', 'z']) {
    const read = await readCsv(`a,b\n1,"open\n${'2,y\n'.repeat(50)}3,${last}\n`, { blockBytes: 16 });
    expect([read.rows.length, read.lines.at(-1), places(read)]).toEqual([51, 53, [[2, 0, '1,"open']]]);
  }
});

test('in UTF-8, a record with other bytes is set aside however late it comes', async () => {
  const bytes = Buffer.concat([
    Buffer.from(`a,b\n${'1,Zürich\n'.repeat(9000)}`),
    Buffer.from('2,K\xf6ln\n3,Bonn\n', 'latin1'),
  ]);
  const { rows, malformed } = await readCsv(bytes);
  expect([rows.length, rows.at(-1)]).toEqual([9001, ['3', 'Bonn']]);
  expect(malformed).toMatchObject([{ line: 9002, code: 'MALFORMED_CHARACTER_CODING' }]);
});

const PIECES = [
  ',',
  ',',
  ',',
  '\n',
  '\n',
  '"',
  '""',
  '","',
  '"\n',
  ',"',
  '\r',
  '\r\n',
  '\\',
  ' ',
  '\t',
  ';',
  'a',
  '12',
  'long text',
  'é',
  '\0',
];
const noise = fc
  .array(
    fc.oneof({ weight: 40, arbitrary: fc.constantFrom(...PIECES) }, { weight: 1, arbitrary: fc.constant([0xe9]) }),
    { maxLength: 60, size: 'max' },
  )
  .map((pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece))));

test('the fast path gives the answers of the careful one', () => {
  const layouts = fc.record({
    names: fc.constantFrom(['a'], ['a', 'b'], ['a', 'b', 'c']),
    quote: fc.constantFrom(0x22, 0x22, -1),
    escape: fc.constantFrom(0x22, 0x5c),
    spareFields: fc.constantFrom(0, 0, 1),
    returnEndsLine: fc.boolean(),
    quotedEmptyIsNull: fc.boolean(),
    skipsSpaces: fc.constant(false),
  });
  // Only a delimiter of one byte takes the fast path, so the same text with a longer one takes the other.
  const parse = (bytes, layout, delimiter, isLast) => {
    const text = Buffer.from(bytes.toString('latin1').replaceAll(',', delimiter), 'latin1');
    const { batch, lines, malformed, lineCount } = parseCsvBlock(
      { bytes: text, isLast },
      { ...layout, delimiter: Buffer.from(delimiter) },
    );
    return JSON.stringify([cellsOf(batch), [...lines], malformed, lineCount]).replaceAll('<>', ',');
  };
  fc.assert(
    fc.property(noise, layouts, fc.boolean(), (bytes, layout, isLast) => {
      assert.strictEqual(parse(bytes, layout, ',', isLast), parse(bytes, layout, '<>', isLast));
    }),
    { numRuns: 20 * fc.readConfigureGlobal().numRuns },
  );
});

test('any bytes give the same valid text or the same SchemacastError, however they are cut', async () => {
  const outcome = (bytes, options) =>
    readCsv(bytes, options).catch((error) => {
      expect(error).toBeInstanceOf(SchemacastError);
      return error.code;
    });
  const cuts = fc.record({
    sizes: fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 }),
    blockBytes: fc.integer({ min: 1, max: 40 }),
  });
  const stated = fc.record(
    { header: fc.boolean(), expected: fc.subarray(['a', '12']), skipLines: fc.nat(2) },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(noise, noise, fc.uint8Array({ size: 'medium' })),
      cuts,
      stated,
      async (bytes, cut, options) => {
        const whole = await outcome(bytes, options);
        expect(await outcome(bytes, { ...options, ...cut })).toEqual(whole);
        if (firstInvalidUtf8(bytes) >= 0) expect(JSON.stringify(whole.rows ?? [])).not.toContain('\ufffd');
      },
    ),
    { numRuns: 4 * fc.readConfigureGlobal().numRuns },
  );
});
