import type { StructType } from '../types/model.js';
import { batchImporter } from './arrow/importer.js';
import type { ArrowArray, ArrowField, ArrowSchema } from './arrow/model.js';
import type { Batch } from './column.js';

interface ArrowBatch {
  readonly schema: ArrowSchema;
  readonly data: ArrowArray & { readonly type?: { readonly children?: readonly ArrowField[] } };
}

interface ArrowTable {
  readonly schema: ArrowSchema;
  readonly batches: readonly ArrowBatch[];
}

/** A `Table` or a `RecordBatch` from any copy of apache-arrow. */
export type ArrowData = ArrowTable | ArrowBatch;

export function isArrowData(value: unknown): value is ArrowData {
  const { schema, batches, data } = (value ?? {}) as Partial<ArrowTable & ArrowBatch>;
  return Array.isArray(schema?.fields) && (Array.isArray(batches) || Array.isArray(data?.children));
}

/** In a batch's schema, apache-arrow gives the first of two fields of one name the type of the last. Its data is right. */
function fieldsOf({ fields }: ArrowSchema, first: ArrowBatch | undefined): readonly ArrowField[] {
  const repeats = new Set(fields.map(({ name }) => name)).size < fields.length;
  return (repeats && first?.data.type?.children) || fields;
}

/** Arrow data as batches, which share its buffers wherever the layout is ours. Values that do not carry over are flaws. */
export function fromArrow(input: ArrowData): { schema: StructType; batches: Batch[] } {
  const parts = 'batches' in input ? input.batches : [input];
  const { schema, read } = batchImporter(fieldsOf(input.schema, parts[0]));
  return { schema, batches: parts.filter(({ data }) => data.length > 0).map(({ data }) => read(data)) };
}
