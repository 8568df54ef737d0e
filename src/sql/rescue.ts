// `_rescued_data`, as reconcile/rescue.ts makes it: a value with nothing rescued in it is null, and is left out.

import { distinctNames } from '../columns/rows/keys.js';
import { extrasWithin, type NestNode, type StepNode, type StepTree } from '../reconcile/plan/steps.js';
import { jsonCollection, jsonObject, jsonOf, withLowerEscapes } from './json.js';
import { fieldsOf, itemsOf, type Operand } from './operand.js';
import type { Names } from './scope.js';
import { call } from './text.js';

const rescuesWithin = (node: StepNode): node is NestNode => node.kind === 'nest' && extrasWithin(node).length > 0;

function rescuedFields(
  parent: Pick<StepTree, 'children' | 'extras'>,
  sources: readonly Operand[],
  names: Names,
): string {
  const parts = [
    ...parent.extras.map(({ source }) => ({ source, json: jsonOf(sources[source.index], names) })),
    ...parent.children
      .filter(rescuesWithin)
      .map((node) => ({ source: node.source, json: rescuedWithin(node, sources[node.source.index], names) })),
  ].sort((left, right) => left.source.index - right.source.index);
  const keys = distinctNames(parts.map(({ source }) => source.field.name));
  return call('nullif', jsonObject(parts.map(({ json }, at) => [keys[at], json])), "'{}'");
}

function rescuedWithin(node: NestNode, source: Operand, names: Names): string {
  if (source.type.kind === 'struct') return rescuedFields(node, fieldsOf(source), names);
  // What a key loses can only be kept by keeping the whole map.
  if (source.type.kind === 'map' && rescuesWithin(node.children[0])) return jsonOf(source, names);
  const inner = node.children.at(-1) as NestNode;
  const item = names.fresh([], 'item');
  const { items, children } = itemsOf(source, item);
  const hasAny = call(
    'exists',
    items,
    `${item} -> ${rescuedWithin(inner, children.at(-1) as Operand, names)} IS NOT NULL`,
  );
  return call(
    'IF',
    hasAny,
    jsonCollection(source, names, (each) => rescuedWithin(inner, each, names)),
    'NULL',
  );
}

export function rescuedData(tree: StepTree, sources: readonly Operand[], names: Names): string {
  return extrasWithin(tree).length > 0 ? withLowerEscapes(rescuedFields(tree, sources, names)) : 'CAST(NULL AS STRING)';
}
