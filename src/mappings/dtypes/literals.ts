// The type of values written as Python literals: the categories of a CategoricalDtype, or the data of a Series.

import { sameType } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import {
  arrayOf,
  BINARY,
  BOOLEAN,
  DOUBLE,
  decimalOf,
  fieldOf,
  LONG,
  STRING,
  structOf,
  VOID,
} from '../../types/nodes.js';
import { type Context, deeper, findRow, readRow, refusal } from './reading.js';
import { callOf, entriesOf, itemsOf, stringOf } from './syntax.js';

const ADVICE = 'Name the dtype instead.';

function typeOfLiteral(text: string, context: Context): DataType {
  if (/^(?:None|pd\.NA|pd\.NaT|\.\.\.)$/.test(text)) return VOID;
  if (/^(?:True|False)$/.test(text)) return BOOLEAN;
  if (/^[-+]?\d+$/.test(text)) {
    if (text.length > 20 || BigInt.asIntN(64, BigInt(text)) !== BigInt(text))
      throw refusal(text, 'It is beyond a BIGINT. Write it as a Decimal.');
    return LONG;
  }
  if (/^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|(?:np\.)?(?:nan|inf))$/i.test(text)) return DOUBLE;
  if (stringOf(text) !== undefined) return STRING;
  if (text.startsWith('b') && stringOf(text.slice(1)) !== undefined) return BINARY;
  const [, whole, fraction = ''] = /^(?:decimal\.)?Decimal\(["'][-+]?(\d*)(?:\.(\d*))?["']\)$/.exec(text) ?? [];
  if (whole !== undefined)
    return decimalOf(Math.max(whole.replace(/^0+/, '').length + fraction.length, 1), fraction.length);
  const items = itemsOf(text);
  if (items) return arrayOf(typeOfLiterals(items, deeper(context)));
  const entries = entriesOf(text);
  if (entries) return structOf(entries.map(([name, value]) => fieldOf(name, typeOfLiteral(value, deeper(context)))));
  const row = findRow(callOf(text)?.head.split('.').at(-1) ?? '', context);
  if (!row || (row.form && row.form !== 'plain')) throw refusal(text, `It is no value that can be read. ${ADVICE}`);
  return readRow(row, text, context).type;
}

function common(left: DataType, right: DataType): DataType | undefined {
  if (left.kind === 'void') return right;
  if (right.kind === 'void' || sameType(left, right)) return left;
  if (left.kind === 'decimal' && right.kind === 'decimal') {
    const scale = Math.max(left.scale, right.scale);
    return decimalOf(Math.max(left.precision - left.scale, right.precision - right.scale) + scale, scale);
  }
  if (left.kind === 'array' && right.kind === 'array') {
    const items = common(left.elementType, right.elementType);
    return items && arrayOf(items);
  }
  const kinds = [left.kind, right.kind];
  if (kinds.includes('long') && kinds.includes('double')) return DOUBLE;
  return kinds.includes('string') && !kinds.includes('array') && !kinds.includes('struct') ? STRING : undefined;
}

export function typeOfLiterals(texts: readonly string[], context: Context): DataType {
  return texts.reduce<DataType>((type, text) => {
    const both = common(type, typeOfLiteral(text, context));
    if (!both) throw refusal(text, `It is of another type than the values before it. ${ADVICE}`);
    return both;
  }, VOID);
}
