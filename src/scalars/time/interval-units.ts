import {
  DAY_TIME_FIELDS,
  type DataType,
  type DayTimeField,
  type DayTimeIntervalType,
  YEAR_MONTH_FIELDS,
  type YearMonthField,
  type YearMonthIntervalType,
} from '../../types/model.js';

export type IntervalType = DayTimeIntervalType | YearMonthIntervalType;
export type IntervalField = DayTimeField | YearMonthField;

/** Each field in seconds, or in months. */
export const FIELD_SIZES: Readonly<Record<IntervalField, number>> = {
  day: 86_400,
  hour: 3600,
  minute: 60,
  second: 1,
  year: 12,
  month: 1,
};

export function fieldsOf({ kind, startField, endField }: IntervalType): readonly IntervalField[] {
  const all: readonly IntervalField[] = kind === 'day_time_interval' ? DAY_TIME_FIELDS : YEAR_MONTH_FIELDS;
  return all.slice(all.indexOf(startField), all.indexOf(endField) + 1);
}

/** The stored microseconds or months that a cast to or from a number counts as 1. */
export function unitOf(type: DataType): number {
  if (type.kind === 'day_time_interval') return FIELD_SIZES[type.endField] * 1e6;
  if (type.kind === 'year_month_interval') return FIELD_SIZES[type.endField];
  return type.kind === 'timestamp' ? 1e6 : 1;
}
