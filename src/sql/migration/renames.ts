import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable } from '../../errors/quote.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { isNested } from '../../types/traits.js';

/** From a field's path in the old schema to its name in the new. */
export type Renames = Readonly<Record<string, string>>;

const refusal = (path: string, text: string): SchemacastError =>
  new SchemacastError('INVALID_OPTIONS', printable(`Cannot rename ${path}: ${text}`), { path });

const sameName = (left: string, right: string): boolean => left.toLowerCase() === right.toLowerCase();

/** The old schema under the new names. A rename that does not suit both schemas is refused. */
export function withRenames(old: StructType, wanted: StructType, renames: Renames): StructType {
  const paths = new Set<string>();

  function rename(type: DataType, counterpart: DataType | undefined, parent: Path): DataType {
    if (!isNested(type)) return type;
    const targets = counterpart?.kind === type.kind ? childFields(counterpart) : [];
    const keys = childFields(type).map(({ name }) => formatPath([...parent, name]));
    const isRenamed = (index: number): boolean => type.kind === 'struct' && Object.hasOwn(renames, keys[index]);
    const names = childFields(type).map(({ name }, index) => (isRenamed(index) ? renames[keys[index]] : name));
    const fields = childFields(type).map((field, index) => {
      const [name, path] = [names[index], keys[index]];
      const target = targets.find((candidate) => sameName(candidate.name, name));
      if (type.kind === 'struct') paths.add(path);
      if (isRenamed(index) && !target) {
        const candidates = targets.map((candidate) => candidate.name);
        throw refusal(path, `the new schema has no ${name} in its place.${didYouMean(name, candidates)}`);
      }
      if (isRenamed(index) && names.some((other, at) => at !== index && sameName(other, name)))
        throw refusal(path, `another field is named ${name}. Rename that one too, or drop it first.`);
      const dataType = rename(field.dataType, target?.dataType, [...parent, field.name]);
      return fieldOf(name, dataType, field.nullable, field.metadata);
    });
    return withChildFields(type, fields);
  }

  const renamed = rename(old, wanted, []) as StructType;
  const unknown = Object.keys(renames).find((path) => !paths.has(path));
  if (unknown !== undefined) throw refusal(unknown, `the old schema has no such field.${didYouMean(unknown, paths)}`);
  return renamed;
}
