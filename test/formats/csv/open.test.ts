import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/errors/limits.js';
import { openCsv } from '../../../src/formats/csv/open.js';
import { readCsv } from './read.js';

/** The header and the rows of a file that must have no malformed record. */
async function tableOf(text, options) {
  const { names, rows, malformed } = await readCsv(text, options);
  expect(malformed).toEqual([]);
  return [names, ...rows].map((row) => row.map((cell) => cell ?? '∅').join(' / '));
}
const notesOf = async (text, options) => (await readCsv(text, options)).notes.join('\n');

describe('the delimiter', () => {
  test.each([';', '\t', '|', '\x01'])('%j is found and reported', async (delimiter) => {
    const text = 'id_name\n1_Smith, J\n2_Lee\n'.replaceAll('_', delimiter);
    expect(await tableOf(text)).toEqual(['id / name', '1 / Smith, J', '2 / Lee']);
    expect(await notesOf(text)).toContain('`delimiter`');
  });

  test('plain CSV has no notes', async () => {
    expect(await notesOf('id,tags\r\n1,a|b;c\r\n2,"d|e;f"\r\n')).toBe('');
  });

  test('decimal commas do not pass for delimiters', async () => {
    expect(await tableOf('1,5;2,5\n3,5;4,5\n', { header: false })).toEqual(['_c0 / _c1', '1,5 / 2,5', '3,5 / 4,5']);
    expect(await tableOf('size, cm;n\n1,5;2\n3,5;4\n')).toEqual(['size, cm / n', '1,5 / 2', '3,5 / 4']);
    expect(await tableOf('preis\n1,5\n2\n1.003,25\n')).toEqual(['preis', '1,5', '2', '1.003,25']);
  });

  test('a rare one is taken only when it parts expected names', async () => {
    expect(await tableOf('id~name\n1~a b\n', { expected: ['id', 'name'] })).toEqual(['id / name', '1 / a b']);
    expect(await tableOf('first name\nAnn Lee\n')).toEqual(['first name', 'Ann Lee']);
  });

  test('a stated one may be long, or a name for the tab', async () => {
    expect(await tableOf('a§§b\n1§2§§"x§§y"\n', { delimiter: '§§' })).toEqual(['a / b', '1§2 / x§§y']);
    expect(await tableOf('a\tb,c\n1\t2,3\n', { delimiter: '\\t' })).toEqual(['a / b,c', '1 / 2,3']);
  });

  test('a sep= line names it, and counts as a line', async () => {
    for (const first of ['sep=:', '"sep=:"', 'SEP=:::'])
      expect(await readCsv(`${first}\r\na:b\r\n1,2:3\r\n`)).toMatchObject({ rows: [['1,2', '3']], lines: [3] });
  });

  test('a space after every delimiter is skipped, unless the delimiter is stated', async () => {
    expect(await tableOf('a, b\n1, "x, y"\n2, z\n3, \n')).toEqual(['a / b', '1 / x, y', '2 / z', '3 / ∅']);
    expect(await tableOf('a, b\n1,"x"\n2, z\n')).toEqual(['a / b', '1 / x', '2 / z']);
    expect(await tableOf('a, b\n2, z\n', { delimiter: ',' })).toEqual(['a / b', '2 /  z']);
    expect(await tableOf('a,b\n2, z\n')).toEqual(['a / b', '2 /  z']);
  });

  test('one at the end of every line makes no column', async () => {
    for (const text of ['a,b,\n1,2,\n3,,\n', 'a,b\n1,2,\n3,,\n', 'a,b,\n1,2\n3,\n', 'a,b,,,\n1,2,,,\n3,,,,\n'])
      expect(await tableOf(text)).toEqual(['a / b', '1 / 2', '3 / ∅']);
  });

  test('one at the end of a few lines makes them ragged', async () => {
    const { rows, malformed } = await readCsv('a,b\n1,2\n,3,\n,4,\n');
    expect([rows, malformed.length]).toEqual([[['1', '2']], 2]);
  });

  test('a late value after the last column is not dropped', async () => {
    const { rows, malformed } = await readCsv(`a,b,\n${'1,2,\n'.repeat(14_000)}1,2,3\n1,\n`);
    expect([rows.length, malformed.map(({ text }) => text)]).toEqual([14_000, ['1,2,3', '1,']]);
  });
});

