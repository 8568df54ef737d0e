import assert from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf } from '../../../src/columns/cells.js';
import { sliceRows } from '../../../src/columns/gather.js';
import { SchemacastError } from '../../../src/errors/error.js';
import { jsonWriter } from '../../../src/formats/json/writer.js';
import { batchesOf, frameOf } from '../../../src/frame/data-frame.js';
import { reconcile } from '../../../src/index.js';
import { batches } from '../../support/arbitraries.js';
import { bytesWrittenBy } from '../../support/tables.js';
import { inferJson, readJson } from './support.js';

const cuts = fc.record({ blockBytes: fc.integer({ min: 8, max: 200 }), chunkBytes: fc.integer({ min: 1, max: 50 }) });
const SHAPES = 'a STRUCT<a: ARRAY<BINARY>, b: DATE>, b MAP<STRING, ARRAY<STRUCT<a: INT>>>, c ARRAY<STRING>';
const PIECES = [
  ...'{}[]:,"\\ \n\r\t0123-+.eEé\0',
  '\r\n',
  '"a":',
  '"A":',
  '"b":',
  '"c":',
  'null',
  'true',
  '\\u',
  'd83c',
  '\ufeff',
  '{"a":1}',
];

const key = fc.constantFrom('a', 'A', 'b', 'c', '__proto__');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.jsonValue({ maxDepth: 0, stringUnit: 'grapheme' }),
    tie('object'),
    fc.array(tie('value'), { maxLength: 3 }),
  ),
  object: fc.dictionary(key, tie('value'), { maxKeys: 4 }),
}));
const files = fc
  .tuple(fc.array(object, { maxLength: 6 }), fc.constantFrom(0, 1), fc.boolean(), fc.constantFrom('\n', '\r\n', '\r'))
  .map(([records, indent, isArray, lineEnd]) =>
    (isArray ? [records] : records)
      .map((value) => JSON.stringify(value, null, indent))
      .join('\n')
      .replaceAll('\n', lineEnd),
  );

/** Texts with up to `most` pieces put in or swapped for characters. */
const damaged = (texts, most) =>
  fc
    .tuple(texts, fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...PIECES)), { maxLength: most }))
    .map(([text, edits]) =>
      edits
        .reduce((chars, [at, count, piece]) => chars.toSpliced(at % (chars.length + 1), count, piece), [...text])
        .join(''),
    );

async function outcome(...args) {
  try {
    const { batches: _, ...read } = await readJson(...args);
    return read;
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return error.message;
  }
}

test('any table written and read back is equal, for any chunking', async () => {
  await fc.assert(
    fc.asyncProperty(batches(), fc.boolean(), fc.nat(), cuts, async (batch, array, split, options) => {
      const writer = jsonWriter(batch.type, { array });
      const middle = split % (batch.length + 1);
      const parts = [sliceRows(batch, 0, middle), sliceRows(batch, middle, batch.length)];
      const bytes = Buffer.from(bytesWrittenBy(writer, parts));
      if (array) expect(JSON.parse(bytes.toString())).toHaveLength(batch.length);
      const read = await readJson(bytes, batch.type, options);
      const frames = read.batches.map(
        (part) => reconcile(frameOf(part.type, [part]), batch.type, { onLoss: 'invalid' }).frame,
      );
      expect(frames.flatMap(batchesOf).flatMap(cellsOf)).toEqual(cellsOf(batch));
    }),
  );
});

test('a line is a row exactly when JSON.parse takes it, and holds the same value', async () => {
  const texts = damaged(fc.json({ maxDepth: 2, stringUnit: 'binary' }), 2).map((text) => text.replace(/[\r\n]/g, ' '));
  await fc.assert(
    fc.asyncProperty(fc.array(texts, { minLength: 20, maxLength: 20 }), async (values) => {
      const lines = values.map((value) => `{"v":[${value}]}`);
      const read = await readJson(`{}\n${lines.join('\n')}`, 'v ARRAY<STRING>');
      for (const [nth, line] of lines.entries()) {
        let items = [];
        try {
          items = JSON.parse(line).v;
        } catch {
          assert(
            read.malformed.some((record) => record.line === nth + 2),
            `${line} was taken`,
          );
          continue;
        }
        const found = read.rows[read.lines.indexOf(nth + 2)].v;
        const parsed = found.map((text, i) => (typeof items[i] === 'string' ? (text.is ?? text) : JSON.parse(text)));
        assert.deepStrictEqual(
          parsed,
          items.map((item) => (typeof item === 'string' ? item.toWellFormed() : item)),
        );
      }
    }),
  );
});

test('a sound file gives a row for each record, in any layout', async () => {
  await fc.assert(
    fc.asyncProperty(files, cuts, async (text, options) => {
      const records = JSON.parse(text.startsWith('[') ? text : `[${text.replace(/\}(\r\n|\r|\n)\{/g, '},{')}]`);
      const { rows, malformed } = await readJson(
        text,
        'a STRING, A STRING, b STRING, c STRING, __proto__ STRING',
        options,
      );
      const filled = (record) =>
        Object.keys(record)
          .filter((name) => record[name] !== null)
          .sort();
      expect([rows.map(filled), malformed]).toEqual([records.map(filled), []]);
    }),
  );
});

test('damaged files give a result or our error, and the same one wherever blocks are cut', async () => {
  const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 60 }).map((pieces) => pieces.join(''));
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(damaged(files, 3), noise),
      fc.constantFrom(SHAPES, undefined),
      cuts,
      async (text, expected, options) => {
        expect(await outcome(text, expected, options)).toEqual(await outcome(text, expected));
      },
    ),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
});

test('inference ignores the order of records, and its schema takes every value', async () => {
  const orders = fc
    .array(object, { maxLength: 6 })
    .chain((records) => fc.tuple(fc.constant(records), fc.shuffledSubarray(records, { minLength: records.length })));
  await fc.assert(
    fc.asyncProperty(orders, async (both) => {
      const [text, shuffled] = both.map((records) => JSON.stringify(records));
      const { schema, warnings } = await inferJson(text);
      expect((await inferJson(shuffled, {}, 32)).schema).toEqual(schema);
      const [batch] = (await readJson(text, schema)).batches;
      const { report } = reconcile(frameOf(batch.type, [batch]), schema, { onInvalid: 'reject' });
      if (!warnings.some((warning) => warning.includes('no value for ""'))) expect(report.rows.rejected).toBe(0);
    }),
  );
});
