// Asks Spark's CSV and JSON readers about freshly drawn text, and has Spark read the JSON that we write.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { inferCsvSchema } from '../../src/formats/csv/infer.js';
import { openCsv } from '../../src/formats/csv/open.js';
import { jsonWriter } from '../../src/formats/json/writer.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { readFrames } from '../../src/node/index.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { parseSchema } from '../../src/types/parse.js';
import { toDDL } from '../../src/types/print.js';
import { inferJson } from '../formats/json/support.js';
import { cells } from '../support/arbitraries.js';
import { sandbox } from '../support/command.js';
import { seed } from '../support/seed.js';
import { inChunks } from '../support/streams.js';
import { spark } from './environment.js';

const draw = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns });
const typesOf = ({ fields }) => Object.fromEntries(fields.map(({ name, dataType }) => [name, catalogString(dataType)]));
const spliced = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));

const csvValues = fc.oneof(
  spliced([...'0127-+.eEdf ', '00', '147483648', '9223372036854775807', '0x1p', 'NaN', 'Inf', 'inity', 'true', '٣']),
  fc
    .tuple(
      spliced(['2024', '-02', '-29', '-2-9', '2023-02-28', '+', '-', '1', ' ']),
      fc.constantFrom('', '', 'T', ' 1', ' 12:34', 'T01:02:03.5', ' 01:02:03Z', ' 01:02:03 +01'),
    )
    .map((parts) => parts.join('')),
);

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      'null',
      '""',
      '1',
      '-0',
      '1.0',
      '1e2',
      'NaN',
      'true',
      '"x"',
      '9223372036854775808',
      '9'.repeat(25),
      '9'.repeat(39),
    ),
    fc.array(tie('json'), { maxLength: 2 }).map((items) => `[${items}]`),
    fc
      .dictionary(fc.constantFrom('a', 'Z', 'é'), tie('json'))
      .map((members) => `{${Object.entries(members).map(([key, value]) => `"${key}":${value}`)}}`),
  ),
}));

const WRITTEN = parseSchema(
  't BOOLEAN, i BIGINT, f FLOAT, d DOUBLE, m DECIMAL(38,18), s STRING, b BINARY, day DATE, at TIMESTAMP, local TIMESTAMP_NTZ, ' +
    'list ARRAY<STRUCT<x: INT>>, map MAP<STRING, DOUBLE>, span INTERVAL HOUR TO MINUTE, months INTERVAL YEAR TO MONTH',
);

test("inference agrees with Spark's, and our JSON survives a trip through Spark", async () => {
  const values = [...new Set(draw(csvValues, 1500))].filter((value) => value.trim());
  const columns = draw(fc.tuple(json, json), 500);
  const rows = draw(cells(WRITTEN, false), 200);
  const csv = `${values.map((_, nth) => `c${nth}`)}\n${values.map((value) => `"${value}"`)}\n`;
  const lines = [0, 1].map((row) => `{${columns.map((column, nth) => `"c${nth}":${column[row]}`)}}\n`).join('');
  const box = sandbox({ 'infer.csv': csv, 'infer.json': lines });
  writeFileSync(box.path('ours.json'), jsonWriter(WRITTEN, { array: false }).encode(columnOfCells(WRITTEN, rows)));

  const { python, env } = spark();
  execFileSync(python, [fileURLToPath(new URL('text-readers.py', import.meta.url)), toDDL(WRITTEN)], {
    cwd: box.folder,
    env,
    stdio: 'pipe',
  });

  const ours = await inferCsvSchema(await openCsv(inChunks(csv), { delimiter: ',', skipLines: 0 }));
  const byValue = ({ fields }) => fields.map(({ dataType }, nth) => `${values[nth]}: ${catalogString(dataType)}`);
  // Spark reads a time of day alone as a timestamp of today.
  const isDated = (_, nth) => !/^\s*\+?\d{1,2}:/.test(values[nth]);
  expect(byValue(ours.schema).filter(isDated)).toEqual(byValue(parseSchema(box.read('csv-schema'))).filter(isDated));
  expect(typesOf((await inferJson(lines)).schema)).toEqual(typesOf(parseSchema(box.read('json-schema'))));

  const returned = [];
  for await (const { frame } of readFrames(box.path('theirs'), WRITTEN))
    returned.push(...batchesOf(frame).flatMap(cellsOf));
  expect(returned).toEqual(cellsOf(columnOfCells(WRITTEN, rows)));
});
