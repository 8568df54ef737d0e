import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { extrasWithin, nodesWithin, type StepTree } from './steps.js';

const usedByTree = new WeakMap<StepTree, StructType>();

/** A plan's source without the fields that it drops or rescues whole, at any depth. */
export function usedSource(tree: StepTree): StructType {
  const used = usedByTree.get(tree) ?? withoutExtras(tree);
  usedByTree.set(tree, used);
  return used;
}

function withoutExtras(tree: StepTree): StructType {
  const unused = new Set(extrasWithin(tree).map(({ source }) => JSON.stringify(source.path)));
  if (unused.size === 0) return tree.source;
  for (const node of nodesWithin(tree))
    if ('source' in node)
      for (const at of node.source.path.keys()) unused.delete(JSON.stringify(node.source.path.slice(0, at + 1)));

  function pruned(type: DataType, path: readonly string[]): DataType {
    if (!isNested(type)) return type;
    const fields = childFields(type)
      .filter(({ name }) => type.kind !== 'struct' || !unused.has(JSON.stringify([...path, name])))
      .map(({ name, dataType, nullable, metadata }) =>
        fieldOf(name, pruned(dataType, [...path, name]), nullable, metadata),
      );
    return withChildFields(type, fields);
  }
  return pruned(tree.source, []) as StructType;
}
