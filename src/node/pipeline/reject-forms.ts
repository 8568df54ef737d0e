import type { Batch } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { namesOf } from '../../reconcile/match.js';
import { AS_JSON, AS_VALUES, originalsOf } from '../../reconcile/originals.js';
import type { Reject, RejectError } from '../../reconcile/report.js';

/** How a rejected row leaves its conversion: as JavaScript values, as JSON text, or as cells under a CSV header. */
export type RejectForm =
  { readonly kind: 'values' | 'json' } | { readonly kind: 'cells'; readonly header: readonly string[] };

/** A reject without its place, which only the reader of the whole input knows. */
export interface RejectBodies {
  values: Pick<Reject, 'values' | 'errors'>;
  /** The members `values` and `errors` of a JSON object. */
  json: string;
  /** The header's cells, then the errors in words, then the text of a malformed record. */
  cells: readonly (string | null)[];
}

/** Makes the body of a row of a batch, or with no row, of a malformed record. */
type Describe = (row: number | undefined, errors: readonly RejectError[]) => RejectBodies[RejectForm['kind']];

function cellOf(json: string): string | null {
  return json === 'null' || json.startsWith('"') ? JSON.parse(json) : json;
}

function asCells(batch: Batch, header: readonly string[]): Describe {
  const names = distinctNames(namesOf(batch.type.fields));
  const readers = new Map(batch.children.map((column, index) => [names[index], originalsOf(column, AS_JSON)]));
  return (row, errors) => [
    ...header.map((name) => (row === undefined ? null : cellOf(readers.get(name)?.(row) ?? 'null'))),
    errors.map(({ column, code, message }) => `${column ?? 'record'} [${code}]: ${message}`).join('\n'),
    row === undefined ? errors[0].value : null,
  ];
}

export function rejectDescriber(batch: Batch, form: RejectForm): Describe {
  if (form.kind === 'cells') return asCells(batch, form.header);
  if (form.kind === 'json') {
    const jsonAt = originalsOf(batch, AS_JSON);
    return (row, errors) => `"values":${row === undefined ? '{}' : jsonAt(row)},"errors":${JSON.stringify(errors)}`;
  }
  const valuesAt = originalsOf(batch, AS_VALUES);
  return (row, errors) => ({ values: row === undefined ? {} : (valuesAt(row) as Reject['values']), errors });
}
