// Opens variants into the shape that a nested column expects. Each single value stays a variant, for its own step to cast.

import { openedFor } from '../../casts/matrix.js';
import { textOf } from '../../casts/text.js';
import { flawed } from '../../columns/arrow/flaws.js';
import { bitmapOf, getBit, newBitmap, withoutBits } from '../../columns/bitmap.js';
import { cellAt, columnOfCells } from '../../columns/cells.js';
import { type Column, type FlawCause, makeColumn, withValidity } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import { openVariants, visitOtherMembers } from '../../columns/variant/open.js';
import { splitVariants } from '../../columns/variant/split.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { writeVariantJson } from '../../scalars/variant/json.js';
import { Tag } from '../../scalars/variant/reader.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import { childFields } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { STRING, structOf } from '../../types/nodes.js';
import { isNested, isNumber, isText } from '../../types/traits.js';

/** The flaw of a variant that does not have the shape of a nested type. */
export function misshapenFor({ kind }: DataType): FlawCause {
  const reason =
    kind === 'array' ? 'is not an array, which an ARRAY needs' : 'is not an object, which a STRUCT or a MAP needs';
  return { kind: 'invalid', code: 'INVALID_VARIANT_CAST', reason };
}

/** For each object, a JSON object of its members that have none of `names` and are not null. */
function otherMembers(source: Column, names: readonly string[], needsJson: boolean): Column {
  const members = new Array<string | null>(source.length).fill(null);
  const [sink, utc] = [new ByteSink(), zoneOf('UTC')];
  visitOtherMembers(source, names, (row, id, reader, value) => {
    if (reader.tag(value) === Tag.Null) return;
    members[row] ??= '';
    if (!needsJson) return;
    sink.length = 0;
    writeVariantJson(sink, reader, value, utc);
    members[row] += `,${JSON.stringify(reader.key(id))}:${decodeUtf8(sink.written())}`;
  });
  const column = columnOfCells(
    STRING,
    members.map((json) => json && `{${json.slice(1)}}`),
  );
  return makeColumn(STRING, source.length, { ...column, unquoted: column.validity ?? newBitmap(source.length, true) });
}

/**
 * `type` is one that `variantShape` gave: each of its structs ends in a field for all other keys. A value of the wrong
 * shape is null, with a flaw. Without `needsOthers`, that field only shows where there are other keys.
 */
export function openVariantsInto(source: Column, type: DataType, needsOthers: boolean): Column {
  if (!isNested(type)) return source;
  const { length } = source;
  const fields = type.kind === 'struct' ? type.fields.slice(0, -1) : childFields(type);
  const { column, misshapen } = openVariants(source, openedFor(type.kind === 'struct' ? structOf(fields) : type));
  const children = column.children.map((child, nth) => {
    const inner = openVariantsInto(child, fields[nth].dataType, needsOthers);
    if (type.kind !== 'struct' || child.validity === null) return inner;
    return makeColumn(inner.type, length, { ...inner, absent: withoutBits(null, child.validity, length) });
  });
  if (type.kind === 'struct')
    children.push(
      otherMembers(
        source,
        fields.map(({ name }) => name),
        needsOthers,
      ),
    );
  const opened = makeColumn(type, length, { ...column, children });
  if (misshapen === null) return opened;
  const rows = Array.from({ length }, (_, row) => row).filter((row) => getBit(misshapen, row));
  const jsonAt = (row: number): string => cellAt(textOf(takeRows(source, [row]), 'UTC'), 0) as string;
  const { flaws } = flawed(withValidity(opened, null), misshapenFor(type), rows, jsonAt);
  return makeColumn(type, length, { ...opened, flaws, unquoted: misshapen });
}

/**
 * Variants as columns of the same length, one for each type that a column's keys can read: strings and numbers. All
 * other values stay in the first.
 */
export function readableKinds(source: Column, timeZone: string): Column[] {
  const { length } = source;
  let others = source.validity;
  const kinds = splitVariants(source, zoneOf(timeZone)).flatMap(({ column, rows, isOnlyText }) => {
    if (isOnlyText || !(isText(column.type) || isNumber(column.type))) return [];
    const [held, picks] = [bitmapOf(rows, length), new Int32Array(length)];
    for (const [nth, row] of rows.entries()) picks[row] = nth;
    others = withoutBits(others, held, length);
    return withValidity(takeRows(column, picks), held);
  });
  return [withValidity(source, others), ...kinds];
}
