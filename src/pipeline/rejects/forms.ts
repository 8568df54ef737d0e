import { type Cell, columnOfCells } from '../../columns/cells.js';
import type { Batch, Column } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { REJECT_COLUMNS } from '../../formats/csv/rejects.js';
import type { Reject, RejectError, SourceLocation } from '../../reconcile/report.js';
import { inPlainWords } from '../../reconcile/run/hint.js';
import type { Rejected } from '../../reconcile/run/malformed.js';
import { AS_JSON, AS_VALUES, originalsOf } from '../../reconcile/run/originals.js';
import { namesOf } from '../../schemas/match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';

/** How a rejected row leaves its conversion: as JavaScript values, as JSON text, or as cells under a CSV header. */
export type RejectForm = (
  | { readonly kind: 'values' | 'json' }
  | { readonly kind: 'cells'; readonly header: readonly string[] }
) & {
  /** Whether it leaves as JavaScript values too. */
  readonly addsValues?: boolean;
};

/** Rejects without their places, which only the reader of the whole input knows. */
export interface RejectBodies {
  values: readonly Pick<Reject, 'values' | 'errors'>[];
  /** Text: the members `values` and `errors` of a JSON object. */
  json: Column;
  /** The header's cells, then the errors in words, then the text of a malformed record. */
  cells: Batch;
}

/** Some of a piece's rejects. They are put into words a chunk at a time, since words outweigh the rows many times. */
export interface RejectChunk<Kind extends RejectForm['kind'] = RejectForm['kind']> {
  readonly rows: readonly number[];
  readonly bodies: RejectBodies[Kind];
  readonly addedValues?: RejectBodies['values'];
}

type Describe = (rejects: readonly Rejected[]) => RejectChunk['bodies'];

const CHUNK_ROWS = 512;

function cellOf(json: string): string | null {
  return json === 'null' || json.startsWith('"') ? JSON.parse(json) : json;
}

const errorLine = (error: RejectError): string => `${inPlainWords(error)} [${error.code}] ${error.message}`;

function asCells(batch: Batch, header: readonly string[]): Describe {
  const names = distinctNames(namesOf(batch.type.fields));
  const readers = new Map(batch.children.map((column, index) => [names[index], originalsOf(column, AS_JSON)]));
  const schema = structOf([...header, ...REJECT_COLUMNS.slice(0, 2)].map((name) => fieldOf(name, STRING)));
  const cellsOf = ({ index, errors }: Rejected): Cell[] => [
    ...header.map((name) => (index === undefined ? null : cellOf(readers.get(name)?.(index) ?? 'null'))),
    errors.map(errorLine).join('\n'),
    index === undefined ? errors[0].value : null,
  ];
  return (rejects) => columnOfCells(schema, rejects.map(cellsOf));
}

function asJson(batch: Batch): Describe {
  const jsonAt = originalsOf(batch, AS_JSON);
  const membersOf = ({ index, errors }: Rejected): string =>
    `"values":${index === undefined ? '{}' : jsonAt(index)},"errors":${JSON.stringify(errors)}`;
  return (rejects) => columnOfCells(STRING, rejects.map(membersOf));
}

function asValues(batch: Batch): (rejects: readonly Rejected[]) => RejectBodies['values'] {
  const valuesAt = originalsOf(batch, AS_VALUES);
  return (rejects) =>
    rejects.map(({ index, errors }) => ({
      values: index === undefined ? {} : (valuesAt(index) as Reject['values']),
      errors,
    }));
}

export function* rejectChunksOf(rejects: Iterable<Rejected>, batch: Batch, form: RejectForm): Generator<RejectChunk> {
  const describe =
    form.kind === 'cells' ? asCells(batch, form.header) : form.kind === 'json' ? asJson(batch) : asValues(batch);
  const added = form.addsValues ? asValues(batch) : undefined;
  const chunk = (taken: readonly Rejected[]): RejectChunk => ({
    rows: taken.map(({ row }) => row),
    bodies: describe(taken),
    addedValues: added?.(taken),
  });
  const waiting: Rejected[] = [];
  for (const reject of rejects) if (waiting.push(reject) === CHUNK_ROWS) yield chunk(waiting.splice(0));
  if (waiting.length > 0) yield chunk(waiting);
}

/** The form that serves a rejects file, if there is one, and a caller who wants the rows as values. */
export const withValues = (form?: RejectForm): RejectForm =>
  form ? { ...form, addsValues: true } : { kind: 'values' };

/** A chunk's rows as JavaScript values, where its form has them. */
export function valuesIn({ bodies, addedValues }: RejectChunk): RejectBodies['values'] | undefined {
  return Array.isArray(bodies) ? bodies : addedValues;
}

export function rejectsIn(chunk: RejectChunk, locationOf: (row: number) => SourceLocation): Reject[] {
  return (valuesIn(chunk) ?? []).map((body, nth) => ({ ...locationOf(chunk.rows[nth]), ...body }));
}
