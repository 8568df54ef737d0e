import { type Conversion, compileConversion } from '../../casts/convert.js';
import { parsingKeys } from '../../casts/text-parsing.js';
import { andBits, newBitmap } from '../../columns/bitmap.js';
import { type Column, isValid, nullColumn, withValidity } from '../../columns/column.js';
import { concatColumns, takeRows } from '../../columns/gather.js';
import type { DataType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { isAllowed, settingsFor } from '../plan/cast-grade.js';
import type { CastNode } from '../plan/steps.js';
import { compileCleaning } from './cleaning.js';
import { explainInvalid, explainLoss } from './explain.js';
import type { Level } from './findings.js';
import { readableKinds } from './open-variants.js';
import { FindingRecorder, handlingOf } from './recorder.js';
import { sourceColumn } from './sources.js';
import { unpack } from './unpack.js';

type Convert = (source: Column, recorder: FindingRecorder) => Column;

/** Finds every value invalid. */
function refusing(to: DataType): (source: Column) => Conversion {
  return ({ length, validity }) => ({
    column: nullColumn(to, length),
    invalid: validity ?? newBitmap(length, true),
    lost: null,
    codeAt: () => 'DATATYPE_MISMATCH',
  });
}

function compileConvert(node: CastNode, legacy: boolean): Convert {
  const [from, to] = [node.source.field.dataType, node.field.dataType];
  const isRefused = node.casts !== undefined && !isAllowed(from, to, node.settings, node.casts);
  const convert = isRefused ? refusing(to) : compileConversion(from, to, { ...node.settings, legacy });
  const clean = compileCleaning(from, to, node.settings);
  return (column, recorder) => {
    const source = clean(column, recorder);
    const conversion = convert(source);
    if (conversion.invalid) recorder.invalid(conversion.invalid, explainInvalid(node, source, conversion));
    if (conversion.lost) recorder.lost(conversion.lost, explainLoss(node, source, conversion.column));
    return conversion.column;
  };
}

/** The node as it would be planned for a source of another type. */
function withSourceType(node: CastNode, type: DataType, legacy: boolean): CastNode {
  const source = { ...node.source, field: fieldOf(node.source.field.name, type) };
  const casts = node.casts ?? (legacy ? 'legacy' : 'ansi');
  return { ...node, source, casts, settings: settingsFor(type, node.field.dataType, node.settings) };
}

/** Casts each kind of value in a mixed column on its own, so that what becomes of one does not depend on the others. */
function convertKinds(
  node: CastNode,
  legacy: boolean,
  source: Column,
  kinds: readonly Column[],
  recorder: FindingRecorder,
): Column {
  const { length, validity } = source;
  const picks = Int32Array.from({ length }, (_, index) => index);
  const results = kinds.map((kind, nth) => {
    for (let index = 0; index < length; index++) if (isValid(kind, index)) picks[index] = nth * length + index;
    const visible = withValidity(kind, andBits(kind.validity, validity, length));
    return compileConvert(withSourceType(node, kind.type, legacy), legacy)(visible, recorder);
  });
  return takeRows(concatColumns(results[0].type, results), picks);
}

export function compileCast(
  node: CastNode,
  legacy: boolean,
  ifNull?: Column,
): (sources: readonly Column[], level: Level) => Column {
  const convert = compileConvert(node, legacy);
  const handling = handlingOf(node);
  const readsVariants =
    node.source.field.dataType.kind === 'variant' && parsingKeys.some((key) => node.settings[key] !== undefined);
  return (sources, level) => {
    const source = sourceColumn(node.source, sources, level);
    const recorder = new FindingRecorder(handling, level);
    recorder.flaws(source, true);
    if (node.unpacking) {
      const parsed = unpack(source, node.unpacking, recorder);
      recorder.flaws(parsed, true);
      return recorder.conclude(recorder.replaceNulls(parsed, ifNull));
    }
    const kinds = readsVariants ? readableKinds(source, node.settings.timeZone) : source.given?.kinds;
    const column = kinds?.length ? convertKinds(node, legacy, source, kinds, recorder) : convert(source, recorder);
    return recorder.conclude(recorder.replaceNulls(column, ifNull));
  };
}
