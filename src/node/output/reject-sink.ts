import { columnOfCells } from '../../columns/cells.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { distinctNames, namesOf } from '../../reconcile/match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { formatOfName } from '../format-names.js';
import type { Job } from '../pipeline/job.js';
import { REJECT_COLUMNS } from '../pipeline/mended-csv.js';
import type { Piece } from '../pipeline/pieces.js';
import type { RejectBodies, RejectForm } from '../pipeline/reject-forms.js';
import type { OutputFile } from './file.js';
import { openWriter, writerSpec } from './writers.js';

export type RejectsFormat = 'csv' | 'tsv' | 'json' | 'jsonl';

export interface RejectSink {
  readonly form: RejectForm;
  write(piece: Piece): Promise<void>;
  end(): Promise<void>;
}

export function rejectsFormatOf(path: string): RejectsFormat {
  const format = formatOfName(path) ?? 'jsonl';
  if (format === 'csv' || format === 'tsv' || format === 'json' || format === 'jsonl') return format;
  throw new SchemacastError(
    'UNSUPPORTED_FORMAT',
    printable(`Rejects are written as JSON or CSV, so ${path} must end in .jsonl, .json, .csv or .tsv.`),
  );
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
    end: () => file.write(Buffer.from(asArray ? `${isEmpty ? '[' : '\n'}]\n` : '')),
  };
}

/** People open these in a spreadsheet, so they are always written as `--excel` writes. */
async function csvSink(file: OutputFile, format: RejectsFormat, { parts }: Job): Promise<RejectSink> {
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
    end: () => file.write(writer.end()),
  };
}

export async function openRejectSink(file: OutputFile, format: RejectsFormat, job: Job): Promise<RejectSink> {
  return format === 'json' || format === 'jsonl' ? jsonSink(file, format === 'json') : csvSink(file, format, job);
}
