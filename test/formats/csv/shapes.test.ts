import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SchemacastError } from '../../../src/errors/error.js';
import { readCsv } from './read.js';

const linesOf = ({ names, rows }) => [names, ...rows].map((row) => row.map((cell) => cell ?? '∅').join(' / '));
const INFERRING = { isInferring: true };
const FIGURES = '1,2.5\n2,3.5\n3,4.5\n';
const FIGURE_ROWS = ['1 / 2.5', '2 / 3.5', '3 / 4.5'];

describe('a shape is found with a note, and its options give the same rows without detection', () => {
  test.each([
    ['"h"\t"t"\n"1"\t4.5\t"oak"\n', {}, { unnamedFields: 1 }, ['_c0 / h / t', '1 / 4.5 / oak']],
    ['a\tb\nBRCA\t1\t2\nTP53\t3\t4\n', {}, { unnamedFields: 1 }, ['_c0 / a / b', 'BRCA / 1 / 2', 'TP53 / 3 / 4']],
    ['"h" "w"\n"1" 4.5 2\n"2" 5 3\n', {}, { unnamedFields: 1 }, ['_c0 / h / w', '1 / 4.5 / 2', '2 / 5 / 3']],
    ['a;b\n1;x;  \n2;y; \n', {}, { trailingDelimiters: 1 }, ['a / b', '1 / x', '2 / y']],
    ['a,b,c\n1,x\n2,y\n', {}, { columnCount: 2 }, ['a / b', '1 / x', '2 / y']],
    [`# made by me\n# t,v\n${FIGURES}`, {}, { headerPrefix: '#', skipLines: 1 }, ['t / v', ...FIGURE_ROWS]],
    ['#t,v\n1,2\n', { expected: ['t'] }, { headerPrefix: '#' }, ['t / v', '1 / 2']],
    ['# t v\n1.5 2\n2.5 3\n', {}, { headerPrefix: '#', delimiter: ' ' }, ['t / v', '1.5 / 2', '2.5 / 3']],
    [`Sales, May, 2024, final\nt,v\n${FIGURES}`, {}, { skipLines: 1 }, ['t / v', ...FIGURE_ROWS]],
    [`t,v\n[s],[mV]\n${FIGURES}`, INFERRING, { headerLines: 2 }, ['t / v', ...FIGURE_ROWS]],
    [
      'id,Sales,,Costs,\n,Q1,Q2,Q1,Q2\n7,1,2,3,4\n',
      { expected: ['id', 'sales_q1', 'costs_q2'] },
      { headerLines: 2 },
      ['id / Sales Q1 / Sales Q2 / Costs Q1 / Costs Q2', '7 / 1 / 2 / 3 / 4'],
    ],
    [
      ' x   y  z \n 1   2  a \n10 -25 "b c"\n',
      {},
      { leadingSpaces: 'skip' },
      ['x / y / z', '1 / 2 / a', '10 / -25 / b c'],
    ],
    ['a,b\n1, "x, y"\n2, "z"\n', {}, { leadingSpaces: 'skip' }, ['a / b', '1 / x, y', '2 / z']],
    [
      ',Sales,,Costs,\nid,Q1,Q2,Q1,Q2\n7,1,2,3,4\n',
      { expected: ['id', 'Sales Q1'] },
      { headerLines: 2 },
      ['id / Sales Q1 / Sales Q2 / Costs Q1 / Costs Q2', '7 / 1 / 2 / 3 / 4'],
    ],
    ['Sales, May\n\na;b\n1;2,5\n2;3,5\n', {}, { delimiter: ';', skipLines: 2 }, ['a / b', '1 / 2,5', '2 / 3,5']],
    [`a~b~c\n${'1~x, y~z\n'.repeat(4)}`, {}, { delimiter: '~' }, ['a / b / c', ...Array(4).fill('1 / x, y / z')]],
    [FIGURES, INFERRING, { header: false }, ['_c0 / _c1', ...FIGURE_ROWS]],
    [`# by me\n${FIGURES}`, { expected: ['_c0', '_c1'] }, { header: false }, ['_c0 / _c1', ...FIGURE_ROWS]],
    ['a\tb\n1\t"x\n2\ty\n3\t7"\n', {}, { quote: '' }, ['a / b', '1 / "x', '2 / y', '3 / 7"']],
    ['a,b\n="007","=""0,1"""\n="",=A1\n', {}, { formulas: 'unwrap' }, ['a / b', '007 / 0,1', ' / =A1']],
    ['"a","b"\n"1",""\n', {}, { quotedEmpty: 'missing' }, ['a / b', '1 / ∅']],
  ])('%j', async (text, options, detected, lines) => {
    const found = await readCsv(text, options);
    expect([linesOf(found), found.malformed]).toEqual([lines, []]);
    expect(found.detected).toMatchObject(detected);
    expect(found.notes).not.toEqual([]);
    const stated = await readCsv(text, { ...found.detected, detect: false });
    expect([linesOf(stated), stated.lines, stated.notes]).toEqual([lines, found.lines, []]);
  });
});

test.each([
  ['id,name\n1,Smith, J\n2,Lee, K\n', {}],
  ['id\tname\n1\tAnn\tLee\n2\tBo\tYu\n', {}],
  ['# of items,n\n1,2\n', {}],
  ['address\n12 High Street\n7 Mill Lane\n9 Kirk Road\n', {}],
  ['first name\nAnn Lee\nBo Yu\n', {}],
  ['country,2019,2020\nPeru,5,6\nChad,7,8\n', INFERRING],
  ['0,1,2\n5,3,4\n9,8,1\n', INFERRING],
  [`t,v\nNA,-\n${FIGURES}`, INFERRING],
  ['a,b\n="x",1\ny,2\n', {}],
])('nothing is read into %j', async (text, options) => {
  const { delimiter: _, ...rest } = (await readCsv(text, options)).detected;
  expect([rest, _ === ' ']).toEqual([{}, false]);
});

