// Spark's functions from text to the bytes that it encodes.

import { compileKernel } from '../../casts/driver.js';
import type { Kernel } from '../../casts/kernel.js';
import { base64ToBinary, hexToBinary } from '../../casts/kernels/reading/binary.js';
import { nullColumn, withType } from '../../columns/column.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import type { PlainType } from '../../types/model.js';
import { BINARY, STRING } from '../../types/nodes.js';
import { isNested } from '../../types/traits.js';
import { type ColumnExpression, type ColumnLike, calling } from '../expression.js';
import { implicitCast, infallible, inTurn, wrongInput } from './arguments.js';

type Bytes = ColumnExpression<PlainType<'binary'>>;

const DECODERS: Readonly<Record<string, Kernel>> = {
  hex: hexToBinary,
  base64: base64ToBinary,
  'utf-8': withType,
  utf8: withType,
};

function decoding(name: 'to_binary' | 'try_to_binary', column: ColumnLike, stated: string | undefined): Bytes {
  return calling(name, column, stated, (from, settings) => {
    if (isNested(from)) throw wrongInput(name, from, 'text');
    const [format, isTry] = [(stated ?? 'hex').toLowerCase(), name === 'try_to_binary'];
    if (!Object.hasOwn(DECODERS, format)) {
      if (isTry) return infallible(BINARY, true, ({ length }) => nullColumn(BINARY, length));
      const message = `The format of to_binary is hex, base64 or utf-8, not ${quote(format)}.`;
      throw new SchemacastError('DATATYPE_MISMATCH.INVALID_ARG_VALUE', message, { value: stated });
    }
    const decode = compileKernel({
      kernel: DECODERS[format],
      type: BINARY,
      format,
      malformed: 'CONVERSION_INVALID_INPUT',
      mode: isTry ? 'try' : 'ansi',
      timeZone: settings.timeZone,
      forcesNullable: isTry || format !== 'base64',
    });
    return inTurn(implicitCast(from, STRING, settings), decode);
  });
}

/**
 * Spark's `to_binary`: text in `hex` (the default), `base64` or `utf-8` to bytes. Other text raises, whatever `ansi` says.
 *
 * @example
 * df.withColumn('token', toBinary('token', 'base64'));
 */
export function toBinary(column: ColumnLike, format?: string): Bytes {
  return decoding('to_binary', column, format);
}

/**
 * Spark's `try_to_binary`: as `toBinary`, with null for text that is not in the format.
 *
 * @example
 * df.withColumn('token', tryToBinary('token', 'base64'));
 */
export function tryToBinary(column: ColumnLike, format?: string): Bytes {
  return decoding('try_to_binary', column, format);
}
