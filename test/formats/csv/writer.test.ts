import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileConversion } from '../../../src/casts/convert.js';
import { cellsOf, columnOfCells } from '../../../src/columns/cells.js';
import { guardFormula, unguardFormula } from '../../../src/formats/csv/formula-guard.js';
import { csvWriter } from '../../../src/formats/csv/writer.js';
import { fieldOf, STRING, structOf } from '../../../src/types/nodes.js';
import { parseSchema } from '../../../src/types/parse.js';
import { batches, scalarTypes, structTypes } from '../../support/arbitraries.js';
import { readCsv } from './read.js';

function write(batch, options) {
  const writer = csvWriter(batch.type, options);
  return Buffer.concat([writer.begin(), writer.place(writer.encode(batch)), writer.end()]);
}
const textOf = (ddl, rows, options) => write(columnOfCells(parseSchema(ddl), rows), options).toString();

const cuts = fc.record({
  sizes: fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 }),
  blockBytes: fc.integer({ min: 1, max: 200 }),
});
const awkward = fc.string({
  unit: fc.constantFrom(...'a1 ,;|\t"\'\\\r\n#=-é\ufeff\x1a', 'sep=', '1,5', '＝'),
  maxLength: 5,
});

test('any table of text is read back equal, with no option, however the bytes are cut', async () => {
  // A blank name is replaced, and a lone name such as `sep=;` is what Excel takes for a delimiter's line.
  const tables = fc
    .array(
      awkward.filter((name) => name.trim() !== '' && !/^sep=\W$/.test(name)),
      { minLength: 1, maxLength: 4 },
    )
    .chain((names) =>
      fc.record({
        names: fc.constant(names),
        rows: fc.array(fc.tuple(...names.map(() => fc.option(awkward, { freq: 3 })))),
      }),
    );
  await fc.assert(
    fc.asyncProperty(tables, fc.constantFrom(',', ';', '\t', '|'), cuts, async ({ names, rows }, delimiter, cut) => {
      const batch = columnOfCells(structOf(names.map((name) => fieldOf(name, STRING))), rows);
      expect(await readCsv(write(batch, { delimiter }), cut)).toMatchObject({ names, rows, malformed: [] });
    }),
    { numRuns: 4 * fc.readConfigureGlobal().numRuns },
  );
});

test('any table of scalars is read back equal', async () => {
  const schemas = structTypes(
    scalarTypes.filter(({ kind }) => kind !== 'binary'),
    0,
  );
  await fc.assert(
    fc.asyncProperty(batches(schemas), cuts, async (batch, cut) => {
      const { rows } = await readCsv(write(batch), cut);
      for (const [index, column] of batch.children.entries()) {
        const convert = compileConversion(STRING, column.type, { legacy: false, timeZone: 'Asia/Kathmandu' });
        expect(
          cellsOf(
            convert(
              columnOfCells(
                STRING,
                rows.map((row) => row[index]),
              ),
            ).column,
          ),
        ).toEqual(cellsOf(column));
      }
    }),
  );
});

test('timestamps are ISO 8601 and nested values are JSON', () => {
  const text = textOf('at TIMESTAMP, wall TIMESTAMP_NTZ, pos STRUCT<tags: ARRAY<STRING>>', [
    [1n, 0n, [['a', null]]],
    [null, null, null],
  ]);
  expect(text).toBe('at,wall,pos\n1970-01-01T00:00:00.000001Z,1970-01-01T00:00:00,"{""tags"":[""a"",null]}"\n,,\n');
});

test('binary is written as it is, or refused when it is not UTF-8', () => {
  expect(textOf('raw BINARY', [[Buffer.from('é,')]])).toBe('raw\n"é,"\n');
  expect(() => textOf('raw BINARY', [[Uint8Array.of(0xff)]])).toThrow(
    'column raw: CSV cannot hold bytes that are not UTF-8',
  );
});

test('for Excel, nothing starts a formula and negative numbers stay numbers', () => {
  const rows = [
    ['=1+1', -1.5],
    [' @x', -Infinity],
    ['-2', null],
    ["it's", 2],
  ];
  expect(textOf('`+a` STRING, n DOUBLE', rows, { excel: true })).toBe(
    `\ufeff'+a,n\n"'=1+1",-1.5\n"' @x","'-Infinity"\n"'-2",\nit's,2.0\n`,
  );
});

test('the guard can always be taken off again', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(awkward), async (texts) => {
      const { rows } = await readCsv(
        textOf(
          'a STRING',
          texts.map((text) => [text]),
          { excel: true },
        ),
      );
      expect(rows.flat()).toEqual(texts.map(guardFormula));
      expect(rows.flat().filter((text) => /^([\t\r]|\s*[-=+@])/.test(text))).toEqual([]);
      expect(rows.flat().map(unguardFormula)).toEqual(texts);
    }),
  );
});
