// A load into a Delta table, beside the same rows as one Parquet file, and beside delta-rs.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { COLUMNS, inWorkshop, schemaOf } from './files.js';
import { race } from './report.js';

const ROWS = 2_000_000;
const ROUNDS = 7;

const DELTA_RS = `
import os, sys
from deltalake import DeltaTable, write_deltalake
from pyarrow import csv, schema
source, path = sys.argv[1:]
table = DeltaTable(path)
options = csv.ConvertOptions(column_types=schema(table.schema().to_arrow()), strings_can_be_null=True)
write_deltalake(table, csv.open_csv(source, convert_options=options), mode="append")
os._exit(0)`;

/** DELTA_RS_PYTHON names a Python that has deltalake and pyarrow. Without it, delta-rs is left out. */
export const measureDelta = () =>
  inWorkshop(async ({ path, generate, apply }) => {
    const [python, schema] = [process.env.DELTA_RS_PYTHON, schemaOf(COLUMNS)];
    await generate('in.csv', ROWS);
    await generate('none.csv', 0);
    for (const table of ['ours', 'peer']) apply('none.csv', schema, '--out', table, '--output-format', 'delta');
    const withDeltaRs = () => {
      const { status, stderr } = spawnSync(python, ['-c', DELTA_RS, path('in.csv'), path('peer')], {
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
    };
    const [ours, parquet, deltaRs] = await race(
      [
        () => assert.equal(apply('in.csv', 'ours', '--out', 'ours', '--mode', 'append').rows.written, ROWS),
        () => apply('in.csv', schema, '--out', 'out.parquet'),
        ...(python ? [withDeltaRs] : []),
      ],
      ROUNDS,
    );
    return [
      { name: 'Append, beside our own Parquet file', ours, peer: parquet },
      ...(python ? [{ name: 'Append, beside delta-rs', ours, peer: deltaRs }] : []),
    ];
  });
