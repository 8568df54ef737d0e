import { columnOfCells } from '../../columns/cells.js';
import { batchOf } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { namesOf } from '../../reconcile/match.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { type Format, formatOfName } from '../format-names.js';
import type { Job } from '../pipeline/job.js';
import type { Piece } from '../pipeline/pieces.js';
import { type Handful, REJECT_COLUMNS, type RejectForm, SPELLINGS_COLUMN } from '../pipeline/reject-forms.js';
import type { Resources } from '../resources.js';
import { createOutput, type OutputFile } from './file.js';
import type { Sink } from './table-sink.js';
import { openWriter, writerSpec } from './writers.js';

export interface RejectSink extends Omit<Sink, 'write'> {
  readonly form: RejectForm;
  write(handful: Handful, piece: Piece): Promise<void>;
}

const PLACE_BYTES = 100;

function jsonSink(file: OutputFile, asArray: boolean): RejectSink {
  let isEmpty = true;
  return {
    form: { kind: 'json' },
    write({ rows, bodies: { data, offsets } }: Handful<'json'>, { placeOf, spellings }) {
      const end = `${spellings ? `,"spellings":${spellings}` : ''}}${asArray ? '' : '\n'}`;
      const sink = new ByteSink(data.length + rows.length * PLACE_BYTES);
      for (const [nth, row] of rows.entries()) {
        if (asArray) sink.text(isEmpty ? '[\n' : ',\n');
        sink.text(`${JSON.stringify(placeOf(row)).slice(0, -1)},`);
        sink.copy(data, offsets[nth], offsets[nth + 1]);
        sink.text(end);
        isEmpty = false;
      }
      return file.write(sink.written());
    },
    close: () => file.close(Buffer.from(asArray ? `${isEmpty ? '[' : '\n'}]\n` : '')),
    publish: file.publish,
  };
}

/** People open these in a spreadsheet, so they are always written as `--excel` writes. */
async function csvSink(file: OutputFile, format: Format, { parts }: Job): Promise<RejectSink> {
  const header = [...new Set(parts.flatMap(({ source }) => distinctNames(namesOf(source.fields))))];
  const hasSpellings = parts.some(({ adopted }) => adopted.size > 0);
  const schema = structOf(
    [...header, ...REJECT_COLUMNS, ...(hasSpellings ? [SPELLINGS_COLUMN] : [])].map((name) => fieldOf(name, STRING)),
  );
  const keys = (['file', 'row', 'line', 'spellings'] as const).slice(0, hasSpellings ? 4 : 3);
  const writer = await openWriter(writerSpec(format, schema, true));
  await file.write(writer.begin());
  return {
    form: { kind: 'cells', header },
    write({ rows, bodies }: Handful<'cells'>, { placeOf, spellings }) {
      const places = rows.map((row) => ({ ...placeOf(row), spellings }));
      const columns = keys.map((key) =>
        columnOfCells(
          STRING,
          places.map((place) => place[key]?.toString() ?? null),
        ),
      );
      return file.write(writer.place(writer.encode(batchOf(schema, rows.length, [...bodies.children, ...columns]))));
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
