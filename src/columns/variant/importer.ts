// Reads stored variants, plain or shredded. Each is checked here, and one that is damaged becomes a flaw.

import { quote } from '../../errors/quote.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { hexOf } from '../../scalars/bytes.js';
import { type Member, VariantBuilder } from '../../scalars/variant/builder.js';
import { Tag, VariantReader } from '../../scalars/variant/reader.js';
import { metadataFault, valueFault } from '../../scalars/variant/validate.js';
import { VARIANT } from '../../types/nodes.js';
import { flawed, settle } from '../arrow/flaws.js';
import type { ArrowField, Importer, Span } from '../arrow/model.js';
import { type Column, int64s, isValid, makeColumn, withValidity } from '../column.js';
import { parentIndex } from '../nesting.js';
import { arrayWriter, VariantColumnBuilder, variantWriter } from './build.js';
import { type ImporterOf, type Shredding, shreddingOf } from './shredding.js';

/** Bytes of a damaged variant that a message shows. */
const MOST_SHOWN = 64;

/** Puts variants together from their parts, a row at a time. A fault in the row is left in `fault`. */
class Assembly {
  readonly builder = new VariantBuilder();
  fault: string | undefined;
  /** The row's metadata, and after it the encoded value that is being read. */
  private readonly scratch = new ByteSink();
  private reader = new VariantReader(this.scratch.bytes);
  private metadataEnd = 0;

  begin({ data, offsets }: Column, row: number): boolean {
    this.scratch.length = 0;
    this.load(data, offsets[row], offsets[row + 1]);
    this.fault = metadataFault(this.reader, 0, this.scratch.length);
    this.metadataEnd = this.fault ? 0 : this.reader.open(0);
    return this.fault === undefined;
  }

  /** Writes the value of `group` in a row. Gives false for a fault. */
  writerOf(group: Column, shredding: Shredding): (row: number) => boolean {
    const [values, typed] = [group.children[shredding.value], group.children[shredding.typed]];
    const writeTyped = typed && this.typedWriter(typed, values, shredding);
    return (row) => {
      const hasValue = values !== undefined && isValid(values, row) && isValid(group, row);
      if (typed !== undefined && isValid(typed, row) && isValid(group, row))
        return hasValue && !shredding.members ? this.fail('a value is stored twice') : writeTyped(row);
      if (hasValue && !this.loadValue(values, row)) return false;
      if (hasValue) this.builder.copy(this.reader, this.metadataEnd);
      else this.builder.primitive(Tag.Null);
      return true;
    };
  }

  private typedWriter(typed: Column, values: Column | undefined, shredding: Shredding): (row: number) => boolean {
    const { builder } = this;
    const { members, element, tag } = shredding;
    if (members) return this.objectWriter(typed, values, members);
    if (element) return arrayWriter(typed.offsets, builder, this.writerOf(typed.children[0], element));
    if (tag === undefined) return variantWriter(typed, builder);
    const width = tag === Tag.Uuid ? 16 : 8;
    const times = tag === Tag.Time ? int64s(typed) : undefined;
    return (row) => {
      builder.primitive(tag, typed.data, row * width, (row + 1) * width);
      return !times || (times[row] >= 0n && times[row] < 86_400_000_000n) || this.fail('a time is past midnight');
    };
  }

  private objectWriter(
    typed: Column,
    values: Column | undefined,
    shredded: NonNullable<Shredding['members']>,
  ): (row: number) => boolean {
    const { builder } = this;
    const fields = shredded.map(([name, shredding], nth) => {
      const group = typed.children[nth];
      return { key: builder.key(name), group, write: this.writerOf(group, shredding) };
    });
    const shreddedKeys = new Set(fields.map(({ key }) => key));
    return (row) => {
      const start = builder.position;
      const members: Member[] = [];
      for (const { key, group, write } of fields) {
        // A member that has neither part is not in the object.
        if (!isValid(group, row) || !group.children.some((part) => isValid(part, row))) continue;
        members.push(builder.member(key));
        if (!write(row)) return false;
      }
      if (values !== undefined && isValid(values, row)) {
        if (!this.loadValue(values, row)) return false;
        const { reader, metadataEnd: object } = this;
        if (reader.tag(object) !== Tag.Object) return this.fail('an object is also stored as another value');
        for (let nth = 0, count = reader.count(object); nth < count; nth++) {
          const key = builder.key(reader.key(reader.keyId(object, nth)));
          if (shreddedKeys.has(key)) return this.fail(`the key ${quote(key.text)} is stored twice`);
          members.push(builder.member(key));
          builder.copy(reader, reader.item(object, nth));
        }
      }
      return builder.endObject(start, members) || this.fail('an object holds a key twice');
    };
  }

