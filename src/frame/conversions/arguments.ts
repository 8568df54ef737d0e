// What the conversion functions share: how Spark treats the type of their column, and of their other arguments.

import { compileCast } from '../../casts/cast.js';
import type { CompiledCast } from '../../casts/driver.js';
import type { Column } from '../../columns/column.js';
import { SchemacastError } from '../../errors/error.js';
import { childFields } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { hasLength, isText } from '../../types/traits.js';
import { shownType } from '../names.js';
import type { Settings } from '../settings.js';

export function wrongInput(name: string, from: DataType, wanted: string): SchemacastError {
  const message = `${name} takes ${wanted}, not ${shownType(from)}. Cast the column first.`;
  return new SchemacastError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
}

/** The cast that Spark puts before a function, in the frame's own mode. */
export function implicitCast(from: DataType, to: DataType, { ansi, timeZone }: Settings): CompiledCast {
  return compileCast(from, to, { mode: ansi ? 'ansi' : 'legacy', timeZone });
}

export function inTurn(first: CompiledCast, second: CompiledCast): CompiledCast {
  return {
    type: second.type,
    forcesNullable: first.forcesNullable || second.forcesNullable,
    run: (column, place) => second.run(first.run(column, place), place),
  };
}

/** A step that cannot fail. */
export function infallible(type: DataType, forcesNullable: boolean, run: (column: Column) => Column): CompiledCast {
  return { type, forcesNullable, run };
}

/** A function that reads only text. A column of nulls counts as text. */
export function onText(name: string, from: DataType, settings: Settings, read: CompiledCast): CompiledCast {
  if (!isText(from) && from.kind !== 'void') throw wrongInput(name, from, 'text');
  return inTurn(implicitCast(from, STRING, settings), read);
}

/** Refuses char and varchar in the type that a function is to give. */
export function requireNoLengths(name: string, type: DataType): void {
  if (hasLength(type))
    throw new SchemacastError(
      'UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING',
      `${name} cannot give ${shownType(type)}. Use string.`,
    );
  for (const { dataType } of childFields(type)) requireNoLengths(name, dataType);
}
