// `_rescued_data`, as reconcile/run/rescue.ts makes it: a value with nothing rescued in it is null, and is left out.

import { distinctNames } from '../columns/rows/keys.js';
import { type RescuedPart, rescuedParts } from '../reconcile/plan/rescued.js';
import type { StepTree } from '../reconcile/plan/steps.js';
import { jsonCollection, jsonObject, jsonOf, withLowerEscapes } from './json.js';
import { fieldsOf, itemsOf, type Operand } from './operand.js';
import { cleanText, unpacked } from './reading/unpack.js';
import { type Names, Scope } from './scope.js';
import { call } from './text.js';

function rescuedFields(parts: readonly RescuedPart[], sources: readonly Operand[], names: Names): string {
  const named = parts.filter(({ areOthers }) => !areOthers);
  const keys = distinctNames(named.map(({ name }) => name));
  const members = named.map((part, at) => [keys[at], rescuedPart(part, sources[part.index], names)] as const);
  const others = parts
    .filter(({ areOthers }) => areOthers)
    .map(({ index }) => `regexp_extract(${sources[index].sql}, '(?s)^.(.*).$')`);
  return call('nullif', jsonObject(members, others), "'{}'");
}

function rescuedWithin(within: readonly RescuedPart[], source: Operand, names: Names): string {
  if (source.type.kind === 'struct') return rescuedFields(within, fieldsOf(source), names);
  const [part] = within;
  const item = names.fresh([], 'item');
  const { items, children } = itemsOf(source, item);
  const hasAny = call('exists', items, `${item} -> ${rescuedPart(part, children[part.index], names)} IS NOT NULL`);
  return call(
    'IF',
    hasAny,
    jsonCollection(source, names, (each) => rescuedPart(part, each, names)),
    'NULL',
  );
}

function rescuedPart({ name, within, unpacking }: RescuedPart, source: Operand, names: Names): string {
  if (!within) return jsonOf(source, names);
  if (!unpacking) return rescuedWithin(within, source, names);
  const scope = new Scope(names);
  const { operand } = cleanText(source, unpacking, scope.binder([name], name));
  return scope.close(rescuedWithin(within, unpacked(operand, unpacking, scope), names));
}

export function rescuedData(tree: StepTree, sources: readonly Operand[], names: Names): string {
  const parts = rescuedParts(tree);
  return parts.length > 0 ? withLowerEscapes(rescuedFields(parts, sources, names)) : 'CAST(NULL AS STRING)';
}
