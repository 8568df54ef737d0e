// A Polars schema, as it is printed and as it is written.

import table from '../../../mappings/polars.json' with { type: 'json' };
import { argumentOf, type Call, entriesOf, itemsOf, stringOf } from '../../mappings/dtypes/syntax.js';
import type { DataType, StructType } from '../../types/model.js';
import { arrayOf, decimalOf, fieldOf, MAX_PRECISION, mapOf, structOf, TIMESTAMP } from '../../types/nodes.js';
import { withOrigin } from '../../types/origin.js';
import type { Path } from '../../types/path.js';
import { locating, requireDepth } from '../../types/shapes.js';
import type { ContractDraft } from '../rules/draft.js';
import { tableType } from '../type-tables.js';
import { notReadable, type Scope } from './scope.js';

const NESTED = ['List', 'Array', 'Struct', 'Map', 'Decimal'];

/** Whether the text of a type is one that only Polars writes so. pandas has `Int64` too, but in quotes or as `Int64Dtype()`. */
export function isPolarsType(text: string): boolean {
  const [, module, name = ''] = /^(pl\.|polars\.)?([A-Z]\w*)(?:\(|$)/.exec(text) ?? [];
  return module !== undefined || Object.hasOwn(table.toSpark, name) || NESTED.includes(name);
}

/** The names and types in a dict, a list of pairs, or a list of `Field`s. */
function membersOf(text: string, scope: Scope, path: Path): (readonly [string, string, ...string[]])[] {
  const inner = scope.call(text);
  if (inner?.head === 'OrderedDict') return membersOf(inner.positional[0] ?? '[]', scope, path);
  const members =
    entriesOf(text) ??
    itemsOf(text)?.map((item): [string, string] => {
      const field = scope.call(item);
      const [name, type] =
        field?.head === 'Field' ? [stringOf(argumentOf(field, 0, 'name') ?? ''), argumentOf(field, 1, 'dtype')] : [];
      if (name === undefined || type === undefined) throw notReadable(path, item);
      return [name, type];
    });
  if (!members) throw notReadable(path, text);
  return members;
}

function typeOf(given: string, outer: Scope, path: Path, draft: ContractDraft): DataType {
  draft.count(path.length);
  const [text, scope] = outer.resolve(given, path);
  const call: Call | undefined = scope.call(text);
  if (!call) throw notReadable(path, text);
  const argument = (index: number, name: string): string => {
    const found = argumentOf(call, index, name);
    if (found === undefined) throw notReadable(path, text);
    return found;
  };
  switch (call.head) {
    case 'List':
      return arrayOf(typeOf(argument(0, 'inner'), scope, [...path, 'element'], draft));
    case 'Array': {
      const shape = [
        scope.value(call.named.get('width') ?? call.named.get('size') ?? argument(1, 'shape'), path),
      ].flat();
      requireDepth(path.length + shape.length);
      const elements = shape.map(() => 'element');
      for (const [depth, size] of shape.entries())
        draft.constrain([...path, ...elements.slice(0, depth)], { minLength: size, maxLength: size });
      return shape.reduce<DataType>(
        (items) => arrayOf(items),
        typeOf(argument(0, 'inner'), scope, [...path, ...elements], draft),
      );
    }
    case 'Map':
      return mapOf(
        typeOf(argument(0, 'key'), scope, [...path, 'key'], draft),
        typeOf(argument(1, 'value'), scope, [...path, 'value'], draft),
      );
    case 'Struct':
      return polarsStruct(argument(0, 'fields'), scope, path, draft);
    case 'Decimal': {
      const [precision, scale] = [argumentOf(call, 0, 'precision'), argumentOf(call, 1, 'scale')].map((size) =>
        size === undefined ? undefined : Number(scope.value(size, path)),
      );
      return locating(path, () => decimalOf(precision ?? MAX_PRECISION, scale ?? 0));
    }
    case 'Enum':
      draft.constrain(path, { enum: scope.value(argumentOf(call, 0, 'categories'), path) ?? text });
      break;
    case 'Datetime':
      if (argumentOf(call, 1, 'time_zone') !== undefined) return TIMESTAMP;
  }
  return tableType(table, call.head, path, draft);
}

/** Polars has no NOT NULL. Each field keeps the type that it had, for a plan to show. */
export function polarsStruct(given: string, outer: Scope, parent: Path, draft: ContractDraft): StructType {
  const [text, scope] = outer.resolve(given, parent);
  const fields = membersOf(text, scope, parent).map(([name, type]) => {
    const dataType = typeOf(type, scope, [...parent, name], draft);
    const losesNanos = /(?:Datetime|Duration)\((?:time_unit=)?"ns"/.test(type) && !type.includes('Struct(');
    return withOrigin(fieldOf(name, dataType), {
      system: 'polars',
      type,
      ...(losesNanos && { loss: 'digits below the microsecond are dropped' }),
    });
  });
  return structOf(fields);
}
