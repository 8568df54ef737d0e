// biome-ignore lint/suspicious/noTsIgnore: it must reach the declaration file, and there is no error here.
/** @ts-ignore A project without this optional peer must still compile. */
import type * as FastCheck from 'fast-check';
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

type Library = typeof FastCheck;
type Cells = FastCheck.Arbitrary<Cell>;

// An optional peer dependency: the rest of this entry works without it.
const installed: Library | undefined = await import('fast-check').catch(() => undefined);

function anyScalar(fc: Library, type: ScalarType): Cells {
  const units = unitsOf(type);
  if (units) return fc.bigInt({ min: units.least, max: units.most }).map((drawn) => cellOfUnits(type, drawn, units));
  if (type.kind === 'boolean') return fc.boolean();
  if (type.kind === 'float' || type.kind === 'double') return fc[type.kind]();
  return type.kind === 'binary' ? fc.uint8Array() : fc.string({ unit: 'binary' }).map((text) => fitted(text, type));
}

function valuesOf(fc: Library, type: DataType): Cells {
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

function cellsOf(fc: Library, { dataType, nullable }: StructField): Cells {
  return nullable ? fc.option(valuesOf(fc, dataType)) : valuesOf(fc, dataType);
}

/**
 * A fast-check generator of a schema's rows, in which two values in three lie on a boundary.
 *
 * @example
 * fc.assert(fc.property(rowArbitrary(Order), (order) => consumer.accepts(order)));
 */
export function rowArbitrary<Schema extends SchemaLike>(schema: Schema): FastCheck.Arbitrary<Infer<SchemaOf<Schema>>> {
  if (!installed)
    throw new SchemacastError(
      'MISSING_DEPENDENCY',
      'rowArbitrary needs fast-check. Run: npm install --save-dev fast-check',
    );
  const type = parseSchema(schema);
  return valuesOf(installed, type).map((cell) => valueAt(columnOfCells(type, [cell]), 0) as Infer<SchemaOf<Schema>>);
}
