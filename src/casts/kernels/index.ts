import { withType } from '../../columns/column.js';
import type { CastRule } from '../cast-rule.js';
import type { Kernel } from '../kernel.js';
import type { PlainKernelName } from '../rules.js';
import { booleanToNumber, booleanToText, numberToBoolean, textToBoolean } from './booleans.js';
import { decimalToDecimal, decimalToFloating, decimalToInteger } from './from-decimal.js';
import { doubleToFloat, floatingToDecimal, floatingToInteger, floatingToLong, floatToDouble } from './from-floating.js';
import {
  integerToBinary,
  integerToDecimal,
  integerToFloating,
  integerToInteger,
  integerToLong,
  longToFloating,
  longToInteger,
} from './from-integer.js';
import { textToDecimal } from './text-to-decimal.js';
import { textToFloating } from './text-to-floating.js';
import { textToInteger, textToLong } from './text-to-integer.js';
import { TIME_KERNELS } from './time/index.js';
import { binaryToText, decimalToText, floatingToText, integerToText, longToText } from './to-text.js';

const PLAIN_KERNELS: Readonly<Record<PlainKernelName, Kernel>> = {
  relabel: withType,
  binaryToText,
  booleanToNumber,
  booleanToText,
  decimalToDecimal,
  decimalToFloating,
  decimalToInteger,
  decimalToText,
  doubleToFloat,
  floatingToDecimal,
  floatingToInteger,
  floatingToLong,
  floatingToText,
  floatToDouble,
  integerToBinary,
  integerToDecimal,
  integerToFloating,
  integerToInteger,
  integerToLong,
  integerToText,
  longToFloating,
  longToInteger,
  longToText,
  numberToBoolean,
  textToBoolean,
  textToDecimal,
  textToFloating,
  textToInteger,
  textToLong,
};

export function kernelOf({ kernel }: CastRule): Kernel {
  const kernels: Readonly<Record<string, Kernel>> = kernel in PLAIN_KERNELS ? PLAIN_KERNELS : TIME_KERNELS;
  return kernels[kernel];
}
