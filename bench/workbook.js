// A workbook to Parquet by the command, beside a process in which exceljs only streams its rows.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { inWorkshop } from './files.js';
import { CHILD_ENV, race } from './report.js';

const ROWS = 200_000;
const SCHEMA =
  'id INT, account BIGINT, price DECIMAL(12,2), weight DOUBLE, day DATE, seen TIMESTAMP_NTZ, paid BOOLEAN, note STRING';

const READ = `
  const { stream } = require(process.argv[1]);
  (async () => {
    let cells = 0;
    for await (const sheet of new stream.xlsx.WorkbookReader(process.argv[2], { sharedStrings: 'cache', styles: 'cache' }))
      for await (const row of sheet) cells += row.values.length - 1;
    console.log(cells, process.resourceUsage().maxRSS / 1024);
  })();`;

async function writeWorkbook(exceljs, filename) {
  const book = new exceljs.stream.xlsx.WorkbookWriter({ filename, useSharedStrings: true, useStyles: true });
  const sheet = book.addWorksheet('Orders');
  sheet.addRow(SCHEMA.split(', ').map((column) => column.split(' ')[0])).commit();
  for (let row = 0; row < ROWS; row++) {
    const day = Date.UTC(2000, 0, 1 + (row % 9000));
    const seen = new Date(day + (row % 86_400) * 1000);
    sheet
      .addRow([
        row,
        row * 7919,
        (row % 100_000) / 100,
        row / 7,
        new Date(day),
        seen,
        row % 2 === 0,
        `Item ${row % 50_000}`,
      ])
      .commit();
  }
  await book.commit();
}

/** BENCH_EXCELJS names a folder in which exceljs is installed. */
export async function measureWorkbook() {
  if (!process.env.BENCH_EXCELJS) {
    console.log('\nThe workbook is left out. BENCH_EXCELJS names a folder in which exceljs is installed.');
    return [];
  }
  const require = createRequire(join(resolve(process.env.BENCH_EXCELJS), 'index.js'));
  return inWorkshop(async ({ path, apply }) => {
    await writeWorkbook(require('exceljs'), path('in.xlsx'));
    const memory = { name: 'Peak memory, MB' };
    const [ours, peer] = await race(
      [
        () => {
          const { rows, megabytes } = apply('in.xlsx', SCHEMA, '--out', 'out.parquet');
          assert.equal(rows.written, ROWS);
          memory.ours = megabytes;
        },
        () => {
          const { stdout } = spawnSync(process.execPath, ['-e', READ, require.resolve('exceljs'), path('in.xlsx')], {
            env: CHILD_ENV,
          });
          const [cells, megabytes] = String(stdout).split(' ').map(Number);
          assert.equal(cells, 8 * (ROWS + 1));
          memory.peer = megabytes;
        },
      ],
      3,
    );
    return [{ name: 'Time, ms', ours, peer }, memory];
  });
}
