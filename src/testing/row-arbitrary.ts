// biome-ignore lint/suspicious/noTsIgnore: it must reach the declaration file, and there is no error here.
/** @ts-ignore A project without this optional peer must still compile. */

import type * as library from 'fast-check';
import { type Cell, columnOfCells } from '../columns/cells.js';
import { valueAt } from '../columns/rows-out.js';
import { cellOfUnits, edgeCells, fitted, unitsOf, variantCells } from '../contracts/edges.js';
import { limitOf } from '../contracts/rule-samples.js';
import { SchemacastError } from '../errors/error.js';
import { referencesIn } from '../expressions/expression.js';
import type { SchemaOf } from '../reconcile/plan/plan.js';
import { contractOf, type Target } from '../reconcile/policy/target.js';
import type { ConditionRule, RuledField } from '../reconcile/rules/rule.js';
import { requireRules } from '../reconcile/rules/support.js';
import { childFields } from '../types/children.js';
import type { Infer } from '../types/infer.js';
import type { DataType, ScalarType, StructField } from '../types/model.js';
import { isNested } from '../types/traits.js';
import { keeping, ruledValues } from './ruled-values.js';
import { valueText } from './value-text.js';

export type FastCheck = typeof library;
export type Cells = library.Arbitrary<Cell>;

type Rows<Schema extends Target> = library.Arbitrary<Infer<SchemaOf<Schema>>>;
export type RowArbitrary = <Schema extends Target>(schema: Schema) => Rows<Schema>;

function anyScalar(fc: FastCheck, type: ScalarType): Cells {
  const units = unitsOf(type);
  if (units) return fc.bigInt({ min: units.least, max: units.most }).map((drawn) => cellOfUnits(type, drawn, units));
  if (type.kind === 'variant') return fc.jsonValue({ maxDepth: 3 }).map((value) => variantCells([value ?? []])[0]);
  if (type.kind === 'boolean') return fc.boolean();
  if (type.kind === 'float' || type.kind === 'double') return fc[type.kind]();
  return type.kind === 'binary' ? fc.uint8Array() : fc.string({ unit: 'binary' }).map((text) => fitted(text, type));
}

/** The rules that bear on a value: those of its field and of the fields within, and the checks that read any of them. */
interface Bearing {
  readonly rules: readonly ConditionRule[];
  readonly children: readonly RuledField[];
  readonly checks: readonly ConditionRule[];
  readonly depth: number;
}

const enforced = (rules: readonly ConditionRule[]): ConditionRule[] =>
  rules.filter(({ outcome }) => outcome !== 'warn');

function bearingOn(index: number, { children, checks, depth }: Bearing): Bearing {
  const ruled = children.find((child) => child.index === index);
  return {
    rules: enforced(ruled?.rules ?? []),
    children: ruled?.children ?? [],
    checks: checks.filter(({ condition }) => referencesIn(condition).some(({ indices }) => indices[depth] === index)),
    depth: depth + 1,
  };
}

function valuesOf(fc: FastCheck, type: DataType, bearing: Bearing): Cells {
  if (type.kind === 'void') return fc.constant(null);
  if (!isNested(type))
    return fc.oneof(anyScalar(fc, type), { weight: 2, arbitrary: fc.constantFrom(...edgeCells(type)) });
  const children = childFields(type).map((field, index) => cellsOf(fc, field, bearingOn(index, bearing)));
  if (type.kind === 'struct') return fc.tuple(...children);
  const minLength = Number(limitOf(bearing.rules, 'minLength') ?? 0);
  const maxLength = Math.min(minLength + 5, Number(limitOf(bearing.rules, 'maxLength') ?? Infinity));
  if (type.kind === 'array') return fc.array(children[0], { minLength, maxLength });
  return fc.uniqueArray(fc.tuple(...children), {
    ...(type.keyType.kind === 'void' ? { maxLength: 0 } : { minLength, maxLength }),
    selector: ([key]) => valueText(key),
  });
}

function cellsOf(fc: FastCheck, { dataType, nullable }: StructField, bearing: Bearing): Cells {
  const values = ruledValues(fc, dataType, valuesOf(fc, dataType, bearing), bearing.rules, bearing.checks);
  return nullable ? fc.option(values) : values;
}

/** `rowArbitrary`, given fast-check if it is installed. Each form of the entry has its own way to load that. */
export function rowArbitraryWith<Schema extends Target>(
  installed: FastCheck | undefined,
  schema: Schema,
): Rows<Schema> {
  if (!installed)
    throw new SchemacastError(
      'MISSING_DEPENDENCY',
      'rowArbitrary needs fast-check. Run: npm install --save-dev fast-check',
    );
  const { schema: type, policy = {} } = contractOf(schema);
  const rules = requireRules(type, policy);
  const checks = enforced(rules.checks);
  const rows = valuesOf(installed, type, { rules: [], children: rules.fields, checks, depth: 0 });
  return keeping(installed, rows, checks, (cell) => columnOfCells(type, [cell])).map(
    (cell) => valueAt(columnOfCells(type, [cell]), 0) as Infer<SchemaOf<Schema>>,
  );
}
