import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cellFormatOf } from '../../../src/formats/xlsx/cell-formats.js';
import { Decimal, SchemacastError, toDDL } from '../../../src/index.js';
import { readSchema, reconcileFile } from '../../../src/node/index.js';
import { sandbox } from '../../support/command.js';
import { fixturePath } from '../../support/fixtures.js';
import { outcomesOf } from '../../support/outcomes.js';

const workbook = (name) => fixturePath(`workbooks/${name}`);
const ORDERS =
  'id INT, zip STRING, name STRING, price DECIMAL(18,2), day DATE, seen TIMESTAMP_NTZ, opens STRING, paid BOOLEAN';

async function read(input, target, options = {}) {
  const source = input instanceof Uint8Array ? Readable.from([input]) : input;
  const outcomes = await outcomesOf(source, target, {
    ...options,
    policy: { onInvalid: 'reject', onLoss: 'invalid', ...options.policy },
  });
  const rows = outcomes.flatMap(({ frame }) => frame.collect().map(Object.values));
  return { rows, rejects: outcomes.flatMap(({ rejects }) => rejects), notes: outcomes.at(-1).report.notes };
}

/** A workbook whose one sheet has these rows of XML. Style 1 is a date. */
function withRows(...rows) {
  const parts = unzipSync(readFileSync(workbook('xlsxwriter.xlsx')));
  parts['xl/styles.xml'] = strToU8('<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>');
  const xml = rows.map((cells) => `<x:row>${cells}</x:row>`).join('');
  parts['xl/worksheets/sheet1.xml'] = strToU8(`<x:worksheet><x:sheetData>${xml}</x:sheetData></x:worksheet>`);
  return zipSync(parts);
}
const text = (value) => `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;
const number = (value, style = 0) => `<x:c s="${style}"><x:v>${value}</x:v></x:c>`;

test.each(['openpyxl.xlsx', 'xlsxwriter.xlsx', 'xlsxwriter-inline-1904.xlsx', 'libreoffice.xlsx'])(
  '%s gives its table, from under a title and away from A1',
  async (name) => {
    const { rows, notes } = await read(workbook(name), ORDERS);
    expect(rows).toEqual([
      [
        1,
        '01067',
        'Bäckerei <Süd> & Co',
        new Decimal('0.3'),
        '2024-03-15',
        '2024-03-15T13:45:00.250',
        '09:30:00',
        true,
      ],
      [2, '10115', ' two\nlines ', new Decimal('1e15'), '1999-12-31', '2024-03-16T00:00:00', '23:59:59', false],
    ]);
    expect(notes).toContainEqual(expect.stringContaining('The header is in row 3'));
    expect(toDDL((await readSchema(workbook(name))).schema)).toBe(
      'id INT,zip STRING,name STRING,price DOUBLE,day DATE,seen TIMESTAMP_NTZ,opens STRING,paid BOOLEAN',
    );
  },
);

test('other sheets are named, and one is chosen by name or number', async () => {
  expect((await read(workbook('libreoffice.xlsx'), 'id INT')).notes[0]).toMatch(/"Orders", and not "Formulas"/);
  for (const sheet of ['formulas', 2, '2'])
    expect((await read(workbook('libreoffice.xlsx'), 'n INT', { sheet })).rows).toEqual([[4], [0]]);
  await expect(read(workbook('libreoffice.xlsx'), 'n INT', { sheet: 'Formula' })).rejects.toThrow(
    'Did you mean Formulas?',
  );
});

test('a first sheet without any of the columns points to the others, and an alias counts as a column', async () => {
  await expect(read(workbook('libreoffice.xlsx'), 'inverse DOUBLE')).rejects.toThrow(
    /"Orders" has none of the target's columns.*For one of "Formulas", set `sheet`/,
  );
  const policy = { columns: { key: { from: ['number', 'id'] } } };
  expect((await read(workbook('libreoffice.xlsx'), 'key INT', { policy })).rows).toEqual([[1], [2]]);
});

test('the header is found under notes of several cells, and the report and the draft state where', async () => {
  const names = ['name', 'job', 'age', 'town', 'paid'];
  const notes = [text('Staff') + text('Ulm'), text('As of') + text('May') + text('final')];
  const ann = text('Ann') + text('cook') + number(41) + text('Ulm') + number(1);
  const box = sandbox({ 'staff.xlsx': withRows(...notes, names.map(text).join(''), ann, text('# end')) });
  const { schema } = await readSchema(box.path('staff.xlsx'));
  expect(schema.fields.map(({ name }) => name)).toEqual(names);
  expect(await reconcileFile(box.path('staff.xlsx'), schema, { comment: '#' })).toMatchObject({
    rows: { written: 1 },
    skipped: { above: 2, comments: 1 },
    detected: [{ column: null, setting: 'skipLines', value: 2 }],
  });
  expect(box.run(['schema', 'staff.xlsx', '--as', 'contract']).stdout).toContain(
    'detect: false\nread:\n  skipLines: 2',
  );
});

test('a file of no bytes is empty, not cut short', async () => {
  await expect(read(sandbox({ 'a.xlsx': '' }).path('a.xlsx'), 'id INT')).rejects.toMatchObject({ code: 'EMPTY_INPUT' });
});

test('a formula gives its stored result, and an error or no result is invalid even as text', async () => {
  const { rows, rejects } = await read(workbook('libreoffice.xlsx'), 'inverse STRING', { sheet: 2 });
  expect(rows).toEqual([['0.25']]);
  expect(rejects).toMatchObject([
    { sheet: 'Formulas', row: 2, line: 3, errors: [{ code: 'INVALID_CELL', value: '#DIV/0!' }] },
  ]);
  const marked = await read(workbook('libreoffice.xlsx'), 'inverse DOUBLE', {
    sheet: 2,
    policy: { nullValues: ['#DIV/0!'] },
  });
  expect(marked.rows).toEqual([[0.25], [null]]);
  const uncalculated = await read(workbook('openpyxl.xlsx'), 'inverse DOUBLE', { sheet: 2 });
  expect(uncalculated.rejects.map(({ errors }) => errors[0].message)).toEqual(
    Array(2).fill(expect.stringContaining('no stored result')),
  );
});

test('rejects name their sheet, and feed back', async () => {
  const box = sandbox();
  await reconcileFile(workbook('libreoffice.xlsx'), 'n INT, inverse DOUBLE', {
    sheet: 2,
    rejects: box.path('rejects.jsonl'),
  });
  expect(JSON.parse(box.read('rejects.jsonl'))).toMatchObject({ sheet: 'Formulas', line: 3, values: { n: 0 } });
  box.write('mended.jsonl', box.read('rejects.jsonl').replace('"#DIV/0!"', '0.5'));
  expect((await read(box.path('mended.jsonl'), 'n INT, inverse DOUBLE')).rows).toEqual([[0, 0.5]]);
});

test('spellings apply to text cells, and not to numbers and dates beside them', async () => {
  const book = withRows(
    text('amount') + text('day'),
    text('1.234,50') + text('25/03/2024'),
    number('1.234') + number(45366, 1),
  );
  const columns = { amount: { decimalSeparator: ',', groupSeparator: '.' }, day: { format: 'dd/MM/yyyy' } };
  expect((await read(book, 'amount DOUBLE, day DATE', { policy: { columns } })).rows).toEqual([
    [1234.5, '2024-03-25'],
    [1.234, '2024-03-15'],
  ]);
});

test('the first days of 1900 are as Excel shows them, and its false leap day is invalid', async () => {
  const { rows, rejects } = await read(
    withRows(text('day'), ...[1, 59, 60, 61, 0, -1, 2958466].map((serial) => number(serial, 1))),
    'day DATE',
  );
  expect(rows.flat()).toEqual(['1900-01-01', '1900-02-28', '1900-03-01']);
  expect(rejects.map(({ errors }) => errors[0].value)).toEqual(['60', '0', '-1', '2958466']);
});

test('escapes, long integers and full doubles survive', async () => {
  const book = withRows(
    text('s') + text('n') + text('x'),
    text('a_x000D_b_x005F_x0041_') + number('9007199254740993') + number('0.33333333333333331'),
  );
  expect((await read(book, 's STRING, n BIGINT, x DOUBLE')).rows).toEqual([['a\rb_x0041_', 9007199254740993n, 1 / 3]]);
});

test('a late value outside the table costs its row, and a footer can be skipped', async () => {
  const book = withRows(text('n'), ...Array(120).fill(number(1)), text('Total') + number(120));
  expect((await read(book, 'n INT')).rejects).toMatchObject([
    { line: 122, errors: [{ column: null, value: 'Total\t120' }] },
  ]);
  const skipped = await read(book, 'n INT', { skipFooter: 1 });
  expect([skipped.rows.length, skipped.rejects, skipped.notes]).toEqual([
    120,
    [],
    [expect.stringContaining('with "Total" in row 122')],
  ]);
});

test.each([
  ['0.00 "days"', 'number'],
  ['[Red]0.0;General', 'number'],
  ['0.0E+00', 'number'],
  ['@', 'number'],
  ['[$-409]mmm\\-yy;@', 'date'],
  ['mmmm', 'date'],
  ['m/d/yy h:mm AM/PM', 'dateTime'],
  ['mm:ss.0', 'time'],
  ['[h]:mm', 'duration'],
])('the format %s shows a %s', (code, shows) => expect(cellFormatOf(code)).toEqual({ shows }));

test.each([
  ['libreoffice.xls', /97 to 2003/],
  ['libreoffice.ods', /OpenDocument/],
  ['encrypted.xlsx', /is an encrypted workbook/],
])('%s is refused by name', async (name, message) => {
  await expect(read(workbook(name), 'id INT')).rejects.toThrow(message);
});

test('a damaged workbook gives rows or a SchemacastError', async () => {
  const parts = unzipSync(readFileSync(workbook('libreoffice.xlsx')));
  const names = Object.keys(parts).filter((name) => /sheet1|workbook|styles|Strings/.test(name));
  const piece = fc.constantFrom('', '<', '"', '9', 'ZZZZ', '-', '&a;', '</row>', '<c>', '<v>', ' t="s"', '\0');
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...names),
      fc.nat(9999),
      fc.nat(9),
      piece,
      async (name, place, length, inserted) => {
        const xml = strFromU8(parts[name]);
        const at = Math.floor((place * xml.length) / 10_000);
        const book = zipSync(
          { ...parts, [name]: strToU8(xml.slice(0, at) + inserted + xml.slice(at + length)) },
          { level: 0 },
        );
        await read(book, ORDERS).catch((error) => expect(error).toBeInstanceOf(SchemacastError));
      },
    ),
  );
});
