// Plans a value that is read whole: its cast, or the unpacking of what it holds.

import { worst } from '../../casts/cast-rule.js';
import { countsFromEpoch, spelledAs } from '../../casts/text-parsing.js';
import { typeOfCells } from '../../formats/json/cells.js';
import { arrayOf, STRING } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { packingOf } from '../policy/columns.js';
import type { Wanted } from '../policy/expected-source.js';
import { cellHints, variantShape } from '../policy/expected-source.js';
import { arrivalGrade, castGrade, isAllowed, settingsFor } from './cast-grade.js';
import type { Planning } from './planning.js';
import { misplacedFormat, refusedCast } from './problems.js';
import type { Source, StepNode, Unpacking } from './steps.js';

export function planCast(source: Source, { field, path, settings: stated }: Wanted, planning: Planning): StepNode {
  const {
    policy: { casts },
    problems,
    isUntyped,
  } = planning;
  const [from, to] = [source.field.dataType, field.dataType];
  const settings = settingsFor(from, to, stated);
  const allowed = isAllowed(from, to, settings, casts);
  // Values that are already typed need no format, so one contract serves a CSV file and its Parquet output alike.
  const isTyped = isUntyped || spelledAs(from) === spelledAs(to) || countsFromEpoch(from, to, settings);
  const formatIsMoot =
    from.kind === 'void' ||
    (to.kind === 'time' ? isUntyped || from.kind === 'time' : spelledAs(to) !== undefined && isTyped);
  if (stated.format !== settings.format && !formatIsMoot) problems.push(misplacedFormat(path, from, to));
  else if (isUntyped) return { kind: 'cast', field, path, grade: 'lossy', source, settings, casts };
  else if (!allowed) problems.push(refusedCast(path, from, to, casts));
  if (!allowed) return { kind: 'fill', field, path, grade: 'exact', value: null, settings };
  const grade = worst([castGrade(from, to, settings, casts), arrivalGrade(source, field, settings)]);
  return { kind: 'cast', field, path, grade, source, settings };
}

/** How a single value is read as a nested one, if it is a variant or the column's keys say so. */
export function unpackingOf(source: Source, wanted: Wanted, { policy, columns }: Planning): Unpacking | undefined {
  const { settings } = wanted;
  const from = source.field.dataType;
  const keepsOthers = policy.extra === 'rescue' || policy.extra === 'fail';
  if (from.kind === 'variant' && isNested(wanted.field.dataType))
    return { type: variantShape(cellHints(wanted, source.path, columns)), settings, variants: { keepsOthers } };
  const packing = packingOf(wanted.field.dataType, settings);
  if (!packing || isNested(from) || ['void', 'binary', 'variant'].includes(from.kind)) return undefined;
  if (packing === 'split') return { type: arrayOf(STRING), settings, separator: settings.split as string };
  const layout = {
    expected: cellHints(wanted, source.path, columns),
    match: policy.match === 'position' ? 'name' : policy.match,
    keepsOthers,
  } as const;
  return { type: typeOfCells(layout), settings, layout };
}
