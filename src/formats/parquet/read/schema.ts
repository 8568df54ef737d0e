// A file's schema as a tree of Arrow fields, each with the levels by which its values are put together again.
// The rules for lists and maps, older forms included, are those of the format's LogicalTypes.md.

import {
  type ArrowField,
  type ArrowType,
  DateUnit,
  Precision,
  TimeUnit,
  TypeId,
} from '../../../columns/arrow/model.js';
import { printable, shorten } from '../../../errors/quote.js';
import { damagedParquet, unsupportedParquet } from '../faults.js';
import { Converted, Element, Logical, Physical, Repetition, TimeUnitId } from '../ids.js';
import { asBool, asList, asNumber, asStruct, asText, type Struct, type Value } from '../thrift.js';
import { notesOf } from './annotations.js';

export interface LeafLayout {
  /** Its position among the column chunks of a row group. */
  readonly index: number;
  readonly physical: number;
  /** Bytes a value, or 0 where they vary. */
  readonly width: number;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

/** Which of a leaf's entries stand for a value of a field, null or not: those within both bounds. */
export interface Slots {
  readonly leastDefinition: number;
  readonly maxRepetition: number;
}

export interface SchemaNode {
  readonly field: ArrowField;
  readonly slots: Slots;
  /** The definition level from which the value is not null. */
  readonly definition: number;
  readonly children: readonly SchemaNode[];
  /** All the leaves within it, or itself. */
  readonly leaves: readonly LeafLayout[];
}

interface Group {
  readonly element: Struct;
  readonly children: readonly Group[];
}

const numberIn = ({ element }: Group, id: number): number | undefined => asNumber(element.get(id));
const nameOf = ({ element }: Group): string => asText(element.get(Element.name));
const isRepeated = (group: Group): boolean => numberIn(group, Element.repetition) === Repetition.Repeated;

function annotationOf(group: Group): { logical?: number; parameters: Struct; converted?: number } {
  const [[logical, parameters] = []] = asStruct(group.element.get(Element.logical));
  return { logical, parameters: asStruct(parameters), converted: numberIn(group, Element.converted) };
}

const integer = (bitWidth: number, isSigned = true): ArrowType => ({ typeId: TypeId.Int, bitWidth, isSigned });
const time = (unit: number): ArrowType => ({ typeId: TypeId.Time, unit, bitWidth: unit === TimeUnit.Milli ? 32 : 64 });
const timestamp = (unit: number, isUtc: boolean): ArrowType => ({
  typeId: TypeId.Timestamp,
  unit,
  timezone: isUtc ? 'UTC' : null,
});
const DATE: ArrowType = { typeId: TypeId.Date, unit: DateUnit.Day };

const UNITS: Readonly<Record<number, number>> = {
  [TimeUnitId.Millis]: TimeUnit.Milli,
  [TimeUnitId.Micros]: TimeUnit.Micro,
  [TimeUnitId.Nanos]: TimeUnit.Nano,
};

const BY_CONVERTED: Readonly<Record<number, ArrowType>> = {
  [Converted.Date]: DATE,
  [Converted.TimeMillis]: time(TimeUnit.Milli),
  [Converted.TimeMicros]: time(TimeUnit.Micro),
  [Converted.TimestampMillis]: timestamp(TimeUnit.Milli, true),
  [Converted.TimestampMicros]: timestamp(TimeUnit.Micro, true),
  [Converted.Uint8]: integer(8, false),
  [Converted.Uint16]: integer(16, false),
  [Converted.Uint32]: integer(32, false),
  [Converted.Uint64]: integer(64, false),
  [Converted.Int8]: integer(8),
  [Converted.Int16]: integer(16),
  [Converted.Int32]: integer(32),
  [Converted.Int64]: integer(64),
};

/** The type of an annotated INT32 or INT64, or undefined for an annotation that we do not know. */
function annotatedInteger(leaf: Group): ArrowType | undefined {
  const { logical, parameters, converted = -1 } = annotationOf(leaf);
  if (logical === Logical.Date) return DATE;
  if (logical === Logical.Integer) return integer(parameters.get(1)?.bytes[0] ?? 0, asBool(parameters.get(2)));
  if (logical !== Logical.Time && logical !== Logical.Timestamp) return BY_CONVERTED[converted];
  const [unitId] = asStruct(parameters.get(2)).keys();
  if (!(unitId in UNITS)) return undefined;
  return logical === Logical.Time ? time(UNITS[unitId]) : timestamp(UNITS[unitId], asBool(parameters.get(1)));
}

function storedBits({ typeId, bitWidth = 64 }: ArrowType): number {
  return typeId === TypeId.Date || bitWidth === 8 || bitWidth === 16 ? 32 : bitWidth;
}

function plainType(physical: number, width: number): ArrowType {
  if (physical === Physical.Boolean) return { typeId: TypeId.Bool };
  if (physical === Physical.Int32 || physical === Physical.Int64) return integer(8 * width);
  if (physical === Physical.Float || physical === Physical.Double)
    return { typeId: TypeId.Float, precision: width === 4 ? Precision.Single : Precision.Double };
  return width === 0 ? { typeId: TypeId.Binary } : { typeId: TypeId.FixedSizeBinary, byteWidth: width };
}

function leafType(leaf: Group, { physical, width }: LeafLayout): ArrowType {
  const { logical, parameters, converted } = annotationOf(leaf);
  const plain = plainType(physical, width);
  const isBytes = plain.typeId === TypeId.Binary || plain.typeId === TypeId.FixedSizeBinary;
  if (logical === undefined && converted === undefined) return plain;
  if (logical === Logical.Unknown) return { typeId: TypeId.Null };
  if ((logical === Logical.Decimal || converted === Converted.Decimal) && (isBytes || plain.typeId === TypeId.Int)) {
    const scale = asNumber(parameters.get(1)) ?? numberIn(leaf, Element.scale) ?? 0;
    const precision = asNumber(parameters.get(2)) ?? numberIn(leaf, Element.precision) ?? 0;
    return { typeId: TypeId.Decimal, precision, scale, bitWidth: !isBytes ? 8 * width : precision <= 38 ? 128 : 256 };
  }
  if (logical === Logical.Float16 && width === 2) return { typeId: TypeId.Float, precision: Precision.Half };
  // Bytes are bytes, whatever they encode.
  if (isBytes) return plain;
  const type = plain.typeId === TypeId.Int ? annotatedInteger(leaf) : undefined;
  if (type && storedBits(type) === 8 * width) return type;
  const cure = 'Write that column as a standard type.';
  throw unsupportedParquet(`has an unknown or misplaced annotation on ${printable(shorten(nameOf(leaf)))}`, cure);
}

const WIDTHS: Readonly<Record<number, number>> = {
  [Physical.Boolean]: 1,
  [Physical.Int32]: 4,
  [Physical.Int64]: 8,
  [Physical.Int96]: 12,
  [Physical.Float]: 4,
  [Physical.Double]: 8,
  [Physical.Bytes]: 0,
};

const LONGEST_FIXED = 2 ** 24;

function widthOf(leaf: Group, physical: number): number {
  if (physical in WIDTHS) return WIDTHS[physical];
  const length = numberIn(leaf, Element.length) ?? 0;
  if (physical === Physical.FixedBytes && length > 0 && length <= LONGEST_FIXED) return length;
  throw damagedParquet('a column has no valid type');
}

class TreeBuilder {
  #nextLeaf = 0;

