// biome-ignore lint/suspicious/noTsIgnore: it must reach the declaration file, and there is no error here.
/** @ts-ignore A project without this optional peer must still compile. */
import type * as library from 'fast-check';
import { type Cell, columnOfCells } from '../columns/cells.js';
import { valueAt } from '../columns/rows-out.js';
import { cellOfUnits, edgeCells, fitted, unitsOf } from '../contracts/edges.js';
import { SchemacastError } from '../errors/error.js';
import type { SchemaOf } from '../reconcile/plan/plan.js';
import { childFields } from '../types/children.js';
import type { Infer } from '../types/infer.js';
import type { DataType, ScalarType, StructField } from '../types/model.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { isNested } from '../types/traits.js';
import { valueText } from './value-text.js';

export type FastCheck = typeof library;
type Cells = library.Arbitrary<Cell>;

type Rows<Schema extends SchemaLike> = library.Arbitrary<Infer<SchemaOf<Schema>>>;
export type RowArbitrary = <Schema extends SchemaLike>(schema: Schema) => Rows<Schema>;

function anyScalar(fc: FastCheck, type: ScalarType): Cells {
  const units = unitsOf(type);
  if (units) return fc.bigInt({ min: units.least, max: units.most }).map((drawn) => cellOfUnits(type, drawn, units));
  if (type.kind === 'boolean') return fc.boolean();
  if (type.kind === 'float' || type.kind === 'double') return fc[type.kind]();
  return type.kind === 'binary' ? fc.uint8Array() : fc.string({ unit: 'binary' }).map((text) => fitted(text, type));
}

function valuesOf(fc: FastCheck, type: DataType): Cells {
  if (type.kind === 'void') return fc.constant(null);
  if (!isNested(type))
    return fc.oneof(anyScalar(fc, type), { weight: 2, arbitrary: fc.constantFrom(...edgeCells(type)) });
  const children = childFields(type).map((field) => cellsOf(fc, field));
  if (type.kind === 'struct') return fc.tuple(...children);
  if (type.kind === 'array') return fc.array(children[0], { maxLength: 5 });
  return fc.uniqueArray(fc.tuple(...children), {
    maxLength: type.keyType.kind === 'void' ? 0 : 5,
    selector: ([key]) => valueText(key),
  });
}

function cellsOf(fc: FastCheck, { dataType, nullable }: StructField): Cells {
  return nullable ? fc.option(valuesOf(fc, dataType)) : valuesOf(fc, dataType);
}

/** `rowArbitrary`, given fast-check if it is installed. Each form of the entry has its own way to load that. */
export function rowArbitraryWith<Schema extends SchemaLike>(
  installed: FastCheck | undefined,
  schema: Schema,
): Rows<Schema> {
  if (!installed)
    throw new SchemacastError(
      'MISSING_DEPENDENCY',
      'rowArbitrary needs fast-check. Run: npm install --save-dev fast-check',
    );
  const type = parseSchema(schema);
  return valuesOf(installed, type).map((cell) => valueAt(columnOfCells(type, [cell]), 0) as Infer<SchemaOf<Schema>>);
}
