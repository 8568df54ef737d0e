// The schema of a new table, and the changes that a load may make to an old one's: new columns, and wider types.

import { advise, capitalized } from '../../../errors/advice.js';
import type { Problem } from '../../../errors/error.js';
import { problemsError } from '../../../errors/problems.js';
import { printable } from '../../../errors/quote.js';
import { problemAt } from '../../../reconcile/plan/problems.js';
import { fieldsWithin } from '../../../reconcile/policy/columns.js';
import { dialectOf, needsOf, widens } from '../../../sql/migration/dialects.js';
import { readsColumn } from '../../../sql/references.js';
import { catalogString } from '../../../types/catalog-string.js';
import { childFields, sameType, withChildFields } from '../../../types/children.js';
import { collationOf } from '../../../types/collations.js';
import type { DataType, Json, StructField, StructType } from '../../../types/model.js';
import { fieldOf, STRING, structOf } from '../../../types/nodes.js';
import { withoutOrigins } from '../../../types/origin.js';
import { formatPath, type Path } from '../../../types/path.js';
import { quoteIdentifier, sqlString, typeName } from '../../../types/print.js';
import { toSparkJson } from '../../../types/spark-json.js';
import { hasLength, isInterval, isNested, isText } from '../../../types/traits.js';
import { constraintsOf, expressionOf } from '../definition.js';
import type { TableLocation } from '../location.js';
import type { Protocol } from '../log/actions.js';
import { stringifyExact } from '../log/exact-json.js';
import { isActive, mappingModeOf, propertyOf, supports, type TableState } from '../protocol.js';
import { declaredSchema, indexOfName, KEYS, mapFields, storedSchema, withoutInternals } from '../schema.js';

const MAX_COLUMN_ID = 'delta.columnMapping.maxColumnId';
const FEED_COLUMNS = ['_change_type', '_commit_version', '_commit_timestamp'];
/** The table features that types need. */
const FEATURES: Partial<Record<DataType['kind'], string>> = { timestamp_ntz: 'timestampNtz', variant: 'variantType' };

/** A table after a change, and a sentence for each part of the change. */
export interface Evolved {
  readonly state: TableState;
  readonly notes: readonly string[];
}

export function withSchema(state: TableState, schema: StructType, properties: Record<string, string> = {}): TableState {
  const configuration = { ...state.metadata.configuration, ...properties };
  return {
    ...state,
    metadata: { ...state.metadata, schemaString: stringifyExact(toSparkJson(schema)), configuration },
  };
}

const fieldsAt = (field: StructField, parent: Path): [Path, StructField][] => [
  ...fieldsWithin(structOf([field]), parent),
];

