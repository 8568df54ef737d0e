// Opens variants into the shape of a nested column, as reconcile/run/open-variants.ts does.

import type { FlawCause } from '../../columns/column.js';
import { misshapenFor } from '../../reconcile/run/open-variants.js';
import type { DataType, StructType } from '../../types/model.js';
import { isNested } from '../../types/traits.js';
import { jsonString } from '../json.js';
import { fromJson, type Operand, structOfEntries } from '../operand.js';
import { Scope } from '../scope.js';
import { call, literal } from '../text.js';

const NO_TEXT = 'CAST(NULL AS STRING)';

const described = (value: string, written: string, flaw: string): string =>
  structOfEntries(Object.entries({ value, written, flaw }));

function fieldsFrom(members: string, { fields }: StructType, scope: Scope): string {
  const bind = scope.binder([], 'The members of a variant');
  const named = fields.slice(0, -1);
  const entries = named.map(
    ({ name, dataType }) =>
      [name, decode(bind('member', `try_element_at(${members}, ${literal(name)})`), dataType, scope)] as const,
  );
  const tests = ['NOT is_variant_null(_entry.value)', ...named.map(({ name }) => `_entry.key <> ${literal(name)}`)];
  const unexpected = call('filter', `map_entries(${members})`, `_entry -> ${tests.join(' AND ')}`);
  const texts = call(
    'transform',
    unexpected,
    `_entry -> concat(${jsonString('_entry.key')}, ':', to_json(_entry.value))`,
  );
  const others = bind('others', `nullif(concat('{', array_join(${texts}, ','), '}'), '{}')`);
  return structOfEntries([...entries, [fields[named.length].name, described(others, others, NO_TEXT)]]);
}

function decodeEach(items: string, type: DataType, { names }: Scope): string {
  const [item, scope] = [names.fresh([], 'item'), new Scope(names)];
  return call('transform', items, `${item} -> ${scope.close(decode(item, type, scope))}`);
}

/** A variant in the form that `fromJson` takes. */
function decode(variant: string, type: DataType, scope: Scope): string {
  const written = `to_json(${variant})`;
  if (!isNested(type)) return described(variant, written, NO_TEXT);
  const shape = type.kind === 'array' ? 'ARRAY<VARIANT>' : 'MAP<STRING, VARIANT>';
  const opened = scope.binder([], 'The members of a variant')('opened', `try_cast(${variant} AS ${shape})`);
  let value: string;
  if (type.kind === 'struct') value = call('IF', `${opened} IS NULL`, 'NULL', fieldsFrom(opened, type, scope));
  else if (type.kind === 'array') value = decodeEach(opened, type.elementType, scope);
  else
    value = call('map_from_arrays', `map_keys(${opened})`, decodeEach(`map_values(${opened})`, type.valueType, scope));
  return described(value, written, `IF(${opened} IS NULL AND NOT is_variant_null(${variant}), ${written}, NULL)`);
}

export function openedVariants({ sql }: Operand, type: DataType, scope: Scope): Operand {
  const bind = scope.binder([], 'The members of a variant');
  return fromJson(bind('variant', decode(bind('source', sql), type, scope)), type, 'variants');
}

/** The flaws that a value within a variant can have, by the type that it is opened as. */
export const variantFlawsOf = (type: DataType): FlawCause[] => (isNested(type) ? [misshapenFor(type)] : []);
