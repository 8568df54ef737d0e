// Which casts a policy allows, under which settings they run, and what can happen to a value on the way.

import type { Grade } from '../../casts/cast-rule.js';
import { canCast, gradeOf } from '../../casts/matrix.js';
import { countsFromEpoch, formatsOf, parsingFor, parsingKeys, spelledAs } from '../../casts/text-parsing.js';
import { canBecomeVariant } from '../../casts/variant-rules.js';
import type { DataType, StructField } from '../../types/model.js';
import { originOf } from '../../types/origin.js';
import { isFloating, isNested, isText } from '../../types/traits.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { Source, ValueSettings } from './steps.js';

type Casts = ResolvedPolicy['casts'];

/** The settings less the spellings that do not apply to this pair, so that a plan states only those in force. */
export function settingsFor(from: DataType, to: DataType, settings: ValueSettings): ValueSettings {
  const cleared = Object.fromEntries(parsingKeys.map((key) => [key, undefined]));
  return {
    ...settings,
    ...cleared,
    ...(isText(from) ? parsingFor(to, settings) : { trim: undefined }),
    // The strings and numbers in a variant are read by the column's keys, but none is trimmed or taken for null.
    ...(from.kind === 'variant' && { ...parsingFor(to, settings), nullValues: [], nanAsNull: false }),
    ...(countsFromEpoch(from, to, settings) && { epoch: settings.epoch }),
  };
}

/** `casts: exact` has always allowed this pair, which rounds nothing, though the widest values pass the year 9999. */
const countsSeconds = (from: DataType, to: DataType): boolean =>
  from.kind === 'decimal' && to.kind === 'timestamp' && from.scale <= 6 && from.precision - from.scale <= 12;

export function isAllowed(from: DataType, to: DataType, settings: ValueSettings, casts: Casts): boolean {
  if (isNested(from) && to.kind === 'variant') return casts !== 'assign' && canBecomeVariant(from, true);
  if (casts === 'exact')
    return (
      canCast(from, to, 'ansi') &&
      (gradeOf(from, to) === 'exact' || countsSeconds(from, to)) &&
      !settings.epoch &&
      !settings.parse
    );
  return (!isText(from) && countsFromEpoch(from, to, settings)) || canCast(from, to, casts);
}

/** What can happen to a value apart from its cast: a null where none may be or that is replaced, or a loss in its reader. */
export function arrivalGrade({ field: from, reach }: Source, to: StructField, settings: ValueSettings): Grade {
  const origin = originOf(from);
  const { dataType } = from;
  const isMarked = isText(dataType)
    ? settings.trim || settings.nullValues.length > 0 || settings.nanAsNull
    : settings.nanAsNull && isFloating(dataType);
  // A struct on the way to the value may be null itself.
  const mayBeNull = from.nullable || isMarked || Boolean(reach?.through.length);
  if (origin?.loss || (mayBeNull && settings.ifNull !== undefined)) return 'lossy';
  return origin?.limit || (mayBeNull && !to.nullable) ? 'checked' : 'exact';
}

export function castGrade(from: DataType, to: DataType, settings: ValueSettings, casts: Casts): Grade {
  const { format, trim, epoch, parse } = settings;
  if (parse !== undefined) return 'checked';
  // Padding is no part of a number or a date, but it is of text.
  if (trim && (isText(to) || to.kind === 'binary')) return 'lossy';
  if (epoch !== undefined) return 'lossy';
  // A pattern with no letter for a time or a zone leaves a date nothing to drop.
  const isDateAlone = !/[a-zA-Z]/.test(
    formatsOf(settings)
      .join()
      .replace(/[yMLdDG]/g, ''),
  );
  if (to.kind === 'date' && format !== undefined && isDateAlone) return 'checked';
  // Legacy casts wrap what would not fit, and a format may admit a fraction that the plain cast would not.
  const mayCut = casts === 'legacy' || (format !== undefined && spelledAs(to) === 'number');
  const grade = gradeOf(from, to);
  return grade === 'checked' && mayCut ? 'lossy' : grade;
}