function unstorable(field: StructField, parent: Path): Problem[] {
  return fieldsAt(field, parent).flatMap(([path, { dataType: type }]) => {
    const isEmpty = type.kind === 'struct' && type.fields.length === 0;
    if (!isEmpty && !isInterval(type) && type.kind !== 'void' && type.kind !== 'time' && !collationOf(type)) return [];
    const text = `${sqlString(type)} cannot be written to a Delta table. Choose another type for it.`;
    return [problemAt(path, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', text)];
  });
}

/** Delta enforces NOT NULL only outside arrays and maps, and Spark will not write to a table that states it within. */
export function withNullsWithin(type: DataType, isFree: boolean): DataType {
  if (!isNested(type)) return type;
  const isFreeWithin = isFree || type.kind !== 'struct';
  const fields = childFields(type).map(({ name, dataType, nullable, metadata }) =>
    fieldOf(name, withNullsWithin(dataType, isFreeWithin), nullable || isFreeWithin, metadata),
  );
  return withChildFields(type, fields);
}

function withoutLengths(type: DataType): DataType {
  if (!isNested(type)) return hasLength(type) ? STRING : type;
  return withChildFields(
    type,
    childFields(type).map(({ name, dataType, nullable, metadata }) =>
      fieldOf(name, withoutLengths(dataType), nullable, metadata),
    ),
  );
}

/** A column as the log stores it. `nextId` is given for a table that maps its columns. */
function storedField(field: StructField, isOptional: boolean, nextId?: () => number): StructField {
  const plain = withNullsWithin(withoutInternals(withoutOrigins(structOf([field]))), isOptional) as StructType;
  const [{ name, dataType: declared, nullable, metadata }] = plain.fields;
  const type = withoutLengths(declared);
  const noted = sameType(type, declared) ? metadata : { ...metadata, [KEYS.declaredType]: catalogString(declared) };
  return mapFields(structOf([fieldOf(name, type, nullable, noted)]), (inner) => {
    const mapping = nextId && { [KEYS.id]: nextId(), [KEYS.physicalName]: `col-${crypto.randomUUID()}` };
    return fieldOf(inner.name, inner.dataType, inner.nullable, { ...inner.metadata, ...mapping });
  }).fields[0];
}

function protocolFor(features: readonly string[], isMapped: boolean): Protocol {
  if (features.length === 0) return { minReaderVersion: isMapped ? 2 : 1, minWriterVersion: isMapped ? 5 : 2 };
  const readerFeatures = [...features, ...(isMapped ? ['columnMapping'] : [])];
  const writerFeatures = [...readerFeatures, 'appendOnly', 'invariants'];
  return { minReaderVersion: 3, minWriterVersion: 7, readerFeatures, writerFeatures };
}

/** A new table, with the lowest protocol that holds its columns. */
export function newTable(table: TableLocation, schema: StructType, partitionColumns: readonly string[]): Evolved {
  const problems = schema.fields.flatMap((field) => unstorable(field, []));
  if (problems.length > 0) throw problemsError('The new table has', problems);
  const isMapped = needsOf(schema.fields).includes('specialName');
  const features = [
    ...new Set(Array.from(fieldsWithin(schema)).flatMap(([, field]) => FEATURES[field.dataType.kind] ?? [])),
  ];
  let lastId = 0;
  const stored = structOf(
    schema.fields.map((field) => storedField(field, false, isMapped ? () => ++lastId : undefined)),
  );
  const protocol = protocolFor(features, isMapped);
  const format = { provider: 'parquet', options: {} };
  const metadata = { id: crypto.randomUUID(), format, schemaString: '', partitionColumns, createdTime: Date.now() };
  const mapping = isMapped ? { 'delta.columnMapping.mode': 'name', [MAX_COLUMN_ID]: String(lastId) } : undefined;
  const needs = [...features, ...(isMapped ? ['columnMapping, for the spaces or punctuation in its names'] : [])];
  const note = `The new table needs readers that have ${needs.join(' and ')}.`;
  return { state: withSchema({ table, protocol, metadata }, stored, mapping), notes: needs.length > 0 ? [note] : [] };
}

/** The table with the wider types of `wanted`, as far as it allows them. */
export function withWiderTypes(state: TableState, wanted: StructType): Evolved {
  if (!isActive(state, 'typeWidening', 'delta.enableTypeWidening')) return { state, notes: [] };
  const [delta, notes] = [dialectOf('delta'), [] as string[]];

  /** `within` is the way from the nearest struct field, whose metadata records `changes`. */
  function widen(type: DataType, other: DataType | undefined, path: Path, within: Path, changes: Json[]): DataType {
    if (!other || sameType(type, other)) return type;
    if (!isNested(type)) {
      const feature = FEATURES[other.kind];
      if (isText(type) || !widens(type, other, true, delta) || (feature && !supports(state.protocol, feature)))
        return type;
      // A partition's values are text in the log, which a wider type may read as other values.
      if (state.metadata.partitionColumns.includes(path[0])) return type;
      const fieldPath = within.length > 0 ? { fieldPath: within.join('.') } : undefined;
      changes.push({ fromType: typeName(type), toType: typeName(other), ...fieldPath });
      notes.push(
        printable(`Column ${formatPath(path)}: the table's ${sqlString(type)} is widened to ${sqlString(other)}.`),
      );
      return other;
    }
    const others = other.kind === type.kind ? childFields(other) : [];
    const fields = childFields(type).map(({ name, dataType, nullable, metadata }) => {
      const counterpart = others[indexOfName(others, name)]?.dataType;
      if (type.kind !== 'struct')
        return fieldOf(name, widen(dataType, counterpart, [...path, name], [...within, name], changes), nullable);
      const own: Json[] = [];
      const isFixed = isReadByExpression([...path, name]);
      const wider =
        isFixed && dataType.kind !== 'struct' ? dataType : widen(dataType, counterpart, [...path, name], [], own);
      const history = [metadata[KEYS.typeChanges] ?? []].flat();
      return fieldOf(
        name,
        wider,
        nullable,
        own.length > 0 ? { ...metadata, [KEYS.typeChanges]: [...history, ...own] } : metadata,
      );
    });
    return withChildFields(type, fields);
  }

  const stored = storedSchema(state);
  const expressions = [
    ...constraintsOf(state, stored).map(([, condition]) => condition),
    ...stored.fields.flatMap((field) => {
      const generated = expressionOf(field, 'generated');
      return generated === undefined ? [] : [generated, quoteIdentifier(field.name)];
    }),
  ];
  // Old rows were checked in the old type, and an expression may have another value in the new one.
  const isReadByExpression = (path: Path): boolean => expressions.some((expression) => readsColumn(expression, path));
  const wider = widen(stored, wanted, [], [], []) as StructType;
  return { state: notes.length > 0 ? withSchema(state, wider) : state, notes };
}

/** Why the table cannot take a new column without a change to its protocol or its properties. */
function obstacles(state: TableState, field: StructField, parent: Path): Problem[] {
  const refused = (path: Path, text: string): Problem => problemAt(path, 'INCOMPATIBLE_DATA_FOR_TABLE', text);
  const problems = unstorable(field, parent);
  for (const [path, { dataType }] of fieldsAt(field, parent)) {
    const feature = FEATURES[dataType.kind];
    if (feature && !supports(state.protocol, feature) && !supports(state.protocol, `${feature}-preview`))
      problems.push(
        refused(
          path,
          `${sqlString(dataType)} needs the feature ${feature}, which would raise the table's protocol. Add that feature first, or choose another type.`,
        ),
      );
  }
  const path = [...parent, field.name];
  if (mappingModeOf(state) === 'none' && needsOf([field]).includes('specialName'))
    problems.push(
      refused(
        path,
        "a name with spaces or punctuation needs column mapping, which would raise the table's protocol. Give it a plain name in the contract.",
      ),
    );
  if (
    isActive(state, 'changeDataFeed', 'delta.enableChangeDataFeed') &&
    FEED_COLUMNS.includes(formatPath(path).toLowerCase())
  )
    problems.push(refused(path, "the table's change data feed uses this name. Give it another in the contract."));
  return problems;
}

/** The table with the fields of `output` that it lacks, at any depth. Without `evolve`, any such field is refused. */
export function withNewColumns(state: TableState, output: StructType, evolve: boolean): Evolved {
  const stored = storedSchema(state);
  const [problems, notes] = [[] as Problem[], [] as string[]];
  const isMapped = mappingModeOf(state) !== 'none';
  let lastId = Number(propertyOf(state, MAX_COLUMN_ID) ?? 0);
  for (const [, { metadata }] of fieldsWithin(stored)) lastId = Math.max(lastId, Number(metadata[KEYS.id] ?? 0));

  function added(field: StructField, parent: Path): StructField {
    const path = [...parent, field.name];
    const cure = `${capitalized(advise('evolve', true))} to add it, or leave it out of the schema.`;
    if (evolve) problems.push(...obstacles(state, field, parent));
    else problems.push(problemAt(path, 'INCOMPATIBLE_DATA_FOR_TABLE', `the table has no such column. ${cure}`));
    notes.push(printable(`Column ${formatPath(path)}: it is added to the table, as ${sqlString(field.dataType)}.`));
    return storedField(field, true, isMapped ? () => ++lastId : undefined);
  }

  function extend(type: DataType, other: DataType | undefined, path: Path): DataType {
    if (!isNested(type) || other?.kind !== type.kind) return type;
    const [own, others] = [childFields(type), childFields(other)];
    const kept = own.map(({ name, dataType, nullable, metadata }) => {
      const counterpart = others[indexOfName(others, name)]?.dataType;
      const extended = extend(dataType, counterpart, [...path, name]);
      // The declared type of a struct lists all its fields.
      const declared = metadata[KEYS.declaredType] !== undefined && !sameType(extended, dataType);
      const [whole] = declared ? declaredSchema(structOf([fieldOf(name, extended, nullable, metadata)])).fields : [];
      return fieldOf(
        name,
        extended,
        nullable,
        whole ? { ...metadata, [KEYS.declaredType]: catalogString(whole.dataType) } : metadata,
      );
    });
    const fresh = others.filter(({ name }) => indexOfName(own, name) < 0).map((field) => added(field, path));
    return withChildFields(type, [...kept, ...fresh]);
  }

  const extended = extend(stored, output, []) as StructType;
  if (problems.length > 0) throw problemsError(printable(`The load into ${state.table.path} has`), problems);
  if (notes.length === 0) return { state, notes };
  return { state: withSchema(state, extended, isMapped ? { [MAX_COLUMN_ID]: String(lastId) } : {}), notes };
}
