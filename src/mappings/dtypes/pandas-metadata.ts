// pandas notes each column's dtype in the Parquet and Arrow files that it writes. The note is only a hint: the file's
// own types decide what is read and what can be lost, and a note that cannot be read is passed over.

import { isJsonObject, parseHint } from '../../columns/arrow/metadata.js';
import { shorten } from '../../errors/quote.js';
import type { Json, StructType } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { originOf, withOrigin } from '../../types/origin.js';

function dtypeOf({ pandas_type: kind, numpy_type: stored, metadata }: Record<string, Json>): string | undefined {
  if (kind === 'categorical') return 'category';
  if (typeof stored !== 'string') return undefined;
  const zone = kind === 'datetimetz' && isJsonObject(metadata) ? metadata.timezone : undefined;
  const unit = /^datetime64\[(\w+)\]$/.exec(stored)?.[1];
  return shorten(typeof zone === 'string' && unit ? `datetime64[${unit}, ${zone}]` : stored);
}

/** A file's schema with the dtypes of its `pandas` entry as origins. */
export function withPandasOrigins(schema: StructType, metadata: ReadonlyMap<string, string>): StructType {
  const { columns } = parseHint(metadata.get('pandas'));
  if (!Array.isArray(columns)) return schema;
  const dtypes = new Map(columns.filter(isJsonObject).map((entry) => [entry.field_name ?? entry.name, dtypeOf(entry)]));
  const fields = schema.fields.map((field) => {
    const type = dtypes.get(field.name);
    return type === undefined ? field : withOrigin(field, { ...originOf(field), system: 'pandas', type });
  });
  return structOf(fields);
}