describe('the header', () => {
  test.each([
    'Stock\n',
    'Stock, May 2024\n\n',
    'Stock,,\n,,\n',
    '# made by a tool\n# on Monday, 3 June\n',
    'Stock\nMade:,Monday\n\n',
    '"Stock\nof May"\n\n',
    '"Stock of May\n\n',
  ])('is found under %j', async (title) => {
    const text = `${title}id,name,qty\n1,nut,5\n2,bolt,6\n`;
    for (const expected of [[], ['ID', 'qty'], ['qty']]) {
      const { names, lines, notes } = await readCsv(text, { expected });
      expect([names, lines[0]]).toEqual([['id', 'name', 'qty'], title.split('\n').length + 1]);
      expect(notes.join()).toContain('`skipLines`');
    }
  });

  test('is found by its names under a preamble as wide as the table', async () => {
    const text = 'station,weir\nowner,town\nday,mm\n1,5\n';
    expect(await tableOf(text, { expected: ['day', 'mm'] })).toEqual(['day / mm', '1 / 5']);
  });

  test('is not looked for among the rows', async () => {
    expect(await tableOf('key,value\nname,Ann\n', { expected: ['name'] })).toEqual(['key / value', 'name / Ann']);
    expect(await tableOf(',a\nx,y\n0,1\n')).toEqual(['_c0 / a', 'x / y', '0 / 1']);
    expect(await tableOf('a,,\nx,y,z\nu,v,w\n')).toEqual(['a / _c1 / _c2', 'x / y / z', 'u / v / w']);
    expect(await tableOf('tags\na|b\nc|d\n')).toEqual(['tags', 'a|b', 'c|d']);
    expect(await tableOf('#id,n\n1,2\n')).toEqual(['#id / n', '1 / 2']);
    expect((await readCsv('a,b\nx,y,z\n1,2,3\n4,5,6\n', { expected: ['a', 'b'] })).malformed).toHaveLength(3);
  });

  test('is where `skipLines` says, however far down', async () => {
    const text = `${'a "title\r\n'.repeat(20_000)}Stock\r\nx\r\n`;
    expect(await readCsv(text, { skipLines: 20_000 })).toMatchObject({ names: ['Stock'], lines: [20_002] });
    expect((await readCsv('Stock\n\na,b\n1,2\n', { skipLines: 0, delimiter: ',' })).names).toEqual(['Stock']);
  });

  test('is trimmed outside quotes, keeps repeats, and has its gaps named', async () => {
    expect((await readCsv(' a ," b",,a,"",__proto__\n1,2,3,4,5,6\n')).names).toEqual([
      'a',
      ' b',
      '_c2',
      'a',
      '_c4',
      '__proto__',
    ]);
  });

  test('is reported when it looks like data', async () => {
    expect(await notesOf('1,nut\n2,bolt\n')).toContain('`header` to false');
  });

  test('may be longer than the first look at the file', async () => {
    const names = Array.from({ length: 5000 }, (_, index) => `a_rather_long_name_${index}`);
    const row = names.toReversed();
    expect(await readCsv(`${names}\r${row}\r`)).toMatchObject({ names, rows: [row] });
  });
});

describe('quotes', () => {
  test("Spark's backslashes are found", async () => {
    const text = String.raw`a,b${'\n'}"say \"hi\"","C:\\x, \y"${'\n'}"27\"",C:\x${'\n'}`;
    expect(await tableOf(text)).toEqual(['a / b', String.raw`say "hi" / C:\x, \y`, String.raw`27" / C:\x`]);
    expect(await notesOf(text)).toContain('`escape`');
  });

  test('a backslash is text where quotes are doubled', async () => {
    const text = 'a,b\n"D:\\",x\n"{""k"":""\\""""}",y\n';
    expect(await tableOf(text)).toEqual(['a / b', 'D:\\ / x', '{"k":"\\""} / y']);
    expect(await notesOf(text)).toBe('');
  });

  test('a first backslash late in the file costs its row, and names the cure', async () => {
    const late = `a,b\n${`1,${'x'.repeat(99)}\n`.repeat(700)}1,"27\\""\n`;
    expect((await readCsv(late)).malformed).toMatchObject([
      { line: 702, message: expect.stringContaining('`escape`') },
    ]);
    expect((await readCsv(late, { escape: '\\' })).rows.at(-1)).toEqual(['1', '27"']);
  });

  test('backslashes that Spark may have doubled are reported', async () => {
    expect(await notesOf('a,b\n"C:\\\\x, y",1\n')).toContain('`escape`');
    expect(await notesOf('a,b\n"\\\\host\\x, y",1\n')).toBe('');
  });

  test('single quotes are found by the header', async () => {
    expect(await tableOf("'a','b'\n1,'x, ''y'''\n")).toEqual(['a / b', "1 / x, 'y'"]);
  });

  test('can be turned off', async () => {
    expect(await tableOf('a,b\n"x,y"\n', { quote: '' })).toEqual(['a / b', '"x / y"']);
  });

  test('"" is null only from a writer that quotes everything', async () => {
    expect(await tableOf('"a","b"\n"1",""\n')).toEqual(['a / b', '1 / ∅']);
    expect(await tableOf('"a","b"\n"1",""\n', { quote: '"' })).toEqual(['a / b', '1 / ']);
    expect(await tableOf('"a","b"\n1,""\n')).toEqual(['a / b', '1 / ']);
    expect(await tableOf('"a","b"\n"x",""\n')).toEqual(['a / b', 'x / ']);
  });
});

describe('a refusal names its cause', () => {
  test.each([
    ['', {}, 'EMPTY_INPUT', 'no lines'],
    ['\n \n', {}, 'EMPTY_INPUT', 'no lines'],
    ['a\n', { skipLines: 5 }, 'EMPTY_INPUT', '`skipLines`'],
    ['"a,b\n1,2\n', {}, 'MALFORMED_CSV_RECORD', 'line 1'],
    [Buffer.from('caf\xe9\n1\n', 'latin1'), { encoding: 'utf-8' }, 'MALFORMED_CHARACTER_CODING', '`encoding`'],
    ['a,'.repeat(LIMITS.columns + 1), {}, 'LIMIT_EXCEEDED', '20000 columns'],
    ['a', { delimiter: '' }, 'INVALID_OPTIONS', '`delimiter`'],
    ['a', { delimiter: '"' }, 'INVALID_OPTIONS', '`delimiter`'],
    ['a', { quote: '«' }, 'INVALID_OPTIONS', '`quote`'],
    ['a', { skipLines: -1 }, 'INVALID_OPTIONS', '`skipLines`'],
  ])('case %#', async (input, options, code, words) => {
    await expect(readCsv(input, options)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });

  test('and closes the source', async () => {
    let closed = false;
    async function* source() {
      try {
        for (;;) yield Buffer.from('"a"b"\n'.repeat(20_000));
      } finally {
        closed = true;
      }
    }
    await expect(openCsv(source())).rejects.toThrow('quote');
    expect(closed).toBe(true);
  });
});
