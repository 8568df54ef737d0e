// koheesio's CastTo family. Which columns each member casts is in mappings/cast-to.json.

import { SchemacastError } from '../errors/error.js';
import { satisfying, wholeNumber } from '../errors/options.js';
import { type CastToTarget, castToLists } from '../mappings/cast-to.js';
import type { DataType } from '../types/model.js';
import {
  BINARY,
  BOOLEAN,
  BYTE,
  DOUBLE,
  decimalOf,
  FLOAT,
  INTEGER,
  LONG,
  MAX_PRECISION,
  SHORT,
  STRING,
  TIMESTAMP,
} from '../types/nodes.js';
import { parseType, type TypeLike } from '../types/parse.js';
import { type CastToOptions, castColumns, checkCastOptions, type Transformation, warn } from './cast-columns.js';

const MOST_SCALE = 18;

function castTo(type: DataType & { readonly kind: CastToTarget }, options: CastToOptions | undefined): Transformation {
  return castColumns(type, castToLists(type.kind), checkCastOptions(options));
}

/**
 * Casts columns to any type. With no columns named it casts them all, and it skips none.
 *
 * @example
 * CastToDatatype({ columns: ['from', 'until'], datatype: 'date' }).transform(df);
 */
export function CastToDatatype(options: CastToOptions & { readonly datatype: TypeLike }): Transformation {
  const checked = checkCastOptions(options, { datatype: satisfying('a type', (value) => value !== null) });
  if (checked.datatype === undefined)
    throw new SchemacastError('INVALID_ARGUMENT', "CastToDatatype needs a datatype, such as { datatype: 'string' }.");
  return castColumns(parseType(checked.datatype), undefined, checked);
}

/**
 * Casts columns to DECIMAL(precision, scale): by default 38 and 18, which are also the largest.
 *
 * @example
 * CastToDecimal({ columns: 'price', precision: 9, scale: 2 }).transform(df);
 */
export function CastToDecimal(
  options?: CastToOptions & { readonly precision?: number; readonly scale?: number },
): Transformation {
  const checked = checkCastOptions(options, {
    precision: wholeNumber(1, MAX_PRECISION),
    scale: wholeNumber(0, MOST_SCALE),
  });
  const { precision = MAX_PRECISION, scale = MOST_SCALE } = checked;
  if (scale > precision)
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      `The scale, ${scale}, is above the precision, ${precision}. Give a scale of at most ${precision}.`,
    );
  if (scale === precision)
    warn(checked, {
      code: 'NO_WHOLE_DIGITS',
      message: `DECIMAL(${precision},${scale}) holds only values between -1 and 1.`,
    });
  return castColumns(decimalOf(precision, scale), castToLists('decimal'), checked);
}

/**
 * Casts columns to TINYINT.
 *
 * @example
 * CastToByte({ columns: 'age' }).transform(df);
 */
export function CastToByte(options?: CastToOptions): Transformation {
  return castTo(BYTE, options);
}

/**
 * Casts columns to SMALLINT.
 *
 * @example
 * CastToShort({ columns: 'year' }).transform(df);
 */
export function CastToShort(options?: CastToOptions): Transformation {
  return castTo(SHORT, options);
}

/**
 * Casts columns to INT.
 *
 * @example
 * CastToInteger({ columns: ['width', 'height'], targetColumn: 'int' }).transform(df);
 */
export function CastToInteger(options?: CastToOptions): Transformation {
  return castTo(INTEGER, options);
}

/**
 * Casts columns to BIGINT.
 *
 * @example
 * CastToLong({ columns: 'id', mode: 'ansi' }).transform(df);
 */
export function CastToLong(options?: CastToOptions): Transformation {
  return castTo(LONG, options);
}

/**
 * Casts columns to FLOAT.
 *
 * @example
 * CastToFloat({ columns: 'score' }).transform(df);
 */
export function CastToFloat(options?: CastToOptions): Transformation {
  return castTo(FLOAT, options);
}

/**
 * Casts columns to DOUBLE.
 *
 * @example
 * CastToDouble().transform(df);
 */
export function CastToDouble(options?: CastToOptions): Transformation {
  return castTo(DOUBLE, options);
}

/**
 * Casts columns to STRING.
 *
 * @example
 * CastToString().transform(df);
 */
export function CastToString(options?: CastToOptions): Transformation {
  return castTo(STRING, options);
}

/**
 * Casts columns to BINARY.
 *
 * @example
 * CastToBinary({ columns: 'token' }).transform(df);
 */
export function CastToBinary(options?: CastToOptions): Transformation {
  return castTo(BINARY, options);
}

/**
 * Casts columns to BOOLEAN.
 *
 * @example
 * CastToBoolean({ columns: 'active' }).transform(df);
 */
export function CastToBoolean(options?: CastToOptions): Transformation {
  return castTo(BOOLEAN, options);
}

/**
 * Casts columns to TIMESTAMP.
 *
 * @example
 * CastToTimestamp({ columns: 'seconds', targetColumn: 'at' }).transform(df);
 */
export function CastToTimestamp(options?: CastToOptions): Transformation {
  return castTo(TIMESTAMP, options);
}
