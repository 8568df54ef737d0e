import { Date as DateTable } from 'apache-arrow/fb/date';
import { Decimal } from 'apache-arrow/fb/decimal';
import { Duration } from 'apache-arrow/fb/duration';
import { Field } from 'apache-arrow/fb/field';
import { FloatingPoint } from 'apache-arrow/fb/floating-point';
import { Int } from 'apache-arrow/fb/int';
import { Interval } from 'apache-arrow/fb/interval';
import { KeyValue } from 'apache-arrow/fb/key-value';
import { Schema } from 'apache-arrow/fb/schema';
import { Time } from 'apache-arrow/fb/time';
import { Timestamp } from 'apache-arrow/fb/timestamp';
import type { Builder, Offset } from 'flatbuffers';
import { type ArrowField, type ArrowType, TypeId } from '../../columns/arrow/model.js';

/** The parameters of a type that `arrowFieldOf` gives. */
function writeParameters(builder: Builder, type: ArrowType): Offset {
  const { bitWidth = 0, precision = 0, scale = 0, unit = 0, timezone } = type;
  switch (type.typeId) {
    case TypeId.Int:
      return Int.createInt(builder, bitWidth, true);
    case TypeId.Float:
      return FloatingPoint.createFloatingPoint(builder, precision);
    case TypeId.Decimal:
      return Decimal.createDecimal(builder, precision, scale, bitWidth);
    case TypeId.Date:
      return DateTable.createDate(builder, unit);
    case TypeId.Time:
      return Time.createTime(builder, unit, bitWidth);
    case TypeId.Timestamp:
      return Timestamp.createTimestamp(builder, unit, builder.createString(timezone));
    case TypeId.Interval:
      return Interval.createInterval(builder, unit);
    case TypeId.Duration:
      return Duration.createDuration(builder, unit);
    default:
      builder.startObject(0);
      return builder.endObject();
  }
}

function writeField(builder: Builder, { name, type, nullable, metadata }: ArrowField): Offset {
  const entries = Array.from(metadata ?? [], ([key, value]) =>
    KeyValue.createKeyValue(builder, builder.createString(key), builder.createString(value)),
  );
  const notes = entries.length > 0 ? Field.createCustomMetadataVector(builder, entries) : 0;
  const children = Field.createChildrenVector(
    builder,
    (type.children ?? []).map((child) => writeField(builder, child)),
  );
  const [text, parameters] = [builder.createString(name), writeParameters(builder, type)];
  Field.startField(builder);
  Field.addName(builder, text);
  Field.addNullable(builder, nullable);
  Field.addTypeType(builder, type.typeId);
  Field.addType(builder, parameters);
  Field.addChildren(builder, children);
  Field.addCustomMetadata(builder, notes);
  return Field.endField(builder);
}

export function writeSchema(builder: Builder, fields: readonly ArrowField[]): Offset {
  const vector = Schema.createFieldsVector(
    builder,
    fields.map((field) => writeField(builder, field)),
  );
  Schema.startSchema(builder);
  Schema.addFields(builder, vector);
  return Schema.endSchema(builder);
}
