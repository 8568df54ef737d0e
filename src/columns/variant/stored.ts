// Variants as Arrow and Parquet store them: a struct of `metadata` and `value`.

import { ByteSink } from '../../scalars/byte-sink.js';
import { VariantReader } from '../../scalars/variant/reader.js';
import { childFields, withChildFields } from '../../types/children.js';
import { BINARY, fieldOf, structOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { EXACT_TYPE, EXTENSION_NAME } from '../arrow/metadata.js';
import { type ArrowField, TypeId } from '../arrow/model.js';
import { type Column, isValid, makeColumn } from '../column.js';

/** A variant as Spark has it in Arrow: a struct, told from others by a mark on its second field. */
export const VARIANT_FIELDS: readonly ArrowField[] = [
  { name: 'value', nullable: false, type: { typeId: TypeId.Binary } },
  { name: 'metadata', nullable: false, type: { typeId: TypeId.Binary }, metadata: new Map([['variant', 'true']]) },
];

export const STORED_VARIANT = /* @__PURE__ */ structOf([
  fieldOf('value', BINARY, false),
  fieldOf('metadata', BINARY, false),
]);
const PARTS = ['metadata', 'value', 'typed_value'];

const childNamed = ({ type }: ArrowField, name: string): ArrowField | undefined =>
  type.children?.find((child) => child.name === name);

/** Whether a field has the parts of a variant, and no others. */
function hasVariantShape({ type }: ArrowField): boolean {
  const names = type.typeId === TypeId.Struct ? (type.children ?? []).map(({ name }) => name) : [];
  return names.length > 1 && names.includes('metadata') && names.every((name) => PARTS.includes(name));
}

/** Whether an Arrow field is marked as a variant, in Spark's way, in ours, or by Arrow's extension type. */
export function isMarkedAsVariant(field: ArrowField): boolean {
  const isMarked =
    field.metadata?.get(EXACT_TYPE) === 'variant' ||
    field.metadata?.get(EXTENSION_NAME)?.endsWith('parquet.variant') ||
    childNamed(field, 'metadata')?.metadata?.get('variant') === 'true';
  return Boolean(isMarked) && hasVariantShape(field);
}

/** A column with each variant in it as a struct of its value and its metadata, for a writer. */
export function withStoredVariants(column: Column): Column {
  const { type, length, validity, data, offsets } = column;
  if (isNested(type)) {
    const children = column.children.map(withStoredVariants);
    if (children.every((child, nth) => child === column.children[nth])) return column;
    const fields = childFields(type).map((field, nth) => ({ ...field, dataType: children[nth].type }));
    return makeColumn(withChildFields(type, fields), length, { ...column, children });
  }
  if (type.kind !== 'variant') return column;
  const reader = new VariantReader(data);
  const parts = [0, 1].map(() => ({ sink: new ByteSink(data.length), offsets: new Int32Array(length + 1) }));
  for (let row = 0; row < length; row++) {
    if (isValid(column, row) && offsets[row] < offsets[row + 1]) {
      const value = reader.open(offsets[row]);
      parts[0].sink.copy(data, value, offsets[row + 1]);
      parts[1].sink.copy(data, offsets[row], value);
    }
    for (const part of parts) part.offsets[row + 1] = part.sink.length;
  }
  const children = parts.map((part) =>
    makeColumn(BINARY, length, { offsets: part.offsets, data: part.sink.written() }),
  );
  return makeColumn(STORED_VARIANT, length, { validity, children });
}