  /** A field of a group. One that is repeated, and not part of a list or a map, is a list of itself. */
  member(group: Group, slots: Slots, above: number): SchemaNode {
    if (isRepeated(group))
      return this.#list(nameOf(group), false, slots, above, (items) => this.#value(group, false, items, above + 1));
    const isOptional = numberIn(group, Element.repetition) === Repetition.Optional;
    return this.#value(group, isOptional, slots, above + Number(isOptional));
  }

  #value(group: Group, nullable: boolean, slots: Slots, definition: number): SchemaNode {
    const name = nameOf(group);
    const physical = numberIn(group, Element.type);
    if (group.children.length === 0 && physical !== undefined) {
      const { maxRepetition } = slots;
      const leaf = {
        index: this.#nextLeaf++,
        physical,
        width: widthOf(group, physical),
        maxDefinition: definition,
        maxRepetition,
      };
      return {
        field: { name, nullable, type: leafType(group, leaf), metadata: notesOf(annotationOf(group).logical) },
        slots,
        definition,
        children: [],
        leaves: [leaf],
      };
    }
    const { logical, converted } = annotationOf(group);
    const isMap = logical === Logical.Map || converted === Converted.Map || converted === Converted.MapKeyValue;
    if (!isMap && logical !== Logical.List && converted !== Converted.List)
      return this.#struct(group, nullable, slots, definition);

    const [repeated] = group.children;
    if (group.children.length !== 1 || !isRepeated(repeated))
      throw damagedParquet('a list or a map has the wrong shape');
    if (isMap && repeated.children.length === 2)
      return this.#list(
        name,
        nullable,
        slots,
        definition,
        (items) => this.#struct(repeated, false, items, definition + 1),
        TypeId.Map,
      );
    // In the older form of a list, the repeated field is the element itself.
    const isElement =
      repeated.children.length !== 1 ||
      (!isMap && (isRepeated(repeated.children[0]) || ['array', `${name}_tuple`].includes(nameOf(repeated))));
    return this.#list(name, nullable, slots, definition, (items) =>
      isElement
        ? this.#value(repeated, false, items, definition + 1)
        : this.member(repeated.children[0], items, definition + 1),
    );
  }

  #struct(group: Group, nullable: boolean, slots: Slots, definition: number): SchemaNode {
    const children = group.children.map((child) => this.member(child, slots, definition));
    if (children.length === 0) throw damagedParquet('a group has no fields');
    const type = { typeId: TypeId.Struct, children: children.map(({ field }) => field) };
    return {
      field: { name: nameOf(group), nullable, type, metadata: notesOf(annotationOf(group).logical) },
      slots,
      definition,
      children,
      leaves: children.flatMap(({ leaves }) => leaves),
    };
  }

  #list(
    name: string,
    nullable: boolean,
    slots: Slots,
    definition: number,
    itemOf: (items: Slots) => SchemaNode,
    typeId: number = TypeId.List,
  ): SchemaNode {
    const item = itemOf({ leastDefinition: definition + 1, maxRepetition: slots.maxRepetition + 1 });
    return {
      field: { name, nullable, type: { typeId, children: [item.field] } },
      slots,
      definition,
      children: [item],
      leaves: item.leaves,
    };
  }
}

/** The top-level fields of a schema whose depth and length `leavesOf` has checked. */
export function schemaTree(schema: Value): SchemaNode[] {
  const elements = asList(schema);
  let next = 0;
  function nextGroup(): Group {
    const element = asStruct(elements[next++]);
    return {
      element,
      children: Array.from({ length: Math.max(0, asNumber(element.get(Element.children)) ?? 0) }, nextGroup),
    };
  }
  const builder = new TreeBuilder();
  return nextGroup().children.map((group) => builder.member(group, { leastDefinition: 0, maxRepetition: 0 }, 0));
}