  private load(bytes: Uint8Array, start: number, end: number): void {
    this.scratch.copy(bytes, start, end);
    if (this.reader.bytes !== this.scratch.bytes) this.reader = new VariantReader(this.scratch.bytes);
  }

  private loadValue({ data, offsets }: Column, row: number): boolean {
    this.scratch.length = this.metadataEnd;
    this.load(data, offsets[row], offsets[row + 1]);
    this.fault = valueFault(this.reader, this.reader.open(0), this.scratch.length);
    return this.fault === undefined;
  }

  private fail(fault: string): false {
    this.fault = fault;
    return false;
  }
}

/** What is wrong with each damaged row. */
type Faults = Map<number, string>;

/** Notes the rows in which a part was itself unreadable, such as a shredded string that is not UTF-8. */
function addPartFaults(part: Column, rowOf: (position: number) => number, faults: Faults): void {
  for (const { indices, reason } of part.flaws ?? [])
    for (const index of indices) faults.set(rowOf(index), `a part of it ${reason.split('. ')[0]}`);
  for (const child of part.children) addPartFaults(child, (position) => rowOf(parentIndex(part, position)), faults);
}

function assembled(stored: Column, metadata: Column, shredding: Shredding, faults: Faults): Column {
  const assembly = new Assembly();
  const write = assembly.writerOf(stored, shredding);
  const variants = new VariantColumnBuilder(assembly.builder);
  for (let row = 0; row < stored.length; row++) {
    const isHeld = isValid(stored, row) && !faults.has(row);
    if (isHeld && assembly.begin(metadata, row) && write(row)) variants.add();
    else {
      if (isHeld) faults.set(row, assembly.fault as string);
      variants.addNull();
    }
  }
  return withValidity(variants.column(), stored.validity);
}

/** Variants that are not shredded keep their bytes. */
function joined(stored: Column, metadata: Column, values: Column, faults: Faults): Column {
  const { length, validity } = stored;
  const sink = new ByteSink(metadata.data.length + values.data.length + length);
  const reader = new VariantReader(sink.bytes);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const start = sink.length;
    if (isValid(stored, row)) {
      sink.copy(metadata.data, metadata.offsets[row], metadata.offsets[row + 1]);
      let fault = metadataFault(reader, start, sink.length);
      if (fault === undefined) {
        const value = reader.open(start);
        sink.length = value;
        if (isValid(values, row)) sink.copy(values.data, values.offsets[row], values.offsets[row + 1]);
        else sink.byte(Tag.Null);
        fault = valueFault(reader, value, sink.length);
        sink.length = fault === undefined ? reader.end(value) : start;
      } else sink.length = start;
      if (fault !== undefined) faults.set(row, fault);
    }
    offsets[row + 1] = sink.length;
  }
  return makeColumn(VARIANT, length, { validity, offsets, data: sink.written() });
}

function withFaults(variants: Column, faults: Faults, parts: readonly (Column | undefined)[]): Column {
  const bytesAt = (row: number): string =>
    parts
      .map((part) =>
        part ? hexOf(part.data.subarray(part.offsets[row], part.offsets[row + 1]).subarray(0, MOST_SHOWN)) : '',
      )
      .join(' ')
      .trim();
  const rowsByFault = new Map<string, number[]>();
  for (const [row, fault] of [...faults].sort(([left], [right]) => left - right)) {
    if (!rowsByFault.has(fault)) rowsByFault.set(fault, []);
    rowsByFault.get(fault)?.push(row);
  }
  let column = variants;
  for (const [fault, rows] of rowsByFault)
    column = flawed(
      column,
      { kind: 'invalid', code: 'MALFORMED_VARIANT', reason: `is a damaged variant: ${fault}` },
      rows,
      bytesAt,
    );
  return column;
}

/** `importerOf` reads the fields within, and `structImporterOf` the variant's own struct as a plain one. */
export function variantImporter(field: ArrowField, importerOf: ImporterOf, structImporterOf: ImporterOf): Importer {
  const [shredding, storedField] = shreddingOf(field, field.name, importerOf);
  const storage = structImporterOf(storedField);
  const metadataPlace = (field.type.children ?? []).findIndex(({ name }) => name === 'metadata');
  function read(span: Span): Column {
    const stored = settle(storage.read(span), true, null);
    const [metadata, values] = [stored.children[metadataPlace], stored.children[shredding.value]];
    const faults: Faults = new Map();
    addPartFaults(stored, (row) => row, faults);
    const variants =
      shredding.typed < 0 ? joined(stored, metadata, values, faults) : assembled(stored, metadata, shredding, faults);
    return withFaults(variants, faults, [metadata, values]);
  }
  return { type: VARIANT, name: 'variant', read };
}
