import type { DataType } from './model.js';
import { TRAITS } from './traits.js';

/** A type in lower case and in full, as Spark's `catalogString` has it: `array<decimal(9,2)>`. */
export function catalogString(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'string':
    case 'char':
    case 'varchar': {
      const name = type.kind === 'string' ? type.kind : `${type.kind}(${type.length})`;
      return type.collation === undefined ? name : `${name} collate ${type.collation}`;
    }
    case 'time':
      return `time(${type.precision})`;
    case 'day_time_interval':
    case 'year_month_interval':
      return `interval ${type.startField}${type.startField === type.endField ? '' : ` to ${type.endField}`}`;
    case 'array':
      return `array<${catalogString(type.elementType)}>`;
    case 'map':
      return `map<${catalogString(type.keyType)},${catalogString(type.valueType)}>`;
    case 'struct':
      return `struct<${type.fields.map(({ name, dataType }) => `${name}:${catalogString(dataType)}`).join(',')}>`;
    default:
      return TRAITS[type.kind].sqlName ?? type.kind;
  }
}
