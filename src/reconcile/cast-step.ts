import { compileConversion } from '../casts/convert.js';
import { andBits, withoutBits } from '../columns/bitmap.js';
import { type Column, isValid, withValidity } from '../columns/column.js';
import { concatColumns, takeRows } from '../columns/gather.js';
import type { DataType } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { explainInvalid, explainLoss } from './explain.js';
import type { Scope } from './findings.js';
import { Judge, termsOf } from './judge.js';
import { markerFinders } from './null-markers.js';
import { rulesFor } from './planner.js';
import type { CastNode } from './steps.js';

type Convert = (source: Column, judge: Judge) => Column;

function compileConvert(node: CastNode, legacy: boolean): Convert {
  const [from, to] = [node.source.field.dataType, node.field.dataType];
  const convert = compileConversion(from, to, { ...node.rules, legacy });
  const finders = markerFinders(from, to, node.rules);
  return (column, judge) => {
    let source = column;
    for (const find of finders) {
      const positions = find(source);
      if (positions === null) continue;
      judge.markedNull(positions);
      source = withValidity(source, withoutBits(source.validity, positions, source.length));
    }
    const conversion = convert(source);
    if (conversion.invalid) judge.invalid(conversion.invalid, explainInvalid(node, source, conversion));
    if (conversion.lost) judge.lost(conversion.lost, explainLoss(node, source, conversion.column));
    return conversion.column;
  };
}

/** The node as it would be planned for a source of another type. */
function withSourceType(node: CastNode, type: DataType): CastNode {
  const source = { ...node.source, field: fieldOf(node.source.field.name, type) };
  return { ...node, source, rules: rulesFor(type, node.field.dataType, node.rules) };
}

/** Casts each kind of value in a mixed column on its own, so that what becomes of one does not depend on the others. */
function convertKinds(node: CastNode, legacy: boolean, source: Column, kinds: readonly Column[], judge: Judge): Column {
  const { length, validity } = source;
  const picks = Int32Array.from({ length }, (_, index) => index);
  const results = kinds.map((kind, nth) => {
    for (let index = 0; index < length; index++) if (isValid(kind, index)) picks[index] = nth * length + index;
    const visible = withValidity(kind, andBits(kind.validity, validity, length));
    return compileConvert(withSourceType(node, kind.type), legacy)(visible, judge);
  });
  return takeRows(concatColumns(results[0].type, results), picks);
}

export function compileCast(node: CastNode, legacy: boolean): (sources: readonly Column[], scope: Scope) => Column {
  const convert = compileConvert(node, legacy);
  const terms = termsOf(node);
  return (sources, scope) => {
    const source = sources[node.source.index];
    const judge = new Judge(terms, scope);
    judge.flaws(source, true);
    const kinds = source.given?.kinds;
    return judge.conclude(kinds?.length ? convertKinds(node, legacy, source, kinds, judge) : convert(source, judge));
  };
}
