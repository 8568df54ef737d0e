// A key that can do nothing for its column is a mistake in the contract, whatever the source holds.

import { wordsOf } from '../../casts/kernels/reading/words.js';
import { appliesTo, type TextParsing } from '../../casts/text-parsing.js';
import type { Problem } from '../../errors/error.js';
import { quote, shorten } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { isNested } from '../../types/traits.js';
import { problemAt } from '../plan/problems.js';
import { type ColumnPolicies, fieldsWithin } from './columns.js';
import type { ColumnPolicy } from './policy.js';

/** The keys that reach every value within a column, each with what it reads. A locale or a separator is let pass anywhere. */
const READS = {
  symbols: 'numbers',
  accounting: 'numbers',
  percent: 'numbers',
  rejectAmbiguous: 'numbers',
  epoch: 'dates and timestamps',
  trueValues: 'booleans',
  falseValues: 'booleans',
} as const satisfies Partial<Record<keyof TextParsing, string>>;

/** The items of an array or the values of a map, however deeply they nest. */
function innermostItem(type: DataType): DataType {
  return type.kind === 'array' || type.kind === 'map'
    ? innermostItem(childFields(type).at(-1)?.dataType ?? type)
    : type;
}

function* faultsOf(own: ColumnPolicy, type: DataType, isField: boolean): Generator<string> {
  const name = shorten(sqlString(type));
  const types = [type, ...Array.from(fieldsWithin(type), ([, { dataType }]) => dataType)];
  const cure = 'Remove it, or change the type.';
  for (const key of Object.keys(READS) as (keyof typeof READS)[])
    if (own[key] && !types.some((each) => appliesTo(key, each)))
      yield `\`${key}\` reads ${READS[key]}, not ${name}. ${cure}`;

  const { split, parse } = own;
  if (split !== undefined && type.kind !== 'array') yield `\`split\` makes an array, not ${name}. ${cure}`;
  const parsed = split !== undefined && type.kind === 'array' ? type.elementType : type;
  if (parse === 'json' && !isNested(parsed) && parsed.kind !== 'variant')
    yield `\`parse: json\` reads a struct, array, map or variant, not ${shorten(sqlString(parsed))}. ${cure}`;
  if (parse && parse !== 'json' && innermostItem(type).kind !== 'binary')
    yield `\`parse: ${parse}\` reads binary, not ${name}. ${cure}`;

  const { truths, falsehoods } = wordsOf(own);
  const both = truths.find((word) => falsehoods.includes(word));
  if (both !== undefined) yield `${quote(both)} is in both \`trueValues\` and \`falseValues\`. Remove it from one.`;
  if (own.required && own.default !== undefined)
    yield 'it is `required`, so its `default` could never apply. Remove one.';
  for (const key of ['from', 'required'] as const)
    if (own[key] && !isField)
      yield `\`${key}\` is for a column or a struct's field. State it for the array or map itself.`;
}

export function misplacedKeys(target: StructType, columns: ColumnPolicies): Problem[] {
  const within = (parent: DataType, above: Path): Problem[] =>
    childFields(parent).flatMap(({ name, dataType }) => {
      const path = [...above, name];
      const own = columns.get(formatPath(path));
      // A `from` that repeats an item's own name asks for what happens anyway.
      const stated = own?.from === name ? { ...own, from: undefined } : own;
      const faults = stated ? [...faultsOf(stated, dataType, parent.kind === 'struct')] : [];
      return [...faults.map((text) => problemAt(path, 'INVALID_POLICY', text)), ...within(dataType, path)];
    });
  return columns.size === 0 ? [] : within(target, []);
}
