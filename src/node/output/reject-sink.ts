import { columnOfCells } from '../../columns/cells.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { namesOf } from '../../reconcile/match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { type Format, formatOfName } from '../format-names.js';
import type { Job } from '../pipeline/job.js';
import { REJECT_COLUMNS } from '../pipeline/mended-csv.js';
import type { Piece } from '../pipeline/pieces.js';
import type { RejectBodies, RejectForm } from '../pipeline/reject-forms.js';
import type { Resources } from '../resources.js';
import { createOutput, type OutputFile } from './file.js';
import type { Sink } from './table-sink.js';
import { openWriter, writerSpec } from './writers.js';

export interface RejectSink extends Omit<Sink, 'write'> {
  readonly form: RejectForm;
  write(piece: Piece): Promise<void>;
}

function jsonSink(file: OutputFile, asArray: boolean): RejectSink {
  let isEmpty = true;
  return {
    form: { kind: 'json' },
    async write({ rejects, placeOf }) {
      const records = rejects.map(({ row, body }) => `${JSON.stringify(placeOf(row)).slice(0, -1)},${body}}`);
      const text = asArray ? `${isEmpty ? '[' : ','}\n${records.join(',\n')}` : `${records.join('\n')}\n`;
      isEmpty = false;
      await file.write(Buffer.from(text));
    },
    close: () => file.close(Buffer.from(asArray ? `${isEmpty ? '[' : '\n'}]\n` : '')),
    publish: file.publish,
  };
}

/** People open these in a spreadsheet, so they are always written as `--excel` writes. */
async function csvSink(file: OutputFile, format: Format, { parts }: Job): Promise<RejectSink> {
  const header = [...new Set(parts.flatMap(({ source }) => distinctNames(namesOf(source.fields))))];
  const schema = structOf([...header, ...REJECT_COLUMNS].map((name) => fieldOf(name, STRING)));
  const writer = await openWriter(writerSpec(format, schema, true));
  await file.write(writer.begin());
  return {
    form: { kind: 'cells', header },
    write({ rejects, placeOf }) {
      const rows = rejects.map(({ row, body }) => {
        const place = placeOf(row);
        return [
          ...(body as RejectBodies['cells']),
          place.file ?? null,
          String(place.row),
          place.line?.toString() ?? null,
        ];
      });
      return file.write(writer.place(writer.encode(columnOfCells(schema, rows))));
    },
    close: () => file.close(writer.end()),
    publish: file.publish,
  };
}

export interface RejectsOutput {
  /** A CSV header comes first, so every column of the input must be known by then. */
  readonly needsEveryColumn: boolean;
  open(job: Job, resources: Resources): Promise<RejectSink>;
}

/** Settles at once what kind of rejects a path stands for. */
export function rejectSinkFor(path: string): RejectsOutput {
  const format = formatOfName(path) ?? 'jsonl';
  const isCsv = format === 'csv' || format === 'tsv';
  if (!isCsv && format !== 'json' && format !== 'jsonl') {
    const message = `Rejects are written as JSON or CSV, so ${path} must end in .jsonl, .json, .csv or .tsv.`;
    throw new SchemacastError('UNSUPPORTED_FORMAT', printable(message));
  }
  return {
    needsEveryColumn: isCsv,
    async open(job, resources) {
      const file = await createOutput(path, resources);
      return isCsv ? csvSink(file, format, job) : jsonSink(file, format === 'json');
    },
  };
}
