import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compileConversion } from '../../../src/casts/convert.js';
import { getBit } from '../../../src/columns/bitmap.js';
import { columnOfCells } from '../../../src/columns/cells.js';
import { batchOf } from '../../../src/columns/column.js';
import { resolvePolicy } from '../../../src/reconcile/policy/resolve.js';
import { weighSample } from '../../../src/reconcile/spellings/sampling.js';
import { settleSpellings } from '../../../src/reconcile/spellings/settle.js';
import { fieldOf, STRING, structOf } from '../../../src/types/nodes.js';
import { parseSchema } from '../../../src/types/parse.js';
import { fixturePath, parseLines } from '../../support/fixtures.js';
import { normalized, recordedOf } from '../../support/recorded-cells.js';
import { readCsv } from './read.js';

const SETTINGS = { timeZone: 'UTC', nullValues: [], legacy: false };

const cases = ['text', 'producers'].flatMap((folder) =>
  parseLines(readFileSync(fixturePath(`${folder}/cases.jsonl`), 'utf8'))
    .filter(({ file, error }) => /[ct]sv/.test(file) && !error)
    .map((entry) => ({ ...entry, path: fixturePath(`${folder}/${entry.file}`) })),
);

function partsOf(path) {
  if (!statSync(path).isDirectory())
    return [path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)];
  const names = readdirSync(path).filter((name) => name.endsWith('.csv'));
  return names.sort().map((name) => readFileSync(join(path, name)));
}

function spellingOf(sample, dataType) {
  const batch = batchOf(structOf([fieldOf('v', STRING)]), sample.length, [sample]);
  const target = structOf([fieldOf('v', dataType)]);
  const [{ adopted }] = settleSpellings([weighSample([batch], target, resolvePolicy(), {})], target);
  return adopted.get('v');
}

test.each(cases)('$id is read without help: $why', async ({ path, target, rows, rejected }) => {
  const schema = parseSchema(target);
  const expected = schema.fields.map(({ name }) => name);
  const parts = await Promise.all(
    partsOf(path).map((bytes) => readCsv(bytes, { expected, sizes: [5], blockBytes: 16 })),
  );
  const texts = parts.flatMap((part) => part.rows);
  const columns = schema.fields.map(({ name, dataType, nullable }) => {
    const sample = columnOfCells(
      STRING,
      texts.map((row) => row[parts[0].names.indexOf(name)]),
    );
    const settings = spellingOf(sample, dataType);
    const { column, invalid } = compileConversion(STRING, dataType, { ...SETTINGS, ...settings })(sample);
    return recordedOf(column).map((cell, row) =>
      (invalid && getBit(invalid, row)) || (cell === null && !nullable) ? undefined : cell,
    );
  });
  const kept = texts.map((_, row) => columns.map((cells) => cells[row])).filter((row) => !row.includes(undefined));
  expect(kept).toEqual(normalized(schema, rows));
  expect(texts.length - kept.length + parts.flatMap((part) => part.malformed).length).toBe(rejected);
});
