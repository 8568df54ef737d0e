import type { Problem } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { problemAt, repeatedName } from '../../reconcile/plan/problems.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { isNested } from '../../types/traits.js';
import { type Dialect, storedType } from './dialects.js';

export interface Storage {
  /** The schema less the NOT NULL that the table cannot be given. */
  readonly schema: StructType;
  /** Where the table will be looser than the schema. */
  readonly notes: readonly string[];
  /** What the table cannot hold at all. */
  readonly problems: readonly Problem[];
}

/** How much of a schema a table of some format can hold. */
export function storageOf(wanted: StructType, dialect: Dialect): Storage {
  const notes: string[] = [];
  const problems: Problem[] = [];
  const note = (path: Path, text: string): number => notes.push(printable(`column ${formatPath(path)}: ${text}`));

  function hold(type: DataType, parent: Path, inCollection: boolean): DataType {
    const stored = storedType(type, dialect);
    if (stored !== type) note(parent, `${dialect.name} stores ${sqlString(type)} as ${sqlString(stored)}.`);
    if (dialect.lacks.includes(type.kind)) {
      const text = `${dialect.name} cannot store ${sqlString(type)}. Choose another type for it.`;
      problems.push(problemAt(parent, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', text));
    }
    if (!isNested(type)) return type;
    const names = new Set<string>();
    const fields = childFields(type).map(({ name, dataType, nullable, metadata }) => {
      const path = [...parent, name];
      if (names.has(name.toLowerCase())) problems.push(repeatedName(path));
      names.add(name.toLowerCase());
      const isKey = type.kind === 'map' && name === 'key';
      const holdsNotNull = type.kind === 'struct' ? !inCollection || dialect.holdsNotNullInCollections : isKey;
      if (!nullable && !holdsNotNull) note(path, `Spark SQL cannot make it NOT NULL in ${dialect.name}.`);
      const held = hold(dataType, path, inCollection || type.kind !== 'struct');
      return fieldOf(name, held, nullable || !holdsNotNull, metadata);
    });
    return withChildFields(type, fields);
  }

  return { schema: hold(wanted, [], false) as StructType, notes, problems };
}
