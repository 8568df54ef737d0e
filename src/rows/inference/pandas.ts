// Where pandas-on-Spark's inference differs from PySpark's once a column's values have one type.

import type { Decimal } from '../../columns/rows/decimals.js';
import { untag } from '../../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { DOUBLE, fieldOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { asDecimal, decimalTypeFor, type Numeric } from '../loose/numbers.js';
import { exponentOf } from '../python/py.js';

/** pandas marks a missing value with NaN. */
export const nanAsNull = (value: unknown): unknown => (Number.isNaN(untag(value, 'float')) ? null : value);

function childValues(parent: DataType, name: string, value: unknown): readonly unknown[] {
  if (parent.kind === 'array') return itemsOf(value);
  const entries = entriesOf(value);
  if (parent.kind === 'map') return entries.map(([key, item]) => (name === 'key' ? key : item));
  return entries.filter(([key]) => key === name).map(([, item]) => item);
}

function hasDecimal(type: DataType): boolean {
  return type.kind === 'decimal' || childFields(type).some(({ dataType }) => hasDecimal(dataType));
}

/** The type with each decimal as narrow as its values allow. */
function narrowed(type: DataType, values: readonly unknown[]): DataType {
  if (!hasDecimal(type)) return type;
  const present = values.filter((value) => kindOf(value) !== 'null');
  if (!isNested(type)) {
    const decimals = (present as Numeric[])
      .map((number) => asDecimal(number, false))
      .filter((decimal) => !decimal.isNaN());
    return decimalTypeFor(decimals, (decimal) => -exponentOf(decimal)) ?? type;
  }
  const fields = childFields(type).map(({ name, dataType }) => {
    const inner = present.flatMap((value) => childValues(type, name, value));
    return fieldOf(name, narrowed(dataType, inner));
  });
  return withChildFields(type, fields);
}

export function pandasField(name: string, type: DataType, values: readonly unknown[]): StructField {
  const hasNulls = values.some(
    (value) => kindOf(value) === 'null' || (kindOf(value) === 'decimal' && (value as Decimal).isNaN()),
  );
  // NumPy's integers have no null, so a gap makes floats of them all.
  return fieldOf(name, type.kind === 'long' && hasNulls ? DOUBLE : narrowed(type, values), hasNulls);
}
