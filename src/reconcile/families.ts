import type { DataType, Kind } from '../types/model.js';

const FAMILIES: Partial<Record<Kind, 'number' | 'time'>> = {
  byte: 'number',
  short: 'number',
  integer: 'number',
  long: 'number',
  float: 'number',
  double: 'number',
  decimal: 'number',
  date: 'time',
  timestamp: 'time',
  timestamp_ntz: 'time',
};

/** The kind of spelling that text for this type may have, if any: that of numbers, or of dates and times. */
export function familyOf(type: DataType): 'number' | 'time' | undefined {
  return FAMILIES[type.kind];
}
