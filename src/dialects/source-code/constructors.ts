// A schema as calls of the constructors that PySpark and this package share.

import type { Contract } from '../../contracts/contract.js';
import { stringLiteral } from '../../mappings/dtypes/from-spark.js';
import type { DataType, Json, PlainKind, StructField, StructType } from '../../types/model.js';
import { withoutOrigins } from '../../types/origin.js';
import { block } from './layout.js';

interface Language {
  readonly indent: string;
  readonly words: Readonly<Record<'true' | 'false' | 'null', string>>;
  key(name: string): string;
  intervalField(type: string, field: string): string;
}

const LONGEST_LINE = 60;

const PYTHON: Language = {
  indent: '    ',
  words: { true: 'True', false: 'False', null: 'None' },
  key: stringLiteral,
  intervalField: (type, field) => `${type}.${field.toUpperCase()}`,
};

const TYPESCRIPT: Language = {
  indent: '  ',
  words: { true: 'true', false: 'false', null: 'null' },
  // Unless it is computed, this key sets an object's prototype.
  key: (name) => (name === '__proto__' ? '["__proto__"]' : stringLiteral(name)),
  intervalField: (_type, field) => stringLiteral(field),
};

const PLAIN_NAMES: Readonly<Record<PlainKind, string>> = {
  void: 'NullType',
  boolean: 'BooleanType',
  byte: 'ByteType',
  short: 'ShortType',
  integer: 'IntegerType',
  long: 'LongType',
  float: 'FloatType',
  double: 'DoubleType',
  string: 'StringType',
  binary: 'BinaryType',
  date: 'DateType',
  timestamp: 'TimestampType',
  timestamp_ntz: 'TimestampNTZType',
  variant: 'VariantType',
};

function literal(value: Json, language: Language): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean' || value === null) return language.words[`${value}`];
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, language)).join(', ')}]`;
  const members = Object.entries(value).map(([key, item]) => `${language.key(key)}: ${literal(item, language)}`);
  return `{${members.join(', ')}}`;
}

/** The expression that builds a schema, and the constructors that it calls. */
function expressionOf(schema: StructType, language: Language): { code: string; names: string[] } {
  const names = new Set<string>();
  const unlessTrue = (flag: boolean): string[] => (flag ? [] : [language.words.false]);

  function call(name: string, ...parts: readonly (string | number)[]): string {
    names.add(name);
    return `${name}(${parts.join(', ')})`;
  }

  function field({ name, dataType, nullable, metadata }: StructField): string {
    const hasMetadata = Object.keys(metadata).length > 0;
    const rest = hasMetadata ? [literal(nullable, language), literal(metadata, language)] : unlessTrue(nullable);
    return call('StructField', stringLiteral(name), build(dataType), ...rest);
  }

  function build(type: DataType): string {
    switch (type.kind) {
      case 'decimal':
        return call('DecimalType', type.precision, type.scale);
      case 'time':
        return call('TimeType', type.precision);
      case 'string':
        return call('StringType', ...(type.collation === undefined ? [] : [stringLiteral(type.collation)]));
      case 'char':
      case 'varchar':
        return call(type.kind === 'char' ? 'CharType' : 'VarcharType', type.length);
      case 'day_time_interval':
      case 'year_month_interval': {
        const name = type.kind === 'day_time_interval' ? 'DayTimeIntervalType' : 'YearMonthIntervalType';
        return call(name, language.intervalField(name, type.startField), language.intervalField(name, type.endField));
      }
      case 'array':
        return call('ArrayType', build(type.elementType), ...unlessTrue(type.containsNull));
      case 'map':
        return call('MapType', build(type.keyType), build(type.valueType), ...unlessTrue(type.valueContainsNull));
      case 'struct':
        return call('StructType', block('[', type.fields.map(field), ']', language.indent));
      default:
        return call(PLAIN_NAMES[type.kind]);
    }
  }

  return { code: build(withoutOrigins(schema)), names: [...names].sort() };
}

export function pysparkCode(schema: StructType): string {
  const { code, names } = expressionOf(schema, PYTHON);
  return `from pyspark.sql.types import ${block('(', names, ')')}\n\nschema = ${code}`;
}

/** A part of a policy, on one line where that is short. */
function policyLiteral(value: Json): string {
  const line = literal(value, TYPESCRIPT);
  if (line.length <= LONGEST_LINE || typeof value !== 'object' || value === null) return line;
  if (Array.isArray(value)) return block('[', value.map(policyLiteral), ']', TYPESCRIPT.indent);
  const members = Object.entries(value).map(([key, item]) => `${TYPESCRIPT.key(key)}: ${policyLiteral(item)}`);
  return block('{', members, '}', TYPESCRIPT.indent);
}

export function typescriptCode({ schema, policy }: Contract): string {
  const { code, names } = expressionOf(schema, TYPESCRIPT);
  // Through JSON, keys that are undefined fall away.
  const members = ['schema', `policy: ${policyLiteral(JSON.parse(JSON.stringify(policy)))}`];
  return [
    `import ${block('{', ['type Contract', 'type Infer', ...names], '}', TYPESCRIPT.indent)} from "schemacast";`,
    `export const schema = ${code};`,
    `export const contract: Contract<typeof schema> = ${block('{', members, '}', TYPESCRIPT.indent)};`,
    'export type Row = Infer<typeof schema>;',
  ].join('\n\n');
}