test('with a schema, a line of units is a row, and a note names the cure', async () => {
  const { rows, notes } = await readCsv(`t,v\n[s],[mV]\n${FIGURES}`, { expected: ['t', 'v'] });
  expect([rows.length, notes]).toEqual([4, [expect.stringContaining('`headerLines` to 2')]]);
});

test('repeated names are told apart when the schema asks for them so', async () => {
  expect((await readCsv('a,b,a,a2\n1,2,3,4\n', { expected: ['a0'] })).names).toEqual(['a0', 'b', 'a2_2', 'a2']);
});

test('without detection a file is plain CSV in UTF-8', async () => {
  const read = await readCsv(Buffer.from('a;b\n1;2\n\xe9;3\n', 'latin1'), { detect: false });
  expect([linesOf(read), read.malformed.length, read.detected]).toEqual([['a;b', '1;2'], 1, {}]);
  expect((await readCsv('a\tb\n', { detect: false, inputFormat: 'tsv' })).names).toEqual(['a', 'b']);
});

describe('stray quotes far down a file', () => {
  const file = (delimiter, joined) =>
    `id_name_n\n${'1_some text_2\n'.repeat(6000)}${joined}\n9_z_9\n`.replaceAll('_', delimiter);

  test.each(['\t', ','])('cost one row, and not those between them (%j)', async (delimiter) => {
    const text = file(delimiter, '2_"Open_3\n4_y_5\n6_7"_8');
    const { rows, malformed } = await readCsv(text);
    expect([rows.length, malformed]).toMatchObject([6003, [{ line: 6002, message: expect.stringContaining('join') }]]);
    expect((await readCsv(text, { quote: '"' })).rows).toHaveLength(6002);
  });

  test('are not seen in prose that happens to have as many commas', async () => {
    expect((await readCsv(file(',', '2,x,"a\nb, c, d\ne, f, g"'))).malformed).toEqual([]);
  });
});

describe('joined files', () => {
  const JOINED = '\ufeffa,b\nx,1\n\ufeff"a","b"\ny,2\na,b\n\ufeffz,3\x1a';

  test('have their further headers set aside, and their marks dropped', async () => {
    const { rows, malformed } = await readCsv(JOINED);
    expect([rows.join(' '), malformed.map(({ line }) => line)]).toEqual(['x,1 y,2 z,3', [3, 5]]);
    expect(await readCsv(JOINED, { repeatedHeaders: 'skip' })).toMatchObject({
      malformed: [],
      skipped: { headers: 2 },
    });
    expect((await readCsv(JOINED, { repeatedHeaders: 'keep' })).rows).toHaveLength(5);
  });

  test('are not seen in a value that equals a lone name, or a header of figures', async () => {
    expect((await readCsv('word\nword\n')).rows).toEqual([['word']]);
    expect((await readCsv('0,1\n0,1\n')).rows).toEqual([['0', '1']]);
  });
});

test('comments, blank rows and a footer are skipped and counted, however the bytes are cut', async () => {
  const text = '# "open\r\na;b\r\n#x;y\r\n1;"x\r\n# kept"\r\n;\r\n"";;\r\n2;z\r\n\r\nTotal;3\r\n\r\n';
  for (const cut of [{}, { sizes: [1], blockBytes: 8 }, { sizes: [7, 2] }])
    expect(await readCsv(text, { ...cut, comment: '#', blankRows: 'skip', skipFooter: 2 })).toMatchObject({
      rows: [
        ['1', 'x\r\n# kept'],
        ['2', 'z'],
      ],
      lines: [4, 8],
      malformed: [],
      skipped: { above: 1, comments: 1, blankRows: 2, footer: 2 },
    });
  await expect(readCsv('a\n1\n', { skipFooter: 9 })).rejects.toThrow('`skipFooter`');
});

test("a database dump's escapes are read", async () => {
  const text = '1\ttwo\\nlines\n2\t\\N\n3\t"a\\tb\\\\\n4\ta\\\tb\\\nc\n5\t\\\\N\n\\.\n';
  for (const blockBytes of [8, 999]) {
    const { rows, malformed } = await readCsv(text, { header: false, quote: '', escape: '\\', blockBytes });
    expect([rows.map((row) => row[1]), malformed]).toEqual([['two\nlines', null, '"a\tb\\', 'a\tb\nc', '\\N'], []]);
  }
});

test('under any options, what is detected gives the same result when it is stated, however the bytes are cut', async () => {
  const piece = fc.constantFrom(
    ...',,,;\t\n\n\n\n "#\\ab1122',
    '\r\n',
    '="0"',
    '\ufeff',
    '\x1a',
    'a,b\n',
    '1,2\n',
    '  ',
  );
  const options = fc.record(
    {
      isInferring: fc.boolean(),
      expected: fc.subarray(['a', 'b', '_c0']),
      comment: fc.constant('#'),
      skipFooter: fc.nat(2),
      blankRows: fc.constant('skip'),
      repeatedHeaders: fc.constant('skip'),
      quote: fc.constant(''),
      escape: fc.constant('\\'),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40, size: 'max' }), options, async (pieces, stated) => {
      const text = pieces.join('');
      const found = await readCsv(text, stated).catch((error) => void expect(error).toBeInstanceOf(SchemacastError));
      if (!found) return;
      const again = await readCsv(text, { ...stated, ...found.detected, detect: false, sizes: [3], blockBytes: 9 });
      expect({ ...again, notes: [], detected: {} }).toEqual({ ...found, notes: [], detected: {} });
    }),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
});
