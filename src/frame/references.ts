import { type Column, makeColumn } from '../columns/column.js';
import { visibleChildren } from '../columns/nesting.js';
import type { StructField, StructType } from '../types/model.js';
import { arrayOf, fieldOf } from '../types/nodes.js';
import { formatPath, type Path, shownPath } from '../types/path.js';
import { typeName } from '../types/print.js';
import type { Binding, FrameContext } from './binding.js';
import { ambiguityError, columnError, nameAdvice, positionFinder } from './names.js';

function reference(field: StructField, path: Path, evaluate: Binding['evaluate']): Binding {
  return { field, text: path.join('.'), named: path.length === 1, path, evaluate };
}

/** The column at a position. As in Spark, it takes the spelling by which it was asked for. */
export function columnAt({ fields }: StructType, position: number, name = fields[position].name): Binding {
  const { dataType, nullable, metadata } = fields[position];
  const field = name === fields[position].name ? fields[position] : fieldOf(name, dataType, nullable, metadata);
  return reference(field, [name], (batch) => batch.children[position]);
}

function fieldAt(parent: Binding, struct: StructType, position: number, name: string): Binding {
  const { dataType, nullable, metadata } = struct.fields[position];
  const outer = parent.field.dataType;
  const pick = (structs: Column): Column => visibleChildren(structs)[position];
  const path = [...parent.path, name];
  if (outer.kind !== 'array') {
    const field = fieldOf(name, dataType, nullable || parent.field.nullable, metadata);
    return reference(field, path, (batch, firstRow) => pick(parent.evaluate(batch, firstRow)));
  }
  const type = arrayOf(dataType, nullable || outer.containsNull);
  return reference(fieldOf(name, type, parent.field.nullable), path, (batch, firstRow) => {
    const arrays = parent.evaluate(batch, firstRow);
    return makeColumn(type, arrays.length, { ...arrays, children: [pick(arrays.children[0])] });
  });
}

/** A field of a struct, or of each struct in an array. */
function fieldNamed(parent: Binding, name: string, { schema, settings }: FrameContext): Binding {
  const { dataType } = parent.field;
  const struct = dataType.kind === 'array' ? dataType.elementType : dataType;
  const path = [...parent.path, name];
  if (struct.kind !== 'struct') {
    const message = `${shownPath(parent.path)} is of type ${typeName(dataType)}, which has no fields.`;
    throw columnError('INVALID_EXTRACT_BASE_FIELD_TYPE', path, message + backtickAdvice(path, schema));
  }
  const found = positionFinder(struct, settings.caseSensitive)(name);
  if (found.length > 1) throw ambiguityError('AMBIGUOUS_REFERENCE_TO_FIELDS', path, struct, found);
  if (found.length === 0)
    throw columnError('FIELD_NOT_FOUND', path, `there is no such field.${nameAdvice(name, struct)}`);
  return fieldAt(parent, struct, found[0], name);
}

function backtickAdvice(path: Path, { fields }: StructType): string {
  const whole = path.join('.');
  const isMeant = path.length > 1 && fields.some(({ name }) => name === whole);
  return isMeant ? ` A name that holds a dot goes in backticks: ${formatPath([whole])}.` : '';
}

export function resolvePath(path: Path, scope: FrameContext): Binding {
  const [name, ...inner] = path;
  const { schema } = scope;
  const found = scope.find(name);
  if (found.length > 1) throw ambiguityError('AMBIGUOUS_REFERENCE', [name], schema, found);
  if (found.length === 0) {
    const advice = backtickAdvice(path, schema) || nameAdvice(name, schema);
    throw columnError('UNRESOLVED_COLUMN.WITH_SUGGESTION', path, `there is no such column.${advice}`);
  }
  return inner.reduce((parent, part) => fieldNamed(parent, part, scope), columnAt(schema, found[0], name));
}

/** What `*` stands for: every column, or every field of the struct at `path`. */
export function expandStar(path: Path, scope: FrameContext): Binding[] {
  if (path.length === 0) return scope.schema.fields.map((_, position) => columnAt(scope.schema, position));
  const parent = resolvePath(path, scope);
  const struct = parent.field.dataType;
  if (struct.kind === 'struct')
    return struct.fields.map(({ name }, position) => fieldAt(parent, struct, position, name));
  throw columnError(
    'INVALID_USAGE_OF_STAR_OR_REGEX',
    path,
    `only a struct has fields for * to stand for, not ${typeName(struct)}.`,
  );
}
