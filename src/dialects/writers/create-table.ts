// Spark's CREATE TABLE, with all that the contract knows of its table.

import type { TableConstraint, Transform } from '../../contracts/table.js';
import { columnDefinition, identifier, literal, tableName } from '../../sql/text.js';
import type { StructField } from '../../types/model.js';
import { formatPath, parsePath } from '../../types/path.js';
import { entryIn } from '../type-tables.js';
import type { Subject } from './writing.js';

const columnSql = (column: string): string => parsePath(column).map(identifier).join('.');
const listSql = (columns: readonly string[]): string => `(${columns.map(columnSql).join(', ')})`;

function transformSql({ transform, column, size }: Transform): string {
  if (transform === 'identity') return columnSql(column);
  return `${/^\w+$/.test(transform) ? transform : identifier(transform)}(${size === undefined ? '' : `${size}, `}${columnSql(column)})`;
}

function constraintSql(constraint: TableConstraint): string {
  const named = constraint.name === undefined ? '' : `CONSTRAINT ${identifier(constraint.name)} `;
  if (constraint.kind === 'check') return `${named}CHECK (${constraint.condition})`;
  const keyword = { primaryKey: 'PRIMARY KEY', unique: 'UNIQUE', foreignKey: 'FOREIGN KEY' }[constraint.kind];
  return `${named}${keyword} ${listSql(constraint.columns)}${constraint.kind === 'foreignKey' ? ` REFERENCES ${constraint.references}` : ''}`;
}

/** The location is left out, so that running the statement cannot make a second table of the first one's files. */
export function createTableText({ name, schema, table }: Subject): string {
  const {
    provider,
    partitions,
    clustering,
    buckets,
    comment,
    constraints = [],
    generated = {},
    identity = {},
    defaults = {},
  } = table;

  function column(field: StructField): string {
    const path = formatPath([field.name]);
    const [expression, counter, fallback] = [
      entryIn(generated, path),
      entryIn(identity, path),
      entryIn(defaults, path),
    ];
    return [
      `${identifier(field.name)} ${columnDefinition(field)}`,
      ...(expression === undefined ? [] : [`GENERATED ALWAYS AS (${expression})`]),
      ...(counter
        ? [
            `GENERATED ${counter.always ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY (START WITH ${counter.start} INCREMENT BY ${counter.step})`,
          ]
        : []),
      ...(fallback === undefined ? [] : [`DEFAULT ${fallback}`]),
    ].join(' ');
  }

  // Delta keeps its checks among the table's properties, and takes them there.
  const isProperty = ({ kind }: TableConstraint): boolean => provider === 'delta' && kind === 'check';
  const checks = constraints.flatMap((each, index) =>
    each.kind === 'check' && isProperty(each)
      ? [[`delta.constraints.${each.name ?? `check_${index + 1}`}`, each.condition]]
      : [],
  );
  const properties = [...Object.entries(table.properties ?? {}), ...checks].map(
    ([key, value]) => `  ${literal(key)} = ${literal(value)}`,
  );
  const elements = [
    ...schema.fields.map(column),
    ...constraints.filter((each) => !isProperty(each)).map(constraintSql),
  ];
  const clauses = [
    `CREATE TABLE ${tableName(name)} (\n${elements.map((element) => `  ${element}`).join(',\n')}\n)`,
    provider && `USING ${/^[\w.]+$/.test(provider) ? provider : identifier(provider)}`,
    partitions?.length && `PARTITIONED BY (${partitions.map(transformSql).join(', ')})`,
    clustering?.length && `CLUSTER BY ${listSql(clustering)}`,
    buckets && `CLUSTERED BY ${listSql(buckets.columns)} INTO ${buckets.count} BUCKETS`,
    comment && `COMMENT ${literal(comment)}`,
    properties.length > 0 && `TBLPROPERTIES (\n${properties.join(',\n')}\n)`,
  ];
  return `${clauses.filter(Boolean).join('\n')};`;
}
