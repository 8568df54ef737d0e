import { compileConversion } from '../../casts/convert.js';
import { andBits } from '../../columns/bitmap.js';
import { type Column, isValid, withValidity } from '../../columns/column.js';
import { concatColumns, takeRows } from '../../columns/gather.js';
import type { DataType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { settingsFor } from '../plan/planner.js';
import type { CastNode } from '../plan/steps.js';
import { compileCleaning } from './cleaning.js';
import { explainInvalid, explainLoss } from './explain.js';
import type { Level } from './findings.js';
import { FindingRecorder, handlingOf } from './recorder.js';

type Convert = (source: Column, recorder: FindingRecorder) => Column;

function compileConvert(node: CastNode, legacy: boolean): Convert {
  const [from, to] = [node.source.field.dataType, node.field.dataType];
  const convert = compileConversion(from, to, { ...node.settings, legacy });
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
function withSourceType(node: CastNode, type: DataType): CastNode {
  const source = { ...node.source, field: fieldOf(node.source.field.name, type) };
  return { ...node, source, settings: settingsFor(type, node.field.dataType, node.settings) };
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
    return compileConvert(withSourceType(node, kind.type), legacy)(visible, recorder);
  });
  return takeRows(concatColumns(results[0].type, results), picks);
}

export function compileCast(node: CastNode, legacy: boolean): (sources: readonly Column[], level: Level) => Column {
  const convert = compileConvert(node, legacy);
  const handling = handlingOf(node);
  return (sources, level) => {
    const source = sources[node.source.index];
    const recorder = new FindingRecorder(handling, level);
    recorder.flaws(source, true);
    const kinds = source.given?.kinds;
    return recorder.conclude(
      kinds?.length ? convertKinds(node, legacy, source, kinds, recorder) : convert(source, recorder),
    );
  };
}
