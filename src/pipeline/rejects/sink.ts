import { columnOfCells } from '../../columns/cells.js';
import { batchOf } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { REJECT_COLUMNS, SPELLINGS_COLUMN } from '../../formats/csv/rejects.js';
import { FORMATS, type FormatName, formatOfName } from '../../formats/registry.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { namesOf } from '../../schemas/match.js';
import type { Resources } from '../../storage/resources.js';
import type { PendingFile } from '../../storage/storage.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { Piece } from '../convert/pieces.js';
import type { Job } from '../plan.js';
import type { Sink } from '../sinks/table-sink.js';
import { asOutput, createOutput, openWriter, writerSpec } from '../sinks/writers.js';
import type { RejectChunk, RejectForm } from './forms.js';

export interface RejectSink extends Omit<Sink, 'write'> {
  readonly form: RejectForm;
  write(chunk: RejectChunk, piece: Piece): Promise<void>;
}

const PLACE_BYTES = 100;

function jsonSink(file: PendingFile, asArray: boolean): RejectSink {
  let isEmpty = true;
  return {
    form: { kind: 'json' },
    write({ rows, bodies: { data, offsets } }: RejectChunk<'json'>, { locationOf, spellings }) {
      const end = `${spellings ? `,"spellings":${spellings}` : ''}}${asArray ? '' : '\n'}`;
      const sink = new ByteSink(data.length + rows.length * PLACE_BYTES);
      for (const [nth, row] of rows.entries()) {
        if (asArray) sink.text(isEmpty ? '[\n' : ',\n');
        sink.text(`${JSON.stringify(locationOf(row)).slice(0, -1)},`);
        sink.copy(data, offsets[nth], offsets[nth + 1]);
        sink.text(end);
        isEmpty = false;
      }
      return file.write(sink.written());
    },
    async close() {
      await file.write(new TextEncoder().encode(asArray ? `${isEmpty ? '[' : '\n'}]\n` : ''));
      await file.close();
    },
    commit: () => file.commit(),
  };
}

/** People open these in a spreadsheet, so they are always written as `--excel` writes. */
async function csvSink(file: PendingFile, format: FormatName, { parts }: Job): Promise<RejectSink> {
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
    write({ rows, bodies }: RejectChunk<'cells'>, { locationOf, spellings }) {
      const places = rows.map(locationOf).map(({ file, sheet, row, line }) => ({
        file: sheet === undefined ? file : `${file ?? ''}[${sheet}]`,
        row,
        line,
        spellings,
      }));
      const columns = keys.map((key) =>
        columnOfCells(
          STRING,
          places.map((place) => place[key]?.toString() ?? null),
        ),
      );
      return file.write(writer.place(writer.encode(batchOf(schema, rows.length, [...bodies.children, ...columns]))));
    },
    async close() {
      await file.write(writer.end());
      await file.close();
    },
    commit: () => file.commit(),
  };
}

export interface RejectsOutput {
  /** A CSV header comes first, so every column of the input must be known by then. */
  readonly needsEveryColumn: boolean;
  /** `within` is the file, where the output's folder has made it. */
  open(job: Job, resources: Resources, within?: PendingFile): Promise<RejectSink>;
}

/** Settles at once what kind of rejects a path stands for. */
export function rejectSinkFor(path: string): RejectsOutput {
  const format = formatOfName(path) ?? 'jsonl';
  const form = FORMATS[format].output?.rejectsAs;
  if (!form) {
    const message = `Rejects are written as JSON or CSV, so ${path} must end in .jsonl, .json, .csv or .tsv.`;
    throw new SchemacastError('UNSUPPORTED_FORMAT', printable(message));
  }
  return {
    needsEveryColumn: form === 'cells',
    async open(job, resources, within) {
      const file = within ? asOutput(within, path, job.host, resources) : await createOutput(path, job.host, resources);
      return form === 'cells' ? csvSink(file, format, job) : jsonSink(file, form === 'array');
    },
  };
}
