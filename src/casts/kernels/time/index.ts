import type { Kernel } from '../../kernel.js';
import type { TimeKernelName } from '../../time-rules.js';
import { dateToTimestamp, instantToLocal, localToInstant, timestampToDate } from './between.js';
import {
  decimalToTimestamp,
  intervalToInterval,
  intervalToNumber,
  numberToInterval,
  timestampToDecimal,
} from './counts.js';
import {
  booleanToTimestamp,
  dateToNull,
  floatingToTimestamp,
  integerToTimestamp,
  timestampToBoolean,
  timestampToFloating,
  timestampToInteger,
} from './epoch.js';
import { textToDate, textToTimestamp } from './from-text.js';
import { intervalToText, textToInterval } from './interval-text.js';
import {
  textToTime,
  timestampToTime,
  timeToDecimal,
  timeToInteger,
  timeToText,
  timeToTime,
  timeToTimestamp,
} from './time-of-day.js';
import { dateToText, timestampToText } from './to-text.js';

export const TIME_KERNELS: Readonly<Record<TimeKernelName, Kernel>> = {
  textToDate,
  textToTimestamp,
  dateToText,
  timestampToText,
  dateToTimestamp,
  timestampToDate,
  instantToLocal,
  localToInstant,
  dateToNull,
  booleanToTimestamp,
  timestampToBoolean,
  integerToTimestamp,
  floatingToTimestamp,
  decimalToTimestamp,
  timestampToInteger,
  timestampToFloating,
  timestampToDecimal,
  textToTime,
  timeToText,
  timeToTime,
  timeToInteger,
  timeToDecimal,
  timestampToTime,
  timeToTimestamp,
  textToInterval,
  intervalToText,
  intervalToInterval,
  numberToInterval,
  intervalToNumber,
};
