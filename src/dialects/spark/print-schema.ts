// The tree that `printSchema` prints.

import { quote } from '../../errors/quote.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { arrayOf, fieldOf, mapOf, structOf, VOID } from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import type { Path } from '../../types/path.js';
import { locating, requireDepth } from '../../types/shapes.js';
import { invalidAt, invalidContract } from '../models.js';
import { pastedLines } from '../signatures.js';

interface Branch {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly children: Branch[];
}

const FLAG = / \((?:nullable|containsNull|valueContainsNull) ?= ?(true|false)\)$/i;

function typeOf({ type, children }: Branch, path: Path): DataType {
  const fields = children.map((child) => fieldOfBranch(child, path));
  const names = fields.map(({ name }) => name).join();
  if (type === 'struct') return structOf(fields);
  if (type === 'array' && names === 'element') return arrayOf(fields[0].dataType, fields[0].nullable);
  if (type === 'map' && names === 'key,value') return mapOf(fields[0].dataType, fields[1].dataType, fields[1].nullable);
  if (type === 'array' || type === 'map' || fields.length > 0)
    throw invalidAt(
      path,
      `The lines under this ${quote(type)} do not say what it holds. Paste the whole tree, printed with no level.`,
    );
  return type === 'null' ? VOID : locating(path, () => parseType(type));
}

function fieldOfBranch(branch: Branch, parent: Path): StructField {
  return fieldOf(branch.name, typeOf(branch, [...parent, branch.name]), branch.nullable);
}

export function schemaOfTree(text: string): StructType {
  const root: Branch = { name: '', type: 'struct', nullable: false, children: [] };
  const open = [root];
  const lines = pastedLines(text).map((line) => line.trim());
  for (const line of lines.slice(lines[0] === 'root' ? 1 : 0)) {
    // `print(df.printSchema())` adds this.
    if (line === 'None') continue;
    if (line === 'root') throw invalidContract('The text holds several trees. Keep one.');
    const dashes = line.indexOf('|-- ');
    const flag = FLAG.exec(line);
    const body = line.slice(dashes + '|-- '.length, flag?.index);
    const colon = body.lastIndexOf(': ');
    const bars = line.slice(0, dashes + 1).replace(/\s/g, '');
    if (dashes < 0 || colon < 0 || !/^\|+$/.test(bars) || bars.length > open.length)
      throw invalidContract(
        `${quote(line)} is not a line of printSchema's tree here. Paste the tree alone, and whole.`,
      );
    requireDepth(bars.length);
    const branch = {
      name: body.slice(0, colon),
      type: body.slice(colon + 2),
      nullable: flag?.[1].toLowerCase() !== 'false',
      children: [],
    };
    open[bars.length - 1].children.push(branch);
    open.splice(bars.length, open.length, branch);
  }
  return typeOf(root, []) as StructType;
}
